/* Running code that may crash, hang or exit, in a child process. */
#ifndef HST_BENCH_ISOLATE_H
#define HST_BENCH_ISOLATE_H

#include "base/arena.h"

typedef enum hst_ending { HST_RETURNED, HST_CRASHED, HST_TIMED_OUT, HST_EXITED } hst_ending;

/* As a status: "ok", "crashed", "too-slow" or "exited". */
const char *hst_ending_name(hst_ending ending);

/* Zeroed memory that a child's writes show in. */
void *hst_shared_memory(size_t size, hst_arena *arena, hst_error *error);

/* The child's standard output is discarded, and it dies with its parent. */
bool hst_isolate(void (*work)(void *context), void *context, hst_ending *ending, hst_error *error);

/* The seconds that this thread has waited for its children so far, without the time in which it was
 * suspended. */
double hst_seconds_waited(void);

/* In the child: ends it after this many seconds, unless it is called again. 0 means never. Time
 * counts while the child runs or sleeps, but not while it is suspended or waits for a CPU. */
void hst_set_deadline(double seconds);

#endif
