/* Timing several matchers on one rotation. It happens in a child process, pinned to one CPU, so
 * that a matcher which is too slow or crashes can be stopped and the others still timed. */
#ifndef HST_BENCH_TIMING_RACE_H
#define HST_BENCH_TIMING_RACE_H

#include "bench/timing/rotation.h"

#include <jansson.h>

typedef struct hst_race {
    const hst_rotation *rotation;
    const hst_matcher *const *matchers;
    const char *const *labels;
    size_t count;
    const char *name; /* of the cell */
    int repetitions;
    double min_time; /* of a repetition of searches, in seconds */
    double max_time; /* of one pass */
} hst_race;

typedef struct hst_timed {
    const char *status; /* "ok", "wrong", "too-slow", "crashed", "exited" or "unsupported" */
    hst_error note;
    double *prepare_ns, *search_ns; /* for one pattern or search, in each repetition */
    double cycles, instructions;    /* for one search; NaN where the kernel offers no counters */
} hst_timed;

typedef struct hst_race_result {
    hst_timed *matchers;
    double
        *control_ns;   /* of a fixed piece of work, which tells a slower machine from slower code */
    json_t *benchmark; /* Google Benchmark's own output */
} hst_race_result;

bool hst_run_race(const hst_race *race, hst_race_result *result, hst_arena *arena,
                  hst_error *error);

#endif
