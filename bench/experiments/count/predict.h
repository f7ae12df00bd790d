/* The theory that stands beside a count. */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_PREDICT_H
#define HST_BENCH_EXPERIMENTS_COUNT_PREDICT_H

#include "bench/experiments/count/measure.h"

/* Works out what theory says of one matcher in one cell, as far as the effort goes, into an entry
 * whose main counter is set. `distribution` becomes that of the main counter, or stays empty; the
 * caller frees it. What is out of reach is left out, and is no failure. */
bool hst_predict(const hst_count_settings *settings, const hst_matcher *matcher,
                 hst_count_entry *entry, hst_distribution *distribution, hst_error *error);

/* The same for the number of matches, which all matchers share. `distribution` may be NULL. */
bool hst_predict_matches(const hst_count_settings *settings, hst_counter_theory *theory,
                         hst_distribution *distribution, hst_error *error);

#endif
