/* --claim in an experiment's summary. Each hst_claim_hold_* fills the claim's columns in the last
 * row of the findings' table, and a rejection makes the findings negative. Without a claim they all
 * do nothing. The tests are those of stats/verdict.h. */
#ifndef HST_BENCH_CLAIMS_JUDGE_H
#define HST_BENCH_CLAIMS_JUDGE_H

#include "bench/claims/option.h"
#include "bench/claims/words.h"
#include "bench/experiments/cell.h"
#include "bench/experiments/experiment.h"

typedef struct hst_claim_judge {
    const char *text;      /* NULL without a claim */
    hst_quantity quantity; /* and then HST_QUANTITIES */
    double alpha;          /* of one row's test */
    double family_alpha;
    hst_claim_context context;
    hst_findings *findings;
} hst_claim_judge;

hst_claim_judge hst_claim_judge_for(const hst_args *args, size_t rows, hst_findings *findings);

/* Against a value that was computed, which is NaN where it is out of reach; and against one that
 * was counted where nothing is random. */
void hst_claim_hold_exact(hst_claim_judge *judge, const hst_cell_facts *cell, double value);
void hst_claim_hold_count(hst_claim_judge *judge, const hst_cell_facts *cell, uint64_t count);

void hst_claim_hold_mean(hst_claim_judge *judge, const hst_cell_facts *cell,
                         const hst_measured *measured);

typedef struct hst_share {
    uint64_t successes, trials;
    double exact; /* NaN where it is not known */
} hst_share;

void hst_claim_hold_share(hst_claim_judge *judge, const hst_cell_facts *cell, hst_share share);

/* Against a mean over `samples` patterns, with its 95 % interval. */
void hst_claim_hold_estimate(hst_claim_judge *judge, const hst_cell_facts *cell,
                             hst_estimate estimate, size_t samples);

/* Adds the words to the summary. */
bool hst_claim_conclude(const hst_claim_judge *judge, hst_error *error);

#endif
