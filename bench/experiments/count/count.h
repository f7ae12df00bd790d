/* The parts of `haystat count`. A record has an entry for each matcher under "rows", and the
 * matcher's tallies under its label in "sums" and "maxima". */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_COUNT_H
#define HST_BENCH_EXPERIMENTS_COUNT_COUNT_H

#include "bench/counting.h"
#include "bench/experiments/experiment.h"

/* Works out what theory says of one matcher in one cell, as far as `effort` times the usual budget
 * goes. It fills the matcher's entry, and tells `counted` what must be tallied to test it. The
 * caller frees counted->histogram. */
bool hst_predict(const hst_workload *workload, hst_mode mode, uint64_t trials, double effort,
                 hst_counted *counted, json_t *row, hst_error *error);

bool hst_summarise_counts(const hst_args *args, json_t *records, hst_findings *findings,
                          hst_error *error);

#endif
