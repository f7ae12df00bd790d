/* The naive matcher's trials in vector lanes. */
#ifndef HST_BENCH_TRIALS_LANE_TRIALS_H
#define HST_BENCH_TRIALS_LANE_TRIALS_H

#include "base/variant.h"
#include "bench/trials/first_match.h"

enum {
    HST_LONGEST_BATCH_PATTERN = 64, /* trials with longer ones run alone from the start */
    HST_LONGEST_PIECE = 1 << 16,    /* the most windows that one trial draws at once */
    HST_PIECE_SLACK = 64            /* a vector may read this far past the last window */
};

/* The bytes that a run of trials needs: for a pattern, and for a piece of text. */
static inline size_t hst_trial_room(size_t m) {
    return 2 * m + HST_LONGEST_PIECE + HST_PIECE_SLACK;
}

/* `room` has hst_trial_room bytes, of any value. Independent windows need a pattern that fits a
 * batch. */
typedef void hst_lane_trials_fn(const hst_first_match_trials *trials, hst_range range,
                                uint8_t *room, hst_first_match_tally *tally);

DECLARE_VARIANTS(hst_lane_trials_fn, hst_lane_trials);

#endif
