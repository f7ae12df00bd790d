#include "bench/trials/first_match.h"

#include "bench/trials/lane_trials.h"
#include "generators/bulk.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_PIECE = 32 };

typedef struct job {
    const hst_first_match_trials *trials;
    const hst_matcher *matcher;     /* NULL in lanes */
    hst_first_match_tally *tallies; /* one for each thread */
    uint8_t *rooms;                 /* hst_trial_room bytes for each thread */
} job;

double hst_trial_seconds(const hst_first_match_trials *trials) {
    const hst_workload *const workload = trials->workload;
    const double windows = fmin((double)(workload->n - workload->m + 1),
                                2 * pow(workload->random->model->effective_r, (double)workload->m));
    const double in_lanes = workload->random->model->uniform ? 2e-10 : 6e-10;
    const double symbols =
        trials->independent ? windows * (double)workload->m : windows + 2 * (double)workload->m;
    return (symbols + 8) * (hst_runs_in_lanes(trials) ? in_lanes : 6e-9);
}

bool hst_runs_in_lanes(const hst_first_match_trials *trials) {
    return trials->matcher == NULL &&
           (!trials->independent || trials->workload->m <= HST_LONGEST_BATCH_PATTERN);
}

/* What one thread needs to run the real matcher. */
typedef struct bench {
    const job *job;
    hst_random_text text;
    hst_random_text patterns;
    hst_searcher *searcher;
    uint8_t *buffer;
} bench;

static bool next_pattern(bench *self, hst_error *error) {
    const hst_workload *const workload = self->job->trials->workload;
    const bool fixed = workload->pattern.size > 0;
    if (fixed && self->searcher != NULL) {
        return true;
    }
    if (!fixed) {
        self->patterns.has_context = false;
        hst_random_text_next(&self->patterns, workload->m, self->buffer);
    }
    hst_searcher_free(self->searcher);
    self->searcher = hst_prepare(self->job->matcher, fixed ? workload->pattern.data : self->buffer,
                                 workload->m, error);
    return self->searcher != NULL;
}

/* Draws the text in growing pieces, each with the last m - 1 symbols of the one before, so that
 * every window is examined once and little is drawn that the search does not read.
 *
 * An independent window is a piece of its own. Where random patterns differ in probability it also
 * gets a new pattern, so that every window has the same chance, as the formula assumes. */
static bool run_trial(bench *self, hst_first_match_tally *tally, hst_error *error) {
    const hst_workload *const workload = self->job->trials->workload;
    const bool independent = self->job->trials->independent;
    const size_t m = workload->m;
    uint64_t windows = 0;
    uint64_t comparisons = 0;
    bool found = false;
    size_t kept = 0;
    size_t piece = FIRST_PIECE;
    for (uint64_t left = workload->n - m + 1; left > 0 && !found;) {
        if ((left == workload->n - m + 1 || (independent && !workload->random->model->uniform)) &&
            !next_pattern(self, error)) {
            return false;
        }
        const size_t count = independent ? 1 : left < piece ? (size_t)left : piece;
        self->text.has_context = self->text.has_context && !independent;
        hst_random_text_next(&self->text, count + m - 1 - kept, self->buffer + kept);
        const hst_counts counts =
            hst_search_counted(self->searcher, self->buffer, count + m - 1, HST_MODE_FIRST);
        windows += counts.of[HST_WINDOWS];
        comparisons += counts.of[HST_COMPARISONS];
        found = counts.matches > 0;
        left -= count;
        kept = independent ? 0 : m - 1;
        memmove(self->buffer, self->buffer + count, kept);
        piece = piece < HST_LONGEST_PIECE ? 2 * piece : piece;
    }
    hst_tally_trials(tally, 1, windows, found);
    hst_tally_comparisons(tally, comparisons);
    return true;
}

static bool run_matcher(const job *self, hst_range range, uint8_t *room,
                        hst_first_match_tally *tally, hst_error *error) {
    const hst_workload *const workload = self->trials->workload;
    const hst_key text_key = hst_workload_stream(workload, HST_FOR_TEXT, 0).key;
    const hst_key pattern_key = hst_workload_stream(workload, HST_FOR_PATTERN, 0).key;
    bench own = {.job = self};
    own.buffer = room;
    bool ok = true;
    for (uint64_t trial = range.first; ok && trial < range.first + range.count; trial++) {
        own.text = (hst_random_text){.source = workload->random, .stream = {text_key, trial}};
        own.patterns =
            (hst_random_text){.source = workload->random, .stream = {pattern_key, trial}};
        ok = run_trial(&own, tally, error);
    }
    hst_searcher_free(own.searcher);
    return ok;
}

static bool run_part(void *context, unsigned worker, hst_range range, hst_error *error) {
    static hst_lane_trials_fn *const in_lanes[HST_ISA_COUNT] = LIST_VARIANTS(hst_lane_trials);
    const job *const self = context;
    uint8_t *const room = self->rooms + worker * hst_trial_room(self->trials->workload->m);
    if (self->matcher != NULL) {
        return run_matcher(self, range, room, &self->tallies[worker], error);
    }
    in_lanes[hst_isa_best()](self->trials, range, room, &self->tallies[worker]);
    return true;
}

/* About a millisecond's work, in whole batches. Searches that take longer than that leave their
 * batch at once, so they are dealt out singly, which keeps every thread busy to the end. */
static uint64_t chunk_of(const hst_first_match_trials *trials) {
    const double count = 1e-3 / hst_trial_seconds(trials);
    if (count < 1 && !(trials->independent && hst_runs_in_lanes(trials))) {
        return 1;
    }
    return HST_WIDEST_BATCH * (uint64_t)ceil(count / HST_WIDEST_BATCH);
}

bool hst_run_first_match(const hst_first_match_trials *trials, hst_range range, unsigned threads,
                         const hst_progress *progress, hst_first_match_tally *tally,
                         hst_error *error) {
    hst_matcher *const naive = hst_matcher_open("naive", error);
    job self = {.trials = trials,
                .tallies = calloc(threads, sizeof *tally),
                .rooms = calloc(threads, hst_trial_room(trials->workload->m))};
    if (!hst_runs_in_lanes(trials)) {
        self.matcher = trials->matcher != NULL ? trials->matcher : naive;
    }
    const bool ready = naive != NULL && self.tallies != NULL && self.rooms != NULL;
    const bool ok =
        (ready || HST_FAIL_MEMORY(error)) &&
        hst_parallel_for(range, chunk_of(trials), threads, run_part, &self, progress, error);
    for (unsigned worker = 0; ok && worker < threads; worker++) {
        const hst_first_match_tally *const part = &self.tallies[worker];
        hst_tally_merge(&tally->windows, &part->windows);
        tally->comparisons += part->comparisons;
        tally->comparison_squares += part->comparison_squares;
        tally->found += part->found;
        for (size_t bin = 0; bin < HST_BINS; bin++) {
            tally->bins[bin] += part->bins[bin];
        }
    }
    free(self.tallies);
    free(self.rooms);
    hst_matcher_close(naive);
    return ok;
}
