#include "stats/fit.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_log.h>
#include <math.h>
#include <stdlib.h>

enum { POOL = 50 };

/* By default GSL aborts the program on an underflow. */
__attribute__((constructor)) static void let_gsl_return_errors(void) {
    gsl_set_error_handler_off();
}

double hst_critical_z(double alpha) {
    return gsl_cdf_ugaussian_Qinv(alpha / 2);
}

/* GSL's binomial takes 32-bit counts and loses its way long before that, so the tail is summed
 * here, outwards from k, by the ratio of neighbouring terms. */
static double binomial_tail(double k, double n, double chance) {
    const long double log_term = lgammal(n + 1.0L) - lgammal(k + 1.0L) - lgammal(n - k + 1.0L) +
                                 k * logl(chance) + (n - k) * log1pl(-chance);
    const bool upwards = k > n * chance;
    const double odds = chance / (1 - chance);
    double sum = 0;
    double term = 1;
    while (term > 1e-17 * sum) {
        sum += term;
        term *= upwards ? odds * (n - k) / (k + 1) : k / (odds * (n - k + 1));
        k += upwards ? 1 : -1;
    }
    return sum * (double)expl(log_term);
}

double hst_binomial_p(uint64_t successes, uint64_t trials, double chance, double rest) {
    const double n = (double)trials;
    const double k = (double)(chance <= rest ? successes : trials - successes);
    const double rare = fmin(chance, rest);
    if (rare <= 0) {
        return k == 0;
    }
    const double variance = n * rare * (1 - rare);
    const double tail = variance > 1e8 ? gsl_cdf_ugaussian_Q(fabs(k - n * rare) / sqrt(variance))
                                       : binomial_tail(k, n, rare);
    return fmin(1, 2 * tail);
}

/* 2 (seen log(seen / expected) - seen + expected), without the cancellation. */
static double deviance(double seen, double expected) {
    const double excess = (seen - expected) / expected;
    return seen > 0 ? 2 * (seen * gsl_sf_log_1plusx_mx(excess) + expected * excess * excess)
                    : 2 * expected;
}

double hst_chi_square_p(const uint64_t *observed, const double *probability, size_t bins) {
    double trials = 0;
    double ahead = 0;
    for (size_t i = 0; i < bins; i++) {
        trials += (double)observed[i];
        ahead += probability[i];
    }
    double statistic = 0;
    double pools = 0;
    double seen = 0;
    double expected = 0;
    for (size_t i = 0; i < bins; i++) {
        seen += (double)observed[i];
        expected += trials * probability[i];
        ahead -= probability[i];
        if (i + 1 == bins || (expected >= POOL && trials * ahead >= POOL)) {
            statistic += deviance(seen, expected);
            pools++;
            seen = expected = 0;
        }
    }
    return pools >= 2 ? gsl_cdf_chisq_Q(statistic, pools - 1) : (double)NAN;
}

static int by_value(const void *a, const void *b) {
    const double left = **(double *const *)a;
    const double right = **(double *const *)b;
    return (left > right) - (left < right);
}

bool hst_holm(double *p, size_t count, hst_error *error) {
    double **const order = calloc(count + 1, sizeof *order);
    if (order == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    size_t tests = 0;
    for (size_t i = 0; i < count; i++) {
        order[tests] = &p[i];
        tests += isnan(p[i]) ? 0 : 1;
    }
    qsort(order, tests, sizeof *order, by_value);
    double least = 0;
    for (size_t i = 0; i < tests; i++) {
        least = *order[i] = fmax(least, fmin(1, *order[i] * (double)(tests - i)));
    }
    free(order);
    return true;
}
