/* The child's side of a trial: a search of a text between unreadable pages. */
#ifndef HST_BENCH_VERIFY_FENCE_H
#define HST_BENCH_VERIFY_FENCE_H

#include "bench/verify/trial.h"

/* Once in a child, which it ends where the memory is refused. A bad access then ends it too, after
 * its kind has been written to `fault`. */
void hst_fence_raise(const hst_matcher *matcher, hst_setting setting, volatile hst_outcome *fault);

hst_outcome hst_fence_try(const hst_case *one);

/* The CPU time of a search of one repeated symbol, for the slowest of three such patterns; NaN
 * where it declines the length. */
double hst_fence_repetitive_seconds(size_t m);

#endif
