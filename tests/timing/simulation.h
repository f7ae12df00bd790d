/* Simulated timings, for tests of their statistics. */
#ifndef HST_TESTS_TIMING_SIMULATION_H
#define HST_TESTS_TIMING_SIMULATION_H

#include "stats/timings.h"
#include "tests/support/seeded.h"

#include <math.h>

enum { REPETITIONS = 20 };

/* By Box and Muller's method. */
static inline double normal(uint64_t *state) {
    enum { STEPS = 1 << 30 };
    const double u = ((double)random_below(state, STEPS) + 0.5) / STEPS;
    const double v = (double)random_below(state, STEPS) / STEPS;
    return sqrt(-2 * log(u)) * cos(2 * M_PI * v);
}

/* Fills `room` with times around `ns`, whose logarithms have that deviation. */
static inline hst_series noisy(uint64_t *state, double ns, double deviation, double *room,
                               size_t count) {
    for (size_t i = 0; i < count; i++) {
        room[i] = ns * exp(deviation * normal(state));
    }
    return (hst_series){.ns = room, .count = count};
}

static inline bool holds(hst_estimate estimate, double truth) {
    return estimate.low <= truth && truth <= estimate.high;
}

#endif
