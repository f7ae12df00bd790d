/* The fewest reads a symbol that a search can make in the long run, among strategies that look only
 * inside the current window and remember which of its positions match (Didier and Tichit,
 * "Designing optimal- and fast-on-average pattern matching algorithms").
 *
 * A state is the set of those positions, with bit j for position j. A strategy says which other
 * position to read. After a mismatch, or a whole match, the window moves by the least shift that
 * agrees with all that is known, and keeps what is still inside it. */
#ifndef HST_MODELS_OPTIMAL_H
#define HST_MODELS_OPTIMAL_H

#include "matchers/matcher.h"
#include "models/cost.h"

/* Time and memory double with each symbol; this many take about 90 MiB. */
enum { HST_LONGEST_OPTIMAL = 22 };

/* Stands for that strategy in an hst_cost_model. It cannot search. hst_cost_of gives its rate, and
 * as the mean n times that, so that it can be averaged over patterns as any matcher is. */
extern const hst_matcher hst_optimal;

/* Fails with HST_UNSUPPORTED for Markov text or mode first, and with HST_LIMIT for a long pattern.
 */
bool hst_optimal_covers(const hst_text_model *text, hst_mode mode, size_t m, hst_error *error);

/* `strategy` is NULL, or has 2^m entries and receives the position to read in each state. */
bool hst_optimal_strategy(const hst_text_model *text, hst_bytes pattern, hst_budget *budget,
                          double *rate, uint8_t *strategy, hst_error *error);

#endif
