/* Whether a time has changed between two runs. */
#ifndef HST_STATS_CHANGES_H
#define HST_STATS_CHANGES_H

#include "stats/timings.h"

/* One matcher in one cell of one run. */
typedef struct hst_run_times {
    hst_series times;
    hst_series anchors; /* the times of patterns that are the same for every seed; may be empty */
    double control_ns;  /* of a fixed piece of work */
    double gb_per_s, read_gb_per_s; /* of the search, and of a bare read or NaN */
    const char *cpu;                /* its model; NULL where that is not known */
    double drift;                   /* as a standard deviation of logarithms */
} hst_run_times;

typedef enum hst_change_verdict {
    HST_SAME,
    HST_WITHIN_THRESHOLD, /* a real change, but a small one */
    HST_SLOWER,
    HST_FASTER,
    HST_TOO_NOISY /* no change is seen, but one of 10 % is not ruled out */
} hst_change_verdict;

/* Each ratio is the later time over the earlier, and over `machine`. */
typedef struct hst_change {
    double machine;       /* the later control time over the earlier */
    hst_log_mean overall; /* on all of each run's inputs */
    hst_log_mean common;  /* on those that both have; a NaN mean where that is no tighter */
    /* From hst_judge_changes: */
    hst_log_mean ratio; /* `common` if that shows a change, and otherwise `overall` */
    double patterns;    /* `overall` over `ratio`; NaN where they are one */
    double p;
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
