/* One repetition of a timed cell. It has inputs of its own, in fresh memory, which its matchers
 * share. They take their turns in a random order, each in a process of its own. */
#ifndef HST_BENCH_TIMING_RACE_H
#define HST_BENCH_TIMING_RACE_H

#include "bench/timing/heat.h"

typedef struct hst_race {
    const hst_workload *workload;
    hst_mode mode;
    size_t patterns;                    /* at the least */
    size_t repetition;                  /* from 0; it picks the inputs and the order */
    const hst_matcher *const *matchers; /* NULL for one that sits this race out */
    size_t count;
    double min_time;          /* of a matcher's timed searches together, in seconds */
    double max_time;          /* of one pass */
    bool anchored;            /* whether to time anchors too, where there are any */
    hst_placement *placement; /* NULL to take no notice of crowding */
} hst_race;

typedef struct hst_race_result {
    size_t searches, patterns; /* of a pass */
    hst_answer right;          /* over a pass */
    double control_ns; /* of a fixed piece of work, which tells a slower machine from slower code */
    double seconds;    /* that the race took */
    hst_timed matchers[];
} hst_race_result;

/* The arena owns the result. */
const hst_race_result *hst_run_race(const hst_race *race, hst_arena *arena, hst_error *error);

#endif
