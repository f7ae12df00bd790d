/* Byte lanes do what the counted naive matcher does, on the same symbols, in two ways. A batch of
 * trials starts in step, one trial a lane. Those that outlast the others would keep a whole vector
 * busy, so each goes on alone, one window a lane. */
#include "bench/trials/lane_trials.h"

#include "generators/batch_text.h"

enum {
    LONGEST_ROUND = 16, /* windows between two looks at whether a batch is worth going on with */
    /* Setting a trial going alone costs about one window of a batch for this many symbols of its
     * first piece. */
    SYMBOLS_A_WINDOW = 32
};

typedef struct run {
    const hst_workload *workload;
    bool independent;
    size_t shortest_piece;
    hst_key text_key;
    hst_key pattern_key;
    uint8_t *pattern; /* of the trial that runs alone */
    uint8_t *piece;   /* of its text */
    hst_first_match_tally *tally;
} run;

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* Examines the window at `text` and those after it, in the lanes that a mask picks. Returns the
 * mask of matches, and adds the comparisons made. */
LANES_INLINE byte_lanes examine_along(const uint8_t *text, const uint8_t *pattern, size_t m,
                                      byte_lanes matching, uint64_t *comparisons) {
    /* Asking whether any lane is left after each symbol would often be mispredicted. */
    enum { SYMBOLS_A_LOOK = 4 };
    for (size_t j = 0; j < m; j++) {
        const unsigned left = bytes_count(matching);
        if (j % SYMBOLS_A_LOOK == 0 && left == 0) {
            break;
        }
        byte_lanes symbols;
        memcpy(&symbols, text + j, sizeof symbols);
        *comparisons += left;
        matching &= (byte_lanes)(symbols == pattern[j]);
    }
    return matching;
}

/* The mask of the first `count` bytes. */
static inline byte_lanes first_bytes(size_t count) {
    const uint32_t places = batch_place_of(0) | batch_place_of(1) << 8 | batch_place_of(2) << 16 |
                            batch_place_of(3) << 24;
    const byte_lanes numbered = (byte_lanes)(lanes_numbered() * 0x04040404 + places);
    return (byte_lanes)(numbered < (uint8_t)least(count, BATCH));
}

/* Searches the first `count` windows of the piece, and adds the comparisons made. Returns how many
 * windows come before the first match. */
static size_t search_piece(const run *self, size_t count, uint64_t *comparisons) {
    const size_t m = self->workload->m;
    uint64_t made = *comparisons;
    size_t missed = count;
    for (size_t at = 0; at < missed; at += BATCH) {
        uint64_t more = 0;
        const byte_lanes matches =
            examine_along(self->piece + at, self->pattern, m, first_bytes(count - at), &more);
        if (lanes_any((lanes)matches)) {
            for (missed = at; matches[missed - at] == 0;) {
                missed++;
            }
            /* The matcher stops there, so the later windows' comparisons must not count. */
            more = 0;
            examine_along(self->piece + at, self->pattern, m, first_bytes(missed - at + 1), &more);
        }
        made += more;
    }
    *comparisons = made;
    return missed;
}

/* Ends a trial that has examined `done` windows. The piece starts with the m - 1 symbols that the
 * next window shares with the last. Pieces grow with the search, so little is drawn in vain. */
static void finish_alone(const run *self, hst_random_text *text, uint64_t done,
                         uint64_t comparisons) {
    const size_t m = self->workload->m;
    const uint64_t all = self->workload->n - m + 1;
    bool found = false;
    while (done < all && !found) {
        const uint64_t wanted = self->shortest_piece * (1 + done / 2 / self->shortest_piece);
        const size_t count = (size_t)least(least(wanted, HST_LONGEST_PIECE), all - done);
        hst_random_text_next(text, count, self->piece + m - 1);
        const size_t missed = search_piece(self, count, &comparisons);
        memmove(self->piece, self->piece + count, m - 1);
        found = missed < count;
        done += missed + found;
    }
    hst_tally_trials(self->tally, 1, done, found);
    hst_tally_comparisons(self->tally, comparisons);
}

