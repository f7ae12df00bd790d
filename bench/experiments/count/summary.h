/* count's tables and words. */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_SUMMARY_H
#define HST_BENCH_EXPERIMENTS_COUNT_SUMMARY_H

#include "bench/experiments/count/record.h"
#include "bench/experiments/experiment.h"

/* The records are hst_count_records. */
void hst_count_summarise(hst_cell_records records, hst_judging judging, hst_findings *findings);

#endif
