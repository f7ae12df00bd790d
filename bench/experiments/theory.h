/* The two models of a cell's first match, in a record: for `model` and `validate`. */
#ifndef HST_BENCH_EXPERIMENTS_THEORY_H
#define HST_BENCH_EXPERIMENTS_THEORY_H

#include "bench/experiments/options/workloads.h"

#define HST_MODEL_COLUMNS                                                                          \
    "r,m,n,pattern,geometric_found,geometric_windows,exact_found,exact_windows,exact_windows_sd"

typedef struct hst_theory_plan {
    const hst_args *args;
    hst_workloads cells;
    const hst_matcher *naive; /* the search that the models are of */
} hst_theory_plan;

bool hst_plan_theory(const hst_planning *planning, void **plan, size_t *cells, hst_error *error);

/* Sets the cell's columns and, for each MODEL of geometric and exact that is within reach,
 * MODEL_found, MODEL_missed, MODEL_windows and MODEL_windows_sd. With `binned`, the member "bins"
 * has x_low, x_high and each model's chance that the first match lies between them. Where the
 * windows are `independent`, the geometric model is the exact one. */
bool hst_record_models(const hst_workload *workload, bool independent, bool binned, json_t *record,
                       hst_error *error);

/* "r = 2, m = 4, n = 18", from a record. */
void hst_add_cell_name(hst_buffer *out, const json_t *record);

#endif