static void run_alone(const run *self, uint64_t trial) {
    const hst_workload *const workload = self->workload;
    if (workload->pattern.size > 0) {
        memcpy(self->pattern, workload->pattern.data, workload->m);
    } else {
        hst_random_text draws = {.source = workload->random, .stream = {self->pattern_key, trial}};
        hst_random_text_next(&draws, workload->m, self->pattern);
    }
    hst_random_text text = {.source = workload->random, .stream = {self->text_key, trial}};
    hst_random_text_next(&text, workload->m - 1, self->piece);
    finish_alone(self, &text, 0, 0);
}

typedef struct batch {
    batch_text texts;
    batch_text patterns;
    byte_lanes text[HST_LONGEST_BATCH_PATTERN + LONGEST_ROUND];
    byte_lanes pattern[HST_LONGEST_BATCH_PATTERN];
    uint64_t comparisons[BATCH];
    byte_lanes going; /* the trials that have found no match yet */
    uint64_t done;    /* the windows that they have examined */
} batch;

/* Examines the next `count` windows of every trial, whose text is drawn, and tallies those that
 * end. A lane's comparisons must fit a byte. */
LANES_INLINE void examine_across(batch *self, size_t m, size_t count,
                                 hst_first_match_tally *tally) {
    byte_lanes going = self->going;
    byte_lanes comparisons = {0};
    unsigned ended[LONGEST_ROUND];
    for (size_t i = 0; i < count; i++) {
        byte_lanes matching = going;
        for (size_t j = 0; j < m; j++) {
            comparisons -= matching;
            matching &= (byte_lanes)(self->text[i + j] == self->pattern[j]);
        }
        going ^= matching;
        ended[i] = bytes_count(matching);
    }
    uint8_t made[BATCH];
    memcpy(made, &comparisons, sizeof made);
    for (size_t i = 0; i < BATCH; i++) {
        self->comparisons[i] += made[i];
    }
    if (lanes_any((lanes)(going ^ self->going))) {
        for (size_t i = 0; i < count; i++) {
            hst_tally_trials(tally, ended[i], self->done + i + 1, true);
        }
    }
    self->going = going;
    self->done += count;
}

/* A batch that is half full is as fast as a trial alone. Otherwise, a search that has lasted so
 * long is likely to last as long again, if the text allows. */
static bool pays_to_part(const run *self, const batch *trials, uint64_t left) {
    const size_t going = bytes_count(trials->going);
    return going < BATCH / 2 &&
           going * self->shortest_piece / SYMBOLS_A_WINDOW <= least(trials->done, left);
}

static void part(const run *self, batch *trials) {
    const hst_text_model *const model = self->workload->random->model;
    const size_t m = self->workload->m;
    for (size_t i = 0; i < BATCH; i++) {
        if (trials->going[i] == 0) {
            continue;
        }
        for (size_t j = 0; j + 1 < m; j++) {
            self->piece[j] = batch_symbol_of(model, trials->text[j][i]);
        }
        for (size_t j = 0; j < m; j++) {
            self->pattern[j] = self->workload->pattern.size > 0
                                   ? self->workload->pattern.data[j]
                                   : batch_symbol_of(model, trials->pattern[j][i]);
        }
        hst_random_text text = batch_text_alone(&trials->texts, i);
        finish_alone(self, &text, trials->done, trials->comparisons[i]);
        trials->comparisons[i] = 0;
    }
    trials->going = (byte_lanes){0};
}

static void search_overlapping(const run *self, batch *trials) {
    const size_t m = self->workload->m;
    const uint64_t all = self->workload->n - m + 1;
    const uint64_t round = least(LONGEST_ROUND, UINT8_MAX / m);
    batch_text_next(&trials->texts, m - 1, trials->text);
    while (true) {
        const size_t count = (size_t)least(round, all - trials->done);
        batch_text_next(&trials->texts, count, trials->text + m - 1);
        /* The classic length gets a loop of its own, with the pattern in registers. */
        if (m == 4) {
            examine_across(trials, 4, count, self->tally);
        } else {
            examine_across(trials, m, count, self->tally);
        }
        if (trials->done == all || !lanes_any((lanes)trials->going)) {
            return;
        }
        memmove(trials->text, trials->text + count, (m - 1) * sizeof *trials->text);
        if (pays_to_part(self, trials, all - trials->done)) {
            part(self, trials);
            return;
        }
    }
}

