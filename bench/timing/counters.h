/* The CPU's own counts of cycles and instructions, where the kernel offers them. */
#ifndef HST_BENCH_TIMING_COUNTERS_H
#define HST_BENCH_TIMING_COUNTERS_H

#include <stdint.h>

typedef enum hst_cpu_event { HST_CYCLES, HST_INSTRUCTIONS, HST_CPU_EVENTS } hst_cpu_event;

/* As the kernel gives it. A counter is running only while it has a place in the hardware: other
 * counters may take turns with it, and on a CPU with two kinds of core it has none on one kind. */
typedef struct hst_reading {
    uint64_t count;
    uint64_t enabled_ns;
    uint64_t running_ns;
} hst_reading;

/* A file descriptor that counts this process's events in user space, or -1. */
int hst_cpu_counter_open(hst_cpu_event event);

/* All zero where there is no counter. */
hst_reading hst_cpu_counter_read(int counter);

/* The events between two readings, scaled up to the whole time. NaN where the counter ran for less
 * than half of it, since more would then be guessed than counted. */
double hst_events_between(hst_reading before, hst_reading after);

#endif
