/* An empty loop through Google Benchmark: its time is what the harness adds to each pass. */
#include "bench/timing/stopwatch.h"

#include <stdio.h>

static size_t nothing(const void *context) {
    return context != NULL;
}

int main(void) {
    const hst_duration pass = hst_time_repeated((hst_work){.body = nothing}, 0.2, 1e-9);
    printf("an empty pass: %.2f ns\n", 1e9 * pass.seconds);
    return 0;
}
