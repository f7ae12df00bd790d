/* Whether a time has changed between two runs. */
#ifndef HST_STATS_CHANGES_H
#define HST_STATS_CHANGES_H

#include "stats/timings.h"

/* One matcher in one cell of one run. */
typedef struct hst_run_times {
    hst_series times;
    hst_series anchors; /* the times of patterns that are the same for every seed; may be empty */
    double control_ns;  /* of a fixed piece of work */
    double read_ns;     /* of a bare read of the text; NaN where it is not known */
    double drift;       /* as a standard deviation of logarithms */
} hst_run_times;

typedef enum hst_change_verdict {
    HST_SAME,
    HST_WITHIN_THRESHOLD, /* a real change, but a small one */
    HST_SLOWER,
    HST_FASTER,
    HST_TOO_NOISY /* no change is seen, but one of 10 % might not be */
} hst_change_verdict;

typedef struct hst_change {
    double machine; /* the later control time over the earlier */
    double
        patterns; /* how much harder the later patterns were; NaN where that is not allowed for */
    hst_log_mean ratio; /* the later time over the earlier, and over those two */
    double p;           /* which hst_judge_changes corrects, before it gives the verdict */
    hst_change_verdict verdict;
} hst_change;

/* What the repetitions of one number had in common in the two runs. */
typedef enum hst_common_inputs {
    HST_NO_INPUTS,
    HST_ANCHORS_ONLY,
    HST_ALL_INPUTS
} hst_common_inputs;

/* Common inputs are compared in pairs, so that the spread between patterns cancels. */
hst_change hst_change_between(hst_run_times before, hst_run_times after, hst_common_inputs common);

/* Of the changes that it calls real, a share of `alpha` is expected to be false (Benjamini and
 * Hochberg). So if nothing has changed, it calls any with at most that chance; and it calls each
 * with at most a fifth of it. `threshold` is a factor, such as 1.05. */
bool hst_judge_changes(hst_change *changes, size_t count, double alpha, double threshold,
                       hst_error *error);

#endif
