/* An empty loop through Google Benchmark: its real_time is what the harness adds to each pass. */
#include "bench/timing/shim.h"

static size_t nothing(const void *context) {
    return context != NULL;
}

int main(void) {
    return hst_run_benchmarks(&(hst_benchmark){"empty", nothing, NULL, 100000000, NULL}, 1, 1,
                              "/dev/stdout");
}
