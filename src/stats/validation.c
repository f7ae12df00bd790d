#include "stats/validation.h"

#include <math.h>

/* Only a trial with a match says anything about the model, so some must be expected. */
enum { FEWEST_TRIALS = 100, FEWEST_MATCHES = 10 };

hst_judgement hst_judge(const hst_observed *observed, const hst_predicted *predicted,
                        double alpha) {
    const uint64_t count = observed->windows.count;
    const double trials = (double)count;
    const size_t last = observed->bin_count - 1;
    /* X is at most W, and for each pattern its tail is about exponential. */
    const hst_sum_test mean = {
        (double)((long double)observed->windows.sum - (long double)trials * predicted->windows),
        trials * predicted->windows_sd * predicted->windows_sd,
        fmin(observed->most_windows - 1, 3 * fmax(predicted->windows, predicted->rarest_windows)),
        trials * predicted->windows};
    hst_judgement result = {
        .z = hst_sum_z(mean),
        .p = {hst_sum_p(mean),
              hst_binomial_p(count - observed->bins[last], count, predicted->found,
                             predicted->bins[last]),
              hst_chi_square_p(observed->bins, predicted->bins, observed->bin_count)},
        .trials_needed = fmax(FEWEST_TRIALS, ceil(FEWEST_MATCHES / predicted->found))};
    result.least_p = fmin(result.p[0], fmin(result.p[1], result.p[2]));
    result.verdict = result.least_p < alpha          ? HST_REJECTED
                     : trials < result.trials_needed ? HST_INCONCLUSIVE
                                                     : HST_AGREES;
    return result;
}
