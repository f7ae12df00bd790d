/* Work on several cores. This is the only place that starts threads. */
#ifndef HST_BENCH_PARALLEL_H
#define HST_BENCH_PARALLEL_H

#include "base/error.h"

/* Hears how much of a job is done, from 0 to 1, always on the calling thread. */
typedef struct hst_progress {
    void (*report)(void *context, double fraction);
    void *context;
} hst_progress;

static inline void hst_progress_report(const hst_progress *progress, double fraction) {
    if (progress != NULL && progress->report != NULL) {
        progress->report(progress->context, fraction);
    }
}

/* The items first, first + 1, ..., first + count - 1. */
typedef struct hst_range {
    uint64_t first;
    uint64_t count;
} hst_range;

/* Does some items. `worker` is below the number of threads, and no two running calls share it. */
typedef bool (*hst_work_fn)(void *context, unsigned worker, hst_range items, hst_error *error);

/* The number of CPUs that this process may use. */
unsigned hst_available_threads(void);

/* Deals out the items, `chunk` at a time and in no set order, until all are done or a call fails.
 */
bool hst_parallel_for(hst_range items, uint64_t chunk, unsigned threads, hst_work_fn work,
                      void *context, const hst_progress *progress, hst_error *error);

#endif
