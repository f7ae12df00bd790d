#include "stats/fit.h"
#include "stats/ranks.h"
#include "tests/support/test.h"

TEST(a_mean_keeps_its_digits_beside_a_huge_offset) {
    hst_tally tally = {0};
    for (uint64_t i = 1; i <= 5; i++) {
        hst_tally_add(&tally, UINT64_C(1000000000000000000) + i);
    }
    assert_close(hst_tally_mean(&tally).error, sqrt(0.5), 1e-14);
}

TEST(bins_cover_the_numbers_in_order) {
    for (size_t bin = 1; bin < HST_BINS; bin++) {
        REQUIRE(hst_bin_of(hst_bin_start(bin)) == bin &&
                    hst_bin_of(hst_bin_start(bin) - 1) == bin - 1,
                "bin %zu", bin);
    }
}

TEST(binomial_tails_are_exact) {
    assert_close(hst_binomial_p(2, 10, 0.5, 0.5), 2 * 56.0 / 1024, 1e-12);
    assert_close(hst_binomial_p(10, 10, 0.75, 0.25), 2 * pow(0.75, 10), 1e-12);
    assert_close(hst_binomial_p(0, 1000000000000, 1e-11, 1), 2 * exp(-10), 1e-4);
}

TEST(chi_square_finds_a_loaded_coin_and_needs_enough_trials) {
    const double fair[] = {0.5, 0.5};
    const double half_statistic = 600 * log(1.2) + 400 * log(0.8);
    assert_close(hst_chi_square_p((const uint64_t[]){600, 400}, fair, 2),
                 erfc(sqrt(half_statistic)), 1e-9);
    ck_assert(isnan(hst_chi_square_p((const uint64_t[]){6, 4}, fair, 2)));
}

TEST(the_median_of_nine_lies_between_the_second_and_the_eighth) {
    const hst_estimate median = hst_median((hst_sample){(double[]){9, 1, 8, 2, 7, 3, 6, 4, 5}, 9});
    ck_assert(median.value == 5 && median.low == 2 && median.high == 8);
}

TEST(holm_steps_down) {
    double p[] = {0.04, 0.01, NAN, 0.03};
    ck_assert(hst_holm(p, 4, NULL));
    assert_close(p[0], 0.06, 1e-12);
    assert_close(p[1], 0.03, 1e-12);
}
