/* What one counter's tallies come to: its interval, and its verdict. */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_JUDGE_H
#define HST_BENCH_EXPERIMENTS_COUNT_JUDGE_H

#include "bench/experiments/count/record.h"
#include "stats/verdict.h"

/* The tallies with all that is known of their error. It points into the entry. */
hst_measured hst_count_measured(const hst_count_record *record, const hst_count_entry *entry,
                                hst_counter which);

typedef struct hst_counter_result {
    hst_estimate mean;
    double z;               /* of that mean against the theory's; NaN without one */
    uint64_t tested_trials; /* 0 where there is no test */
    double tested_mean;     /* of those trials, to be held against theory.tails.mean */
    hst_test test;
} hst_counter_result;

hst_counter_result hst_count_judge(const hst_count_record *record, const hst_count_entry *entry,
                                   hst_counter which, double alpha);

#endif