/* Each window has a text of its own, and a pattern too where random patterns differ in probability.
 */
static void search_independent(const run *self, batch *trials) {
    const hst_workload *const workload = self->workload;
    const size_t m = workload->m;
    const bool new_patterns = workload->pattern.size == 0 && !workload->random->model->uniform;
    while (trials->done < workload->n - m + 1 && lanes_any((lanes)trials->going)) {
        if (new_patterns && trials->done > 0) {
            trials->patterns.has_context = false;
            batch_text_next(&trials->patterns, m, trials->pattern);
        }
        trials->texts.has_context = false;
        batch_text_next(&trials->texts, m, trials->text);
        examine_across(trials, m, 1, self->tally);
    }
}

/* Tallies the trials that found nothing, and everyone's comparisons. */
static void end_batch(const run *self, const batch *trials) {
    enum { MOST_IN_VECTORS = 1 << 28 }; /* a batch of squares of less adds up within 64 bits */
    hst_tally_trials(self->tally, bytes_count(trials->going), trials->done, false);
    if (trials->done >= MOST_IN_VECTORS / HST_LONGEST_BATCH_PATTERN) {
        for (size_t i = 0; i < BATCH; i++) {
            hst_tally_comparisons(self->tally, trials->comparisons[i]);
        }
        return;
    }
    uint64_t sum = 0;
    uint64_t squares = 0;
    for (size_t i = 0; i < BATCH; i++) {
        sum += trials->comparisons[i];
        squares += trials->comparisons[i] * trials->comparisons[i];
    }
    self->tally->comparisons += sum;
    self->tally->comparison_squares += squares;
}

static void run_batches(const run *self, hst_range range) {
    const hst_workload *const workload = self->workload;
    batch trials;
    for (size_t j = 0; j < workload->pattern.size; j++) {
        trials.pattern[j] =
            (byte_lanes){0} + batch_code_of(workload->random->model, workload->pattern.data[j]);
    }
    for (uint64_t started = 0; started < range.count; started += BATCH) {
        const uint64_t first = range.first + started;
        if (workload->pattern.size == 0) {
            batch_text_start(&trials.patterns, workload->random,
                             (hst_stream){self->pattern_key, first});
            batch_text_next(&trials.patterns, workload->m, trials.pattern);
        }
        batch_text_start(&trials.texts, workload->random, (hst_stream){self->text_key, first});
        trials.going = first_bytes((size_t)least(range.count - started, BATCH));
        trials.done = 0;
        memset(trials.comparisons, 0, sizeof trials.comparisons);
        if (self->independent) {
            search_independent(self, &trials);
        } else {
            search_overlapping(self, &trials);
        }
        end_batch(self, &trials);
    }
}

void VARIANT(hst_lane_trials)(const hst_first_match_trials *trials, hst_range range, uint8_t *room,
                              hst_first_match_tally *tally) {
    const hst_workload *const workload = trials->workload;
    run self = {.workload = workload,
                .independent = trials->independent,
                .shortest_piece = hst_worthwhile_piece(workload->random),
                .text_key = hst_workload_stream(workload, HST_FOR_TEXT, 0).key,
                .pattern_key = hst_workload_stream(workload, HST_FOR_PATTERN, 0).key,
                .tally = tally};
    self.pattern = room;
    self.piece = room + workload->m;
    if (workload->m <= HST_LONGEST_BATCH_PATTERN) {
        run_batches(&self, range);
        return;
    }
    for (uint64_t i = 0; i < range.count; i++) {
        run_alone(&self, range.first + i);
    }
}
