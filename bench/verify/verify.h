/* Putting a matcher through small, random and awkward cases. */
#ifndef HST_BENCH_VERIFY_VERIFY_H
#define HST_BENCH_VERIFY_VERIFY_H

#include "bench/verify/trial.h"

/* Runs all the cases, or only `given`. The result is in watch->fault, with the failing case shrunk
 * in watch->current. `watch` is in shared memory. */
bool hst_verify(hst_watch *watch, uint64_t seed, const hst_case *given, hst_error *error);

#endif
