/* validate's verdicts in plain words. */
#ifndef HST_BENCH_EXPERIMENTS_VALIDATE_WORDS_H
#define HST_BENCH_EXPERIMENTS_VALIDATE_WORDS_H

#include "bench/experiments/validate/record.h"

/* Appends a line on one cell. */
void hst_validate_explain(const hst_validate_record *record, const hst_validation *result,
                          hst_buffer *out);

typedef struct hst_validate_totals {
    size_t cells;
    size_t geometric[HST_VERDICTS], exact[HST_VERDICTS];
    /* What can be to blame, in the cells where the formula is rejected: */
    bool overlap, unequal_patterns, dependent_symbols;
} hst_validate_totals;

void hst_validate_count_in(hst_validate_totals *totals, const hst_validate_record *record,
                           const hst_validation *result);

/* Appends the totals, and why the formula failed if it did. */
void hst_validate_conclude(const hst_validate_totals *totals, double alpha, hst_buffer *out);

#endif
