/* One take of a heat: its searches, a bare read, its anchors and its preparation, timed once. It
 * runs in the heat's own process. */
#ifndef HST_BENCH_TIMING_TAKE_H
#define HST_BENCH_TIMING_TAKE_H

#include "bench/timing/heat.h"

typedef struct hst_entrant {
    const hst_heat *heat;
    hst_runner runner;
    hst_runner anchors; /* without searchers where there are none */
    double lap_guess;   /* the seconds that one pattern's searches should take */
    double *laps;       /* room for each pattern's */
} hst_entrant;

typedef struct hst_take {
    /* HST_TIMING_UNSUPPORTED if the matcher declines, HST_TIMING_WRONG or HST_TIMING_TOO_SLOW; the
     * rest then means nothing. */
    hst_timing_status status;
    hst_times times;
    hst_spread patterns;
} hst_take;

hst_take hst_time_take(const hst_entrant *entrant);

#endif
