/* Hyperscan, or its fork Vectorscan, as a timed peer. */
#ifndef HST_BENCH_PEERS_HYPERSCAN_H
#define HST_BENCH_PEERS_HYPERSCAN_H

#include "haystat.h"

/* A matcher named "hyperscan", for single patterns and sets. Fails with HST_UNSUPPORTED where the
 * library is not built in, or the CPU cannot run it. */
hst_matcher *hst_hyperscan_open(hst_error *error);

#endif
