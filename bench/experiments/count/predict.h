/* The theory that stands beside a count. */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_PREDICT_H
#define HST_BENCH_EXPERIMENTS_COUNT_PREDICT_H

#include "bench/experiments/count/measure.h"
#include "models/cost.h"

/* Works out what theory says of counted->matcher in one cell, as far as the effort goes. It fills
 * the theory of `entry`, and tells `counted` what must be tallied to test it. `distribution`
 * becomes that of the main counter, or stays empty; the caller frees it. */
bool hst_predict(const hst_count_settings *settings, hst_counted *counted, hst_count_entry *entry,
                 hst_distribution *distribution, hst_error *error);

#endif
