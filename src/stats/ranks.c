#include "stats/ranks.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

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
