#include "bench/parallel.h"

#include <omp.h>
#include <stdatomic.h>

typedef struct job {
    hst_range items;
    uint64_t chunk;
    hst_work_fn work;
    void *context;
    const hst_progress *progress;
    hst_error *error;
    _Atomic uint64_t dealt;
    atomic_bool failed;
} job;

unsigned hst_available_threads(void) {
    return (unsigned)omp_get_num_procs();
}

static void take_chunks(job *shared, unsigned worker) {
    while (!shared->failed) {
        const uint64_t start = atomic_fetch_add(&shared->dealt, shared->chunk);
        if (start >= shared->items.count) {
            return;
        }
        const uint64_t left = shared->items.count - start;
        const hst_range part = {shared->items.first + start,
                                left < shared->chunk ? left : shared->chunk};
        hst_error cause;
        if (!shared->work(shared->context, worker, part, &cause)) {
            if (!atomic_exchange(&shared->failed, true) && shared->error != NULL) {
                *shared->error = cause;
            }
        } else if (worker == 0) {
            hst_progress_report(shared->progress,
                                (double)(start + part.count) / (double)shared->items.count);
        }
    }
}

bool hst_parallel_for(hst_range items, uint64_t chunk, unsigned threads, hst_work_fn work,
                      void *context, const hst_progress *progress, hst_error *error) {
    job shared = {items, chunk > 0 ? chunk : 1, work, context, progress, error, 0, false};
    if (threads <= 1 || items.count <= shared.chunk) {
        take_chunks(&shared, 0);
    } else {
#pragma omp parallel num_threads(threads)
        take_chunks(&shared, (unsigned)omp_get_thread_num());
    }
    return !shared.failed;
}
