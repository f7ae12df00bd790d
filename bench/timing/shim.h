/* Google Benchmark, behind a C interface. */
#ifndef HST_BENCH_TIMING_SHIM_H
#define HST_BENCH_TIMING_SHIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hst_benchmark {
    const char *name;
    size_t (*body)(const void *context); /* one iteration */
    const void *context;
    int64_t iterations; /* in each repetition; if several, one more warms the caches first */
    void (*announce)(
        const void *context); /* before each repetition, outside its time; may be NULL */
} hst_benchmark;

/* Runs the repetitions of all the benchmarks in a random order, and writes Google Benchmark's JSON
 * to a file. Returns 0 on success. It is meant for a child process, and for one call. */
int hst_run_benchmarks(const hst_benchmark *benchmarks, size_t count, int repetitions,
                       const char *json_path);

#ifdef __cplusplus
}
#endif

#endif
