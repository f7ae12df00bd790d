/* One quick search, before long work on a plug-in that may hang or be wrong. */
#ifndef HST_BENCH_VERIFY_SPOT_CHECK_H
#define HST_BENCH_VERIFY_SPOT_CHECK_H

#include "bench/verify/trial.h"
#include "generators/workload.h"

/* Searches, in a child, for the workload's first pattern in a text made of its own pieces. It is
 * HST_UNTRIED where that cannot be done. */
hst_outcome hst_spot_check(const hst_matcher *matcher, const hst_workload *workload);

#endif
