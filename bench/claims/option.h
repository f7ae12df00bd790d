/* --claim in an experiment's plan and cells. */
#ifndef HST_BENCH_CLAIMS_OPTION_H
#define HST_BENCH_CLAIMS_OPTION_H

#include "bench/claims/formula.h"
#include "bench/experiments/options/options.h"
#include "generators/workload.h"

extern const hst_option hst_opt_claim;

#define HST_QUANTITY_BIT(quantity) (1U << (quantity))
enum { HST_ANY_QUANTITY = HST_QUANTITY_BIT(HST_QUANTITIES) - 1 };

/* Parses the claim, if there is one, and checks that it is about one of the `quantities`. */
bool hst_claim_check(const hst_args *args, unsigned quantities, hst_error *error);

/* The quantity of a claim that has been checked; HST_QUANTITIES where there is no claim. */
hst_quantity hst_claim_quantity(const hst_args *args);

/* The value that it claims for a cell: NaN where there is no claim, or no value. */
bool hst_claim_value(const hst_args *args, const hst_workload *workload, double *value,
                     hst_error *error);

#endif
