/* The cases that every matcher is tried on. */
#ifndef HST_BENCH_VERIFY_SUITE_H
#define HST_BENCH_VERIFY_SUITE_H

#include "bench/verify/case.h"

typedef struct hst_cases {
    const hst_case *at;
    size_t count;
} hst_cases;

typedef struct hst_suite {
    hst_cases of[HST_REACHES];
    bool is_given; /* it is one case, which the user gave */
} hst_suite;

/* Every pattern length up to this one is tried in each class, and some beyond. */
enum { HST_EVERY_LENGTH = 34 };

bool hst_suite_new(hst_suite *suite, uint64_t seed, hst_arena *arena, hst_error *error);

/* It points to the case. */
hst_suite hst_suite_of(const hst_case *given);

#endif
