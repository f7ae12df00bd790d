#include "bench/trials/first_match.h"

#include "bench/trials/lane_trials.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_PIECE = 32, LONGEST_PIECE = 1 << 16 };

typedef struct job {
    const hst_first_match_trials *trials;
    const hst_matcher *matcher; /* NULL in lanes */
    hst_first_match_tally *tallies;
} job;

double hst_trial_seconds(const hst_first_match_trials *trials) {
    const hst_workload *const workload = trials->workload;
    const double windows = fmin((double)(workload->n - workload->m + 1),
                                2 * pow(workload->random->model->effective_r, (double)workload->m));
    return (windows + 16) * (hst_runs_in_lanes(trials) ? 3e-10 : 6e-9) *
           (trials->independent ? (double)workload->m : 1);
}

bool hst_runs_in_lanes(const hst_first_match_trials *trials) {
    const hst_workload *const workload = trials->workload;
    return trials->matcher == NULL && workload->random->model->uniform &&
           workload->m <= HST_LONGEST_LANE_PATTERN && workload->n <= UINT32_MAX / workload->m;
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
        piece = piece < LONGEST_PIECE ? 2 * piece : piece;
    }
    hst_tally_trial(tally, windows, comparisons, found);
    return true;
}

static bool run_matcher(const job *self, hst_range range, hst_first_match_tally *tally,
                        hst_error *error) {
    const hst_workload *const workload = self->trials->workload;
    const hst_key text_key = hst_workload_stream(workload, HST_FOR_TEXT, 0).key;
    const hst_key pattern_key = hst_workload_stream(workload, HST_FOR_PATTERN, 0).key;
    bench own = {.job = self, .buffer = malloc(LONGEST_PIECE + workload->m)};
    bool ok = own.buffer != NULL || HST_FAIL_MEMORY(error);
    for (uint64_t trial = range.first; ok && trial < range.first + range.count; trial++) {
        own.text = (hst_random_text){.source = workload->random, .stream = {text_key, trial}};
        own.patterns =
            (hst_random_text){.source = workload->random, .stream = {pattern_key, trial}};
        ok = run_trial(&own, tally, error);
    }
    hst_searcher_free(own.searcher);
    free(own.buffer);
    return ok;
}

static bool run_part(void *context, unsigned worker, hst_range range, hst_error *error) {
    static hst_lane_trials_fn *const in_lanes[HST_ISA_COUNT] = LIST_VARIANTS(hst_lane_trials);
    const job *const self = context;
    if (self->matcher != NULL) {
        return run_matcher(self, range, &self->tallies[worker], error);
    }
    in_lanes[hst_isa_best()](self->trials, range, &self->tallies[worker]);
    return true;
}

bool hst_run_first_match(const hst_first_match_trials *trials, hst_range range, unsigned threads,
                         const hst_progress *progress, hst_first_match_tally *tally,
                         hst_error *error) {
    hst_matcher *const naive = hst_matcher_open("naive", error);
    job self = {trials,
                hst_runs_in_lanes(trials) ? NULL
                : trials->matcher != NULL ? trials->matcher
                                          : naive,
                calloc(threads, sizeof *tally)};
    /* About a millisecond's work, in whole vectors. */
    const uint64_t chunk = 16 * (uint64_t)ceil(1e-3 / 16 / hst_trial_seconds(trials));
    const bool ok = ((naive != NULL && self.tallies != NULL) || HST_FAIL_MEMORY(error)) &&
                    hst_parallel_for(range, chunk, threads, run_part, &self, progress, error);
    for (unsigned worker = 0; ok && worker < threads; worker++) {
        const hst_first_match_tally *const part = &self.tallies[worker];
        hst_tally_merge(&tally->windows, &part->windows);
        tally->comparisons += part->comparisons;
        tally->found += part->found;
        for (size_t bin = 0; bin < HST_BINS; bin++) {
            tally->bins[bin] += part->bins[bin];
        }
    }
    free(self.tallies);
    hst_matcher_close(naive);
    return ok;
}
