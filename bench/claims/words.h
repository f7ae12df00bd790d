/* What a table's claim columns amount to, in words. */
#ifndef HST_BENCH_CLAIMS_WORDS_H
#define HST_BENCH_CLAIMS_WORDS_H

#include "bench/claims/formula.h"
#include "results/table.h"

/* The exact models keep about 12 digits, so a difference in the first 10 is the claim's. */
#define HST_EXACT_TOLERANCE 1e-10

/* What the table does not show. */
typedef struct hst_claim_context {
    hst_claimed relation;
    double alpha;       /* the family-wise error rate; 0 where nothing was random */
    size_t unseen;      /* rows that are not rejected, though exact theory contradicts the claim */
    double most_unseen; /* the greatest of their errors, as a share */
} hst_claim_context;

/* Appends a paragraph a line: the count of verdicts, by how much and where the claim fails, and
 * whether it looks asymptotic. */
bool hst_claim_describe(const hst_table *table, hst_claim_context context, hst_buffer *out,
                        hst_error *error);

#endif
