#include "bench/timing/counters.h"

#include <linux/perf_event.h>
#include <math.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <unistd.h>

int hst_cpu_counter_open(hst_cpu_event event) {
    struct perf_event_attr attributes = {
        .type = PERF_TYPE_HARDWARE,
        .size = sizeof attributes,
        .config = event == HST_CYCLES ? PERF_COUNT_HW_CPU_CYCLES : PERF_COUNT_HW_INSTRUCTIONS,
        .read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING,
        .exclude_kernel = 1,
        .exclude_hv = 1};
    return (int)syscall(SYS_perf_event_open, &attributes, 0, -1, -1, 0);
}

hst_reading hst_cpu_counter_read(int counter) {
    hst_reading reading;
    const bool ok = counter >= 0 && read(counter, &reading, sizeof reading) == sizeof reading;
    return ok ? reading : (hst_reading){0};
}

double hst_events_between(hst_reading before, hst_reading after) {
    const double enabled = (double)after.enabled_ns - (double)before.enabled_ns;
    const double running = (double)after.running_ns - (double)before.running_ns;
    if (running <= 0 || running < enabled / 2) {
        return NAN;
    }
    return (double)(after.count - before.count) * enabled / running;
}
