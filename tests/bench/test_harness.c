#include "base/cpu.h"
#include "bench/experiments/theory.h"
#include "bench/trials/first_match.h"
#include "generators/alphabet.h"
#include "matchers/matcher.h"
#include "tests/support/matchers.h"

#include <string.h>

static hst_arena arena;

static hst_workload workload_of(unsigned r, const double *chances, size_t m, uint64_t n) {
    const hst_alphabet alphabet = hst_alphabet_of_size(r);
    const hst_text_model *const model = test_own(
        hst_text_model_new((hst_bytes){alphabet.symbols, r}, chances, NULL), hst_text_model_free);
    return (hst_workload){.label = "test",
                          .random = hst_random_source_new(model, &arena, NULL),
                          .m = m,
                          .n = n,
                          .seed = 1};
}

static hst_first_match_tally run(hst_first_match_trials trials, hst_range range, unsigned threads) {
    hst_first_match_tally tally;
    memset(&tally, 0, sizeof tally);
    ck_assert(hst_run_first_match(&trials, range, threads, NULL, &tally, NULL));
    return tally;
}

TEST_EACH(lanes_give_the_real_matchers_tallies, HST_ISA_COUNT) {
    static const unsigned cells[][3] = {{2, 4, 18},    {4, 4, 18},   {10, 4, 18},
                                        {26, 2, 700},  {1, 3, 9},    {3, 5, 300},
                                        {255, 1, 200}, {256, 1, 99}, {2, 32, 90}};
    hst_isa_cap((hst_isa)row);
    for (size_t i = 0; i < 2 * HST_LENGTH(cells); i++) {
        hst_workload workload =
            workload_of(cells[i / 2][0], NULL, cells[i / 2][1], cells[i / 2][2]);
        workload.pattern = hst_bytes_of(i / 2 == 1 ? "ACAC" : "");
        const hst_range range = {(UINT64_C(233) << 32) - 500,
                                 1003}; /* past trial 10^12, with a carry */
        ck_assert(hst_runs_in_lanes(&(hst_first_match_trials){&workload, false, NULL}));
        const hst_first_match_tally lanes =
            run((hst_first_match_trials){&workload, i % 2 == 1, NULL}, range, 1);
        const hst_first_match_tally real =
            run((hst_first_match_trials){&workload, i % 2 == 1, matcher_named("naive")}, range, 1);
        ck_assert(lanes.windows.sum == real.windows.sum &&
                  lanes.windows.squares == real.windows.squares &&
                  lanes.comparisons == real.comparisons);
        ck_assert_mem_eq(lanes.bins, real.bins, sizeof lanes.bins);
    }
}

/* Judges trials at n = 18 against the exact model of `honest`. */
static hst_judgement judge(const hst_workload *honest, hst_first_match_trials trials,
                           uint64_t count) {
    hst_first_match_tally tally = run(trials, (hst_range){0, count}, 1);
    hst_theory theory;
    ck_assert(hst_theory_of(&theory, honest, (hst_theory_settings){.binned = true}, &arena, NULL));
    const hst_first_matches seen = {
        .windows = tally.windows, .found = tally.found, .bins = tally.bins + 1};
    const hst_validation result =
        hst_validate(&seen, &theory.geometric, &theory.exact, 0, 0.001 / HST_FIRST_MATCH_TESTS);
    return result.exact;
}

/* Each bound is four standard errors for 1000 seeds. */
TEST(z_is_standard_normal_over_many_seeds) {
    hst_workload workload = workload_of(2, NULL, 4, 18);
    double sum = 0;
    double squares = 0;
    double beyond = 0;
    for (workload.seed = 0; workload.seed < 1000; workload.seed++) {
        const double z = judge(&workload, (hst_first_match_trials){&workload, false, NULL}, 2000).z;
        sum += z;
        squares += z * z;
        beyond += fabs(z) > 1.96;
    }
    ck_assert_double_eq_tol(sum / 1000, 0, 4 / sqrt(1000));
    ck_assert_double_eq_tol(squares / 1000, 1, 4 * sqrt(2.0 / 1000));
    ck_assert_double_eq_tol(beyond / 1000, 0.05, 4 * sqrt(0.05 * 0.95 / 1000));
}

TEST(rare_matches_are_not_rejected_falsely) {
    hst_workload workload = workload_of(26, NULL, 4, 18);
    for (workload.seed = 0; workload.seed < 500; workload.seed++) {
        const hst_judgement result =
            judge(&workload, (hst_first_match_trials){&workload, false, NULL}, 1000);
        ck_assert(result.verdict == HST_INCONCLUSIVE && isfinite(result.z) &&
                  result.trials_needed > 3e5);
    }
}

TEST(a_biased_generator_is_caught) {
    const hst_workload honest = workload_of(2, NULL, 4, 18);
    const hst_workload biased = workload_of(2, (const double[]){0.44, 0.56}, 4, 18);
    ck_assert_int_eq(judge(&honest, (hst_first_match_trials){&biased, false, NULL}, 200000).verdict,
                     HST_REJECTED);
    ck_assert_int_eq(judge(&honest, (hst_first_match_trials){&honest, false, NULL}, 200000).verdict,
                     HST_AGREES);
}

extern const hst_algorithm hst_naive_counted;

static size_t search_with_a_window_more(const hst_query *query, const uint8_t *text, size_t n,
                                        const hst_sink *sink, hst_probe *probe) {
    hst_probe spare = {0};
    probe = probe != NULL ? probe : &spare;
    probe->counts.of[HST_WINDOWS]++;
    return hst_naive_counted.search(query, text, n, sink, probe);
}

static const hst_matcher *miscounting(void) {
    static const hst_algorithm algorithm = {.name = "faulty", .search = search_with_a_window_more};
    return test_own(
        hst_matcher_new("faulty", (hst_builds){&algorithm, &algorithm}, (hst_builds){0}, NULL),
        hst_matcher_release);
}

TEST(an_off_by_one_counter_is_caught) {
    const hst_workload workload = workload_of(2, NULL, 4, 18);
    ck_assert_int_eq(
        judge(&workload, (hst_first_match_trials){&workload, false, miscounting()}, 2000).verdict,
        HST_REJECTED);
}
