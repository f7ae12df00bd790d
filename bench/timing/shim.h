/* Google Benchmark, behind a C interface. */
#ifndef HST_BENCH_TIMING_SHIM_H
#define HST_BENCH_TIMING_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hst_loop {
    size_t (*body)(const void *context); /* one iteration */
    const void *context;
    int64_t iterations;
    /* Called just before the clocks start and just after they stop. */
    void (*before)(void *observer);
    void (*after)(void *observer);
    void *observer;
} hst_loop;

typedef struct hst_loop_result {
    double real_seconds, cpu_seconds; /* of all the iterations; the CPU's, of all threads */
    size_t value;                     /* that the last iteration returned */
} hst_loop_result;

/* Fails only for lack of memory. Google Benchmark's environment variables have no effect. */
bool hst_run_loop(const hst_loop *loop, hst_loop_result *result);

/* Google Benchmark's JSON with its account of this machine and no benchmarks. The caller frees it.
 */
char *hst_benchmark_context(void);

#ifdef __cplusplus
}
#endif

#endif
