/* Tests of a measurement against a model. Each p-value is two-sided, or NaN where there is no test.
 */
#ifndef HST_STATS_FIT_H
#define HST_STATS_FIT_H

#include "base/error.h"

/* A sum of independent terms. */
typedef struct hst_sum_test {
    double deviation; /* from the model's mean */
    double variance;  /* under the model */
    double jump;      /* the scale of one term's largest deviations */
    double size;      /* of the sum, which says how much deviation is mere rounding */
} hst_sum_test;

/* Infinite where the model allows no deviation and there is one. */
double hst_sum_z(hst_sum_test test);

/* The normal tail, after z is damped as in Bernstein's inequality. Where a sum is made of a few
 * rare jumps its tail is far heavier than normal, and this allows for it; the damping fades as the
 * terms grow many. */
double hst_sum_p(hst_sum_test test);

/* The z at which a two-sided normal test rejects. */
double hst_critical_z(double alpha);

/* Twice the smaller binomial tail. `chance` and `rest` add up to 1; both are given because either
 * may be tiny. */
double hst_binomial_p(uint64_t successes, uint64_t trials, double chance, double rest);

/* Pearson's chi-square. Neighbouring bins are pooled until each expects 50 or more, which keeps the
 * far tail honest; fewer than two pools make no test. */
double hst_chi_square_p(const uint64_t *observed, const double *probability, size_t bins);

/* Holm's correction, in place: each p-value becomes the family-wise rate at which it rejects. */
bool hst_holm(double *p, size_t count, hst_error *error);

typedef enum hst_verdict { HST_AGREES, HST_REJECTED, HST_INCONCLUSIVE, HST_VERDICTS } hst_verdict;

hst_verdict hst_verdict_of(double p, bool has_power, double alpha);

const char *hst_verdict_name(hst_verdict verdict);

#endif
