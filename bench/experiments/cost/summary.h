/* The tables of `cost`. */
#ifndef HST_BENCH_EXPERIMENTS_COST_SUMMARY_H
#define HST_BENCH_EXPERIMENTS_COST_SUMMARY_H

#include "bench/experiments/experiment.h"

/* The hook of hst_experiment. */
bool hst_cost_summarise(const hst_args *args, hst_cell_records records, hst_findings *findings,
                        hst_error *error);

#endif
