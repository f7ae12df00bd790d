/* From the options to a source of text: an alphabet with its probabilities, a fitted chain, or a
 * corpus. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_SOURCES_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_SOURCES_H

#include "bench/experiments/options/inputs.h"

/* Sets the label, the random source and any corpus of `base`, for one value of -r. */
bool hst_open_source(const hst_planning *planning, unsigned r, hst_workload *base,
                     hst_error *error);

/* Fails because the pattern's symbol at `index` is not in the alphabet of r, and names options that
 * would work. */
bool hst_refuse_pattern(const hst_args *args, hst_bytes pattern, size_t index, unsigned r,
                        hst_error *error);

#endif
