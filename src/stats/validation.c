#include "stats/validation.h"

#include <math.h>

/* Only a trial with a match says anything about the model, so some must be expected. */
enum { FEWEST_TRIALS = 100, FEWEST_MATCHES = 10 };

const char *hst_test_name(hst_first_match_test test) {
    static const char *const names[] = {[HST_TEST_MEAN] = "mean",
                                        [HST_TEST_FOUND] = "share found",
                                        [HST_TEST_DISTRIBUTION] = "distribution"};
    return names[test];
}

/* The trials without a match are one more bin. */
static double distribution_p(const hst_first_matches *seen, const hst_first_match_law *law) {
    uint64_t observed[HST_BINS];
    double expected[HST_BINS];
    for (size_t i = 0; i < law->bin_count; i++) {
        observed[i] = seen->bins[i];
        expected[i] = law->bins[i];
    }
    observed[law->bin_count] = seen->windows.count - seen->found;
    expected[law->bin_count] = law->missed;
    return hst_chi_square_p(observed, expected, law->bin_count + 1);
}

static hst_judgement judge(const hst_first_matches *seen, const hst_first_match_law *law,
                           double rarest_windows, double alpha) {
    if (isnan(law->mean)) {
        return (hst_judgement){.z = NAN,
                               .p = {NAN, NAN, NAN},
                               .least_p = NAN,
                               .trials_needed = NAN,
                               .verdict = HST_INCONCLUSIVE};
    }
    const double trials = (double)seen->windows.count;
    const hst_sum_test mean = {
        (double)((long double)seen->windows.sum - (long double)trials * law->mean),
        trials * law->sd * law->sd,
        fmin((double)law->most - 1, 3 * fmax(law->mean, rarest_windows)), trials * law->mean};
    hst_judgement result = {
        .z = hst_sum_z(mean),
        .p = {hst_sum_p(mean),
              hst_binomial_p(seen->found, seen->windows.count, law->found, law->missed),
              distribution_p(seen, law)},
        .trials_needed = fmax(FEWEST_TRIALS, ceil(FEWEST_MATCHES / law->found))};
    for (hst_first_match_test test = HST_TEST_MEAN; test < HST_FIRST_MATCH_TESTS; test++) {
        result.least = result.p[test] < result.p[result.least] ? test : result.least;
    }
    result.least_p = result.p[result.least];
    result.verdict = hst_verdict_of(result.least_p, trials >= result.trials_needed, alpha);
    return result;
}

hst_validation hst_validate(const hst_first_matches *seen, const hst_first_match_law *geometric,
                            const hst_first_match_law *exact, double rarest_windows, double alpha) {
    return (hst_validation){
        .mean = hst_widen(hst_tally_mean(&seen->windows), exact->sd, (double)seen->windows.count, 1,
                          (double)geometric->most),
        .geometric = judge(seen, geometric, rarest_windows, alpha),
        .exact = judge(seen, exact, rarest_windows, alpha),
        .trials_to_see_gap =
            pow((hst_critical_z(alpha) + 1) * geometric->sd / (exact->mean - geometric->mean), 2)};
}
