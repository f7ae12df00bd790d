/* The exact cost of a cell: that of its fixed pattern, or the average over a random one. */
#ifndef HST_BENCH_EXPERIMENTS_AVERAGE_H
#define HST_BENCH_EXPERIMENTS_AVERAGE_H

#include "generators/workload.h"
#include "models/cost.h"
#include "stats/tally.h"

typedef struct hst_average_settings {
    hst_cost_model model;
    const hst_workload *workload;
    size_t samples;                 /* patterns, where there are too many to enumerate */
    double work;                    /* the budget for all of them */
    hst_distribution *distribution; /* is added to; NULL where it is not wanted */
} hst_average_settings;

typedef struct hst_average {
    bool sampled;
    hst_estimate mean; /* with an interval only where it is sampled */
    double variance, rate;
} hst_average;

/* Fails with HST_LIMIT where it is out of reach. */
bool hst_average_cost(const hst_average_settings *settings, hst_average *average, hst_error *error);

#endif
