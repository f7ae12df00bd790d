/* count's tables and words. */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_SUMMARY_H
#define HST_BENCH_EXPERIMENTS_COUNT_SUMMARY_H

#include "bench/experiments/count/record.h"
#include "bench/experiments/experiment.h"

/* The hook of hst_experiment. */
bool hst_count_summarise(const hst_args *args, hst_cell_records records, hst_findings *findings,
                         hst_error *error);

#endif
