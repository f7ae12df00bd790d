/* -f: a file of patterns, as the set that `bench` and `count` search for. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_LIST_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_LIST_H

#include "bench/experiments/options/inputs.h"

/* Sets the list, its name, its size and its lengths in a workload whose text has been opened. With
 * --set-size the list ends after the largest set. */
bool hst_open_list(const hst_planning *planning, hst_workload *base, hst_error *error);

#endif
