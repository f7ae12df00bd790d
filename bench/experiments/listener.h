/* How the harness, which prints nothing, tells its caller what is going on. */
#ifndef HST_BENCH_EXPERIMENTS_LISTENER_H
#define HST_BENCH_EXPERIMENTS_LISTENER_H

#include "bench/parallel.h"

/* Any member may be NULL, and so may a pointer to the whole. */
typedef struct hst_listener {
    /* Lines that the user should read, though nothing has failed. */
    void (*note)(const char *text);

    /* Work begins whose steps should take this many seconds together. */
    void (*start)(double seconds);

    /* The next step begins. Returns what that step reports to, or NULL. */
    const hst_progress *(*step)(const char *name, double seconds);
} hst_listener;

void hst_tell(const hst_listener *listener, const char *format, ...) HST_PRINTF(2);
void hst_tell_start(const hst_listener *listener, double seconds);
const hst_progress *hst_tell_step(const hst_listener *listener, const char *name, double seconds);

#endif
