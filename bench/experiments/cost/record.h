/* What `cost` keeps of a cell, which is one matcher on one input. */
#ifndef HST_BENCH_EXPERIMENTS_COST_RECORD_H
#define HST_BENCH_EXPERIMENTS_COST_RECORD_H

#include "bench/experiments/cell.h"

typedef struct hst_cost_chance {
    uint64_t cost;
    double probability;
} hst_cost_chance;

typedef struct hst_cost_record {
    hst_cell_facts cell;
    hst_mode mode;
    const char *matcher, *counter, *method;
    hst_estimate mean;
    double variance, rate;
    hst_cost_chance *chances; /* with --distribution */
    size_t chance_count;
} hst_cost_record;

/* The hooks of hst_experiment. */
json_t *hst_cost_encode(const void *record);
void *hst_cost_decode(json_t *json, hst_arena *arena, hst_error *error);

#endif
