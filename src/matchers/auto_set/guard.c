#include "matchers/auto_set/guard.h"

#include <stdatomic.h>

extern const hst_algorithm hst_aho_corasick_plain;

bool hst_guard_is_built(const hst_guard *guard) {
    return guard->automaton != NULL;
}

/* Where two threads build one at once, the later one frees its own. */
static bool get_automaton(hst_guard *guard, hst_query *query) {
    void *published = guard->automaton;
    if (published == NULL) {
        if (!hst_aho_corasick_plain.prepare(query, NULL, NULL)) {
            return false;
        }
        if (atomic_compare_exchange_strong(&guard->automaton, &published, query->tables)) {
            return true;
        }
        hst_aho_corasick_plain.release(query);
    }
    query->tables = published;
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

bool hst_guard_search(hst_guard *guard, const hst_query *query, size_t longest, size_t start,
                      size_t end, hst_set_scan *scan) {
    hst_query own = {.set = query->set, .set_size = query->set_size};
    if (!get_automaton(guard, &own)) {
        return false;
    }
    const hst_algorithm *const automaton = &hst_aho_corasick_plain;
    const uint8_t *const text = scan->text;
    const size_t overhang = hst_least(longest - 1, scan->n - end);
    const size_t size = end - start + overhang;
    if (scan->sink != NULL) {
        stretch part = {.scan = scan, .start = start, .windows = end - start};
        automaton->search(&own, text + start, size, &(hst_sink){relay, &part}, NULL);
    } else {
        scan->matches += automaton->search(&own, text + start, size, NULL, NULL) -
                         automaton->search(&own, text + end, overhang, NULL, NULL);
    }
    return true;
}

void hst_guard_free(hst_guard *guard) {
    if (hst_guard_is_built(guard)) {
        hst_aho_corasick_plain.release(&(hst_query){.tables = guard->automaton});
    }
}
