/* What a table's claim columns amount to, in words. */
#ifndef HST_BENCH_CLAIMS_WORDS_H
#define HST_BENCH_CLAIMS_WORDS_H

#include "bench/claims/formula.h"
#include "results/table.h"

/* The exact models keep about 12 digits, so a difference in the first 10 is the claim's. */
#define HST_EXACT_TOLERANCE 1e-10

/* Appends a paragraph a line: the count of verdicts, by how much and where the claim fails, and
 * whether it looks asymptotic. `alpha` is the family-wise error rate, or 0 if nothing was random.
 */
bool hst_claim_describe(const hst_table *table, hst_relation relation, double alpha,
                        hst_buffer *out, hst_error *error);

#endif
