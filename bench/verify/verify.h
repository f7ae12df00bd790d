/* Putting a matcher through a suite, and finding out how much its faults matter. */
#ifndef HST_BENCH_VERIFY_VERIFY_H
#define HST_BENCH_VERIFY_VERIFY_H

#include "bench/verify/needs.h"

/* How surely a failing case fails again. */
typedef enum hst_steadiness {
    HST_STEADY,
    HST_ON_LITTER,  /* always, but not with other bytes on the unused stack */
    HST_BY_CHANCE,  /* in some new processes and not in others */
    HST_ON_HISTORY, /* only after the searches that came before it */
} hst_steadiness;

typedef struct hst_review {
    hst_outcome fault; /* HST_PASSED where there is none */
    /* Of a fault: */
    hst_case failing; /* of the worst class, and shrunk if it fails on its own */
    hst_reach reach;
    hst_steadiness steadiness;
    size_t class_failed, class_tried; /* both 0 where they would not give a fair share */

    size_t passed, declined;
    size_t unchecked; /* for lack of time */
    hst_outcome without[HST_PROVISIONS];
    const char *needs;
    double slowest; /* the seconds of a case that took unusually long, or 0 */
    bool quadratic;
} hst_review;

/* A case gets `max_seconds`, and a hang is confirmed by HST_HANG_PATIENCE times that. */
bool hst_verify(const hst_matcher *matcher, const hst_suite *suite, double max_seconds,
                hst_review *review, hst_arena *arena, hst_error *error);

enum { HST_HANG_PATIENCE = 3 };

#endif
