/* Bounds, intervals and verdicts, on laws whose probabilities can be summed exactly. */
#include "stats/verdict.h"
#include "tests/support/test.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

/* A trial costs `base`, and with some chance `jump` more. */
typedef struct rare_jump {
    double chance;
    uint64_t base, jump;
    unsigned trials;
} rare_jump;

static const rare_jump laws[] = {
    {.chance = 0.5, .base = 0, .jump = 1, .trials = 1000},
    {.chance = 0.01, .base = 10, .jump = 1000, .trials = 200},
    {.chance = 1e-4, .base = 100, .jump = 700, .trials = 200},
    {.chance = 1e-6, .base = 1, .jump = 1000000, .trials = 100},
    {.chance = 0.998, .base = 3, .jump = 997, .trials = 200},
    {.chance = 0.3, .base = 5, .jump = 2, .trials = 3},
};

static bool jump_log_mgf(void *context, size_t count, const double *theta, double *log_mgf) {
    const rare_jump *const law = context;
    for (size_t i = 0; i < count; i++) {
        const double tilt = theta[i] * (double)law->jump;
        log_mgf[i] = log1p(law->chance * expm1(tilt)) - law->chance * tilt;
    }
    return true;
}

static hst_tails tails_of(rare_jump law) {
    const double jump = (double)law.jump;
    hst_tails tails = {.mean = (double)law.base + law.chance * jump,
                       .variance = law.chance * (1 - law.chance) * jump * jump};
    hst_tails_learn(&tails, law.trials, jump_log_mgf, &law);
    return tails;
}

static hst_measured measured_with(rare_jump law, unsigned jumps, const hst_tails *exact) {
    hst_measured measured = {.exact = exact,
                             .unseen = {(double)law.base, (double)(law.base + law.jump)},
                             .most = HUGE_VAL};
    for (unsigned i = 0; i < law.trials; i++) {
        hst_tally_add(&measured.tally, law.base + (i < jumps ? law.jump : 0));
    }
    return measured;
}

static double chance_of(rare_jump law, unsigned jumps) {
    return gsl_ran_binomial_pdf(jumps, law.chance, law.trials);
}

TEST_EACH(a_tail_bound_is_never_below_the_true_tail, HST_LENGTH(laws)) {
    const rare_jump law = laws[row];
    const hst_tails tails = tails_of(law);
    for (unsigned jumps = 0; jumps <= law.trials; jumps++) {
        const double deviation = ((double)jumps / law.trials - law.chance) * (double)law.jump;
        const double truth = deviation > 0 ? gsl_cdf_binomial_Q(jumps - 1, law.chance, law.trials)
                                           : gsl_cdf_binomial_P(jumps, law.chance, law.trials);
        const double bound = hst_tail_chance(&tails, deviation > 0 ? HST_ABOVE : HST_BELOW,
                                             fabs(deviation), law.trials);
        REQUIRE(bound >= truth * (1 - 1e-9), "%u jumps: %g is below %g", jumps, bound, truth);
    }
}

TEST_EACH(a_true_mean_is_rejected_less_often_than_alpha, HST_LENGTH(laws)) {
    const rare_jump law = laws[row];
    const hst_tails tails = tails_of(law);
    const double alpha = 0.001;
    double by_model = 0;
    double by_guards = 0;
    for (unsigned jumps = 0; jumps <= law.trials; jumps++) {
        const hst_measured measured = measured_with(law, jumps, NULL);
        by_model += chance_of(law, jumps) *
                    (hst_test_mean(&measured.tally, &tails, alpha).verdict == HST_REJECTED);
        by_guards +=
            chance_of(law, jumps) *
            (hst_test_claimed_mean(&measured, HST_CLAIMED_EQUAL, tails.mean, alpha).verdict ==
             HST_REJECTED);
    }
    ck_assert_double_le(by_model, alpha);
    ck_assert_double_le(by_guards, alpha);
}

TEST(intervals_cover_however_rare_the_jump) {
    for (int step = 0; step < 60; step++) {
        const rare_jump law = {
            .chance = 0.5 * pow(0.85, step), .base = 7, .jump = 500, .trials = 200};
        const hst_tails tails = tails_of(law);
        double covered[2] = {0, 0};
        for (unsigned jumps = 0; jumps <= law.trials; jumps++) {
            for (size_t with_model = 0; with_model < 2; with_model++) {
                const hst_measured measured = measured_with(law, jumps, with_model ? &tails : NULL);
                const hst_estimate mean = hst_measured_mean(&measured);
                covered[with_model] +=
                    chance_of(law, jumps) * (mean.low <= tails.mean && tails.mean <= mean.high);
            }
        }
        REQUIRE(covered[0] >= 0.9 && covered[1] >= 0.9, "chance %g: %g, %g", law.chance, covered[0],
                covered[1]);
    }
}

