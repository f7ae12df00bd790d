#include "stats/ranks.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { LARGEST_EXACT = 50 };

hst_estimate hst_median(hst_sample sample) {
    if (sample.count == 0) {
        return (hst_estimate){NAN, NAN, NAN, NAN};
    }
    gsl_sort(sample.values, 1, sample.count);
    unsigned outside = 0;
    while (gsl_cdf_binomial_P(outside + 1, 0.5, (unsigned)sample.count) <= 0.025) {
        outside++;
    }
    return (hst_estimate){gsl_stats_median_from_sorted_data(sample.values, 1, sample.count), NAN,
                          sample.values[outside], sample.values[sample.count - 1 - outside]};
}

/* below[u] becomes P(U <= u) for u up to half of a b. The counts of U are the coefficients of a
 * Gaussian binomial, which is built one factor at a time in exact arithmetic. */
static void fill_null_distribution(size_t a, size_t b, double *below) {
    const size_t half = a * b / 2;
    if (a > LARGEST_EXACT || b > LARGEST_EXACT) {
        const double sd = sqrt((double)(a * b) * (double)(a + b + 1) / 12);
        for (size_t u = 0; u <= half; u++) {
            below[u] = gsl_cdf_ugaussian_P(((double)u + 0.5 - (double)(a * b) / 2) / sd);
        }
        return;
    }
    hst_u128 ways[LARGEST_EXACT * LARGEST_EXACT / 2 + 1] = {1};
    double total = 1;
    for (size_t i = 1; i <= a; i++) {
        for (size_t u = half; u >= b + i; u--) {
            ways[u] -= ways[u - b - i];
        }
        for (size_t u = i; u <= half; u++) {
            ways[u] += ways[u - i];
        }
        total *= (double)(b + i) / (double)i;
    }
    for (size_t u = 0; u <= half; u++) {
        below[u] = (u > 0 ? below[u - 1] : 0) + (double)ways[u] / total;
    }
}

bool hst_compare_samples(hst_sample a, hst_sample b, hst_shift *shift, hst_error *error) {
    const size_t pairs = a.count * b.count;
    *shift = (hst_shift){NAN, NAN, NAN, NAN, NAN};
    if (pairs == 0) {
        return true;
    }
    double *const ratios = calloc(2 * pairs, sizeof *ratios);
    if (ratios == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    double *const below = ratios + pairs;
    double u = 0;
    for (size_t i = 0; i < pairs; i++) {
        ratios[i] = b.values[i % b.count] / a.values[i / b.count];
        u += ratios[i] > 1 ? 1 : ratios[i] < 1 ? 0 : 0.5;
    }
    gsl_sort(ratios, 1, pairs);
    fill_null_distribution(a.count, b.count, below);
    size_t outside = 0;
    while (outside < pairs / 2 && below[outside + 1] <= 0.025) {
        outside++;
    }
    const size_t nearer = (size_t)ceil(fmin(u, (double)pairs - u));
    *shift =
        (hst_shift){gsl_stats_median_from_sorted_data(ratios, 1, pairs), ratios[outside],
                    ratios[pairs - 1 - outside],
                    nearer > pairs / 2 ? 1 : fmin(1, 2 * below[nearer]), fmin(1, 2 * below[0])};
    free(ratios);
    return true;
}
