/* The best and worst case of a cell: over all texts, and over all patterns unless one is given. */
#ifndef HST_BENCH_EXPERIMENTS_COST_EXTREMES_H
#define HST_BENCH_EXPERIMENTS_COST_EXTREMES_H

#include "bench/experiments/cost/measure.h"

/* Fills the record's extremes. Fails with HST_LIMIT where they are out of reach. */
bool hst_find_extremes(const hst_cost_settings *settings, hst_cost_record *record, hst_arena *arena,
                       hst_error *error);

#endif
