/* Trials in vector lanes, one trial a lane. */
#ifndef HST_BENCH_TRIALS_LANE_TRIALS_H
#define HST_BENCH_TRIALS_LANE_TRIALS_H

#include "base/variant.h"
#include "bench/trials/first_match.h"

enum { HST_LONGEST_LANE_PATTERN = 32 };

typedef void hst_lane_trials_fn(const hst_first_match_trials *trials, hst_range range,
                                hst_first_match_tally *tally);

DECLARE_VARIANTS(hst_lane_trials_fn, hst_lane_trials);

#endif
