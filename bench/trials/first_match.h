/* The trials of `validate`: the naive matcher's search for the first match, in fresh random texts.
 */
#ifndef HST_BENCH_TRIALS_FIRST_MATCH_H
#define HST_BENCH_TRIALS_FIRST_MATCH_H

#include "bench/parallel.h"
#include "generators/workload.h"
#include "stats/tally.h"

typedef struct hst_first_match_trials {
    const hst_workload *workload; /* of random text, with a random or a fixed pattern */
    bool independent;             /* draw every window afresh */
    /* The counted matcher to run. NULL means naive, in vector lanes where that is possible; the
     * tallies are the same. */
    const hst_matcher *matcher;
} hst_first_match_trials;

typedef struct hst_first_match_tally {
    hst_tally windows;
    hst_u128 comparisons, comparison_squares;
    uint64_t found;
    uint64_t bins[HST_BINS]; /* of X, in the trials that found a match */
} hst_first_match_tally;

/* Adds `count` trials that ended alike, all but their comparisons. */
static inline void hst_tally_trials(hst_first_match_tally *tally, uint64_t count, uint64_t windows,
                                    bool found) {
    const hst_u128 sum = (hst_u128)count * windows;
    tally->windows.count += count;
    tally->windows.sum += sum;
    tally->windows.squares += sum * windows;
    if (found) {
        tally->found += count;
        tally->bins[hst_bin_of(windows)] += count;
    }
}

/* Adds one trial's comparisons. */
static inline void hst_tally_comparisons(hst_first_match_tally *tally, uint64_t comparisons) {
    tally->comparisons += comparisons;
    tally->comparison_squares += (hst_u128)comparisons * comparisons;
}

/* Whether the trials will run in lanes. */
bool hst_runs_in_lanes(const hst_first_match_trials *trials);

/* A rough estimate of one trial's time. */
double hst_trial_seconds(const hst_first_match_trials *trials);

/* Runs a range of the trials, and adds them to the tally. */
bool hst_run_first_match(const hst_first_match_trials *trials, hst_range range, unsigned threads,
                         const hst_progress *progress, hst_first_match_tally *tally,
                         hst_error *error);

#endif
