/* --claim in an experiment's summary. Each hst_claim_hold_* fills the claim's columns in the last
 * row of the findings' table. Without a claim they all do nothing. */
#ifndef HST_BENCH_CLAIMS_JUDGE_H
#define HST_BENCH_CLAIMS_JUDGE_H

#include "bench/claims/option.h"
#include "bench/experiments/cell.h"
#include "bench/experiments/experiment.h"

typedef struct hst_claim_judge {
    const char *text; /* NULL without a claim */
    hst_quantity quantity;
    hst_relation relation;
    double alpha; /* for all the rows together */
    size_t rows;
    bool tested; /* some row was judged from a sample */
    hst_findings *findings;
} hst_claim_judge;

hst_claim_judge hst_claim_judge_for(const hst_args *args, size_t rows, hst_findings *findings);

/* Against a value that was computed, or NaN where it is out of reach. */
void hst_claim_hold_exact(hst_claim_judge *judge, const hst_cell_facts *cell, double value);

/* Adds the words to the summary. */
bool hst_claim_conclude(const hst_claim_judge *judge, hst_error *error);

#endif
