/* The number of matches as it would be if windows were independent. */
#ifndef HST_MODELS_BINOMIAL_H
#define HST_MODELS_BINOMIAL_H

#include "models/cost.h"

/* The law of the successes in so many trials, up to where their chance falls below 10^-22. */
bool hst_binomial_law(uint64_t trials, long double p, hst_distribution *law, hst_error *error);

#endif
