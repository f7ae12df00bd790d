/* Tests of a measurement against a model. Each p-value is two-sided, or NaN where there is no test.
 */
#ifndef HST_STATS_FIT_H
#define HST_STATS_FIT_H

#include "base/error.h"

/* The z at which a two-sided normal test rejects. */
double hst_critical_z(double alpha);

/* Twice the smaller binomial tail. `chance` and `rest` add up to 1; both are given because either
 * may be tiny. */
double hst_binomial_p(uint64_t successes, uint64_t trials, double chance, double rest);

/* The likelihood-ratio form of the chi-square test, whose far tail is truer than that of Pearson's.
 * Neighbouring bins are pooled until each expects 50 or more; fewer than two pools make no test. */
double hst_chi_square_p(const uint64_t *observed, const double *probability, size_t bins);

/* Holm's correction, in place: each p-value becomes the family-wise rate at which it rejects. */
bool hst_holm(double *p, size_t count, hst_error *error);

#endif