TEST(in_many_trials_p_is_close_to_the_normal_tail) {
    const rare_jump coin = {.chance = 0.5, .jump = 1, .trials = 1000000};
    const hst_tails tails = tails_of(coin);
    const hst_measured measured = measured_with(coin, 501000, NULL);
    const hst_test test = hst_test_mean(&measured.tally, &tails, 0.001);
    assert_close(test.z, 2, 1e-9);
    assert_close(test.p, erfc(2 / sqrt(2)), 0.03);
}

TEST(a_loaded_coin_is_rejected_and_a_fair_one_agrees) {
    const hst_tails fair = tails_of(laws[0]);
    const hst_measured loaded = measured_with(laws[0], 570, NULL);
    const hst_measured usual = measured_with(laws[0], 520, NULL);
    ck_assert_int_eq(hst_test_mean(&loaded.tally, &fair, 0.001).verdict, HST_REJECTED);
    ck_assert_int_eq(hst_test_mean(&usual.tally, &fair, 0.001).verdict, HST_AGREES);
}

TEST(a_test_that_would_miss_a_large_error_is_inconclusive) {
    const hst_tails tails = tails_of(laws[1]);
    const hst_measured on_the_mean = measured_with(laws[1], 2, NULL);
    const hst_test test = hst_test_mean(&on_the_mean.tally, &tails, 0.001);
    ck_assert(test.z == 0 && test.verdict == HST_INCONCLUSIVE && test.trials_needed > 200);
}

TEST(a_constant_cost_allows_no_deviation) {
    const hst_tails constant = {.mean = 5};
    ck_assert_int_eq(hst_test_mean(&(hst_tally){2, 10, 50}, &constant, 0.001).verdict, HST_AGREES);
    ck_assert_int_eq(hst_test_mean(&(hst_tally){2, 11, 61}, &constant, 0.001).verdict,
                     HST_REJECTED);
}

TEST_EACH(a_bound_is_rejected_from_one_side_only, 2) {
    const hst_tails fair = tails_of(laws[0]);
    const hst_measured half = measured_with(laws[0], 500, row == 0 ? &fair : NULL);
    ck_assert_int_eq(hst_test_claimed_mean(&half, HST_CLAIMED_AT_MOST, 0.9, 0.001).verdict,
                     HST_AGREES);
    ck_assert_int_eq(hst_test_claimed_mean(&half, HST_CLAIMED_AT_LEAST, 0.9, 0.001).verdict,
                     HST_REJECTED);
    ck_assert_int_eq(hst_test_claimed_mean(&half, HST_CLAIMED_AT_MOST, 0.3, 0.001).verdict,
                     HST_REJECTED);
    ck_assert_int_eq(hst_test_claimed_mean(&half, HST_CLAIMED_AT_LEAST, 0.3, 0.001).verdict,
                     HST_AGREES);
}

TEST(a_share_agrees_only_with_enough_successes_to_show_a_large_error) {
    ck_assert_int_eq(
        hst_test_claimed_share(16, 1000000, HST_CLAIMED_EQUAL, 24e-6, 1 - 24e-6, 0.001).verdict,
        HST_INCONCLUSIVE);
    ck_assert_int_eq(
        hst_test_claimed_share(400, 1000000, HST_CLAIMED_EQUAL, 4e-4, 1 - 4e-4, 0.001).verdict,
        HST_AGREES);
    ck_assert_int_eq(
        hst_test_claimed_share(400, 1000000, HST_CLAIMED_EQUAL, 6e-4, 1 - 6e-4, 0.001).verdict,
        HST_REJECTED);
    ck_assert_int_eq(hst_test_claimed_share(100, 100, HST_CLAIMED_EQUAL, 1, 0, 0.001).verdict,
                     HST_AGREES);
    ck_assert_int_eq(hst_test_claimed_share(2, 1000, HST_CLAIMED_AT_MOST, 0.5, 0.5, 0.001).verdict,
                     HST_AGREES);
    ck_assert_int_eq(
        hst_test_claimed_share(16, 1000, HST_CLAIMED_AT_LEAST, 1e-6, 1 - 1e-6, 0.001).verdict,
        HST_AGREES);
    ck_assert_int_eq(
        hst_test_claimed_share(0, 1000, HST_CLAIMED_AT_LEAST, 1e-6, 1 - 1e-6, 0.001).verdict,
        HST_INCONCLUSIVE);
}
