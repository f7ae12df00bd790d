#include "matchers/auto_set/guard.h"

#include <stdatomic.h>

extern const hst_algorithm hst_aho_corasick_plain;

/* Whether nearly all of the text repeats with the period at which its start recurs. */
static bool is_repetitive(const uint8_t *text, size_t n) {
    enum { START = 16, LONGEST_PERIOD = 256, SYMBOLS_A_SLIP = 8 };
    const uint8_t *const again =
        n > 2 * START ? memmem(text + 1, hst_least(n / 2, LONGEST_PERIOD + START), text, START)
                      : NULL;
    if (again == NULL) {
        return false;
    }
    const size_t pairs = n - (size_t)(again - text);
    size_t slips = 0;
    for (size_t i = 0; i < pairs; i++) {
        slips += text[i] != again[i];
    }
    return slips < pairs / SYMBOLS_A_SLIP;
}

/* At its quickest the automaton takes half a step's time for a symbol, and so it does in repetitive
 * text, where it guesses every branch. Elsewhere it takes two steps for a match, and one for a
 * symbol; or more, as it outgrows the second-level cache and the third. */
size_t hst_guard_price(const hst_guard *guard, const hst_set_scan *scan, size_t start, size_t end) {
    enum { LARGE_SET = 1 << 15, HUGE_SET = 1 << 19 };
    const size_t windows = end - start;
    const size_t unhindered = windows / 2;
    if (scan->steps > unhindered && is_repetitive(scan->text + start, windows)) {
        return unhindered;
    }
    const size_t a_symbol = 1U + (guard->symbols > LARGE_SET) + (guard->symbols > HUGE_SET);
    return a_symbol * windows + 2 * scan->fruits;
}

bool hst_guard_call(hst_guard *guard, const hst_query *query, size_t lost_steps) {
    if (guard->automaton != NULL) {
        return true;
    }
    /* Building takes the time of five steps or more for each symbol. */
    if (atomic_fetch_add(&guard->lost_steps, lost_steps) + lost_steps < guard->symbols) {
        return false;
    }
    hst_query own = {.set = query->set, .set_size = query->set_size};
    if (!hst_aho_corasick_plain.prepare(&own, NULL, NULL)) {
        guard->lost_steps = 0;
        return false;
    }
    void *none = NULL;
    if (!atomic_compare_exchange_strong(&guard->automaton, &none, own.tables)) {
        hst_aho_corasick_plain.release(&own); /* another thread was quicker */
    }
    return true;
}

typedef struct stretch {
    hst_set_scan *scan;
    size_t start;
    size_t windows;
} stretch;

static bool relay(void *context, size_t offset, size_t index) {
    const stretch *const self = context;
    if (offset >= self->windows) {
        return true;
    }
    self->scan->matches++;
    self->scan->stopped = hst_stop_at_member(self->scan->sink, self->start + offset, index);
    return !self->scan->stopped;
}

/* The automaton reads on past `end`, for the matches that start just before it. */
void hst_guard_search(const hst_guard *guard, const hst_query *query, size_t start, size_t end,
                      hst_set_scan *scan) {
    const hst_query own = {
        .set = query->set, .set_size = query->set_size, .tables = guard->automaton};
    const hst_algorithm *const automaton = &hst_aho_corasick_plain;
    const uint8_t *const text = scan->text;
    const size_t overhang = hst_least(guard->longest - 1, scan->n - end);
    const size_t size = end - start + overhang;
    if (scan->sink != NULL) {
        stretch part = {.scan = scan, .start = start, .windows = end - start};
        automaton->search(&own, text + start, size, &(hst_sink){relay, &part}, NULL);
    } else {
        scan->matches += automaton->search(&own, text + start, size, NULL, NULL) -
                         automaton->search(&own, text + end, overhang, NULL, NULL);
    }
}

void hst_guard_free(hst_guard *guard) {
    if (guard->automaton != NULL) {
        hst_aho_corasick_plain.release(&(hst_query){.tables = guard->automaton});
    }
}
