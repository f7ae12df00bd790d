/* The time that a piece of work takes, without the time in which others had the CPU. It is meant
 * for an isolated child: it renews the child's deadline, and ends it if memory runs out. */
#ifndef HST_BENCH_TIMING_STOPWATCH_H
#define HST_BENCH_TIMING_STOPWATCH_H

#include "bench/timing/counters.h"

#include <stddef.h>

typedef struct hst_work {
    size_t (*body)(const void *context);
    const void *context;
    double max_time; /* of one call, in seconds; 0 for no limit */
} hst_work;

/* Of one call. */
typedef struct hst_duration {
    double seconds;
    double cpu_seconds;            /* less than `seconds` only for work that sleeps */
    double events[HST_CPU_EVENTS]; /* NaN where they were not counted */
    size_t value;                  /* that the body returned */
    double calls;                  /* that it is the mean of */
} hst_duration;

hst_duration hst_time_once(hst_work work);

/* From enough calls in a row to last `min_time` seconds. `guess` is the time of an earlier call,
 * which has also warmed the caches. */
hst_duration hst_time_repeated(hst_work work, double min_time, double guess);

/* Of one call that does the work of both, whose values add up. */
hst_duration hst_total_duration(hst_duration earlier, hst_duration later);

/* Of the calls of both. */
hst_duration hst_mean_duration(hst_duration earlier, hst_duration later);

#endif
