/* The plan that `count`, `bench` and `cost` share: in each cell, one workload and mode, and all the
 * matchers. */
#ifndef HST_BENCH_EXPERIMENTS_CONTEST_H
#define HST_BENCH_EXPERIMENTS_CONTEST_H

#include "bench/experiments/options/lineup.h"
#include "bench/experiments/options/workloads.h"

typedef struct hst_contest {
    const hst_args *args;
    hst_workloads workloads;
    hst_lineup lineup;
    hst_arg_items modes;
} hst_contest;

bool hst_plan_contest(const hst_planning *planning, hst_need need, void **plan, size_t *cells,
                      hst_error *error);

const hst_workload *hst_contest_workload(const hst_contest *contest, size_t cell);
hst_mode hst_contest_mode(const hst_contest *contest, size_t cell);

#endif
