#include "base/buffer.h"
#include "models/binomial.h"
#include "models/cost/chain.h"
#include "models/first_match.h"
#include "tests/support/matchers.h"
#include "tests/support/program.h"

#include <stdlib.h>
#include <string.h>

static const char *const modelled[] = {"naive",
                                       "kmp",
                                       "kmp-strong",
                                       "z",
                                       "automaton",
                                       "horspool",
                                       "sunday",
                                       "bm-badchar",
                                       "boyer-moore",
                                       "bndm",
                                       "bom",
                                       "shift-or",
                                       "two-way",
                                       "hash-chain",
                                       "hash-chain:q=3",
                                       "rabin-karp",
                                       "rabin-karp:mod=5"};

TEST(means_and_variances_equal_the_reference) {
    const hst_table *const table = read_table(source_path("tests/data/expected_cost.csv"));
    const char *const text = read_file(source_path("tests/data/expected_cost.csv"));
    ck_assert_uint_eq(hst_table_rows(table), 36);
    const char *line = text;
    for (size_t i = 0; i < hst_table_rows(table); i++) {
        line = strchr(line, '\n') + 1;
        const char *const symbols = strchr(line, ',') + 1;
        const hst_table *const result =
            HAYSTAT_CSV("cost", "-a", cell_text(table, i, "matcher"), "--symbols",
                        test_format("%.*s", (int)strcspn(symbols, ","), symbols), "--probs",
                        cell_text(table, i, "probs"), "--pattern", cell_text(table, i, "pattern"),
                        "-n", cell_text(table, i, "n"), "--mode", cell_text(table, i, "mode"));
        assert_close(cell_real(result, 0, "mean"), cell_real(table, i, "mean"), 1e-10);
        assert_close(cell_real(result, 0, "variance"), cell_real(table, i, "variance"), 1e-10);
    }
}

static void moments_of(const double *probability, size_t size, double *mean, double *variance) {
    *mean = *variance = 0;
    for (size_t i = 0; i < size; i++) {
        *mean += (double)i * probability[i];
    }
    for (size_t i = 0; i < size; i++) {
        *variance += ((double)i - *mean) * ((double)i - *mean) * probability[i];
    }
}

/* The bound is true, and within rounding of the value. */
static void check_mgf(const hst_cost_model *model, const char *pattern, const double *right,
                      size_t size, double scale) {
    const double theta[] = {-scale, -scale / 100, 0, scale / 100, scale};
    double bound[HST_LENGTH(theta)];
    ck_assert(hst_cost_log_mgf(model, hst_bytes_of(pattern), HST_LENGTH(theta), theta, bound,
                               &(hst_budget){1e9}, NULL));
    for (size_t k = 0; k < HST_LENGTH(theta); k++) {
        long double sum = 0;
        for (size_t i = 0; i < size; i++) {
            sum += right[i] > 0 ? right[i] * expl(theta[k] * (long double)i) : 0;
        }
        const double excess = bound[k] - (double)logl(sum);
        REQUIRE(excess > -1e-13 && excess < 1e-10, "theta %g: %g too high", theta[k], excess);
    }
}

/* Holds the moments against the distribution, and that against `right` if there is one. */
static void check_model(const hst_cost_model *model, const char *pattern, const double *right) {
    hst_cost cost;
    hst_distribution sum = {0};
    hst_budget budget = {1e11};
    ck_assert(hst_cost_of(model, hst_bytes_of(pattern), false, &budget, &cost, NULL));
    ck_assert(hst_cost_distribution(model, hst_bytes_of(pattern), 1, &budget, &sum, NULL));
    double mean = 0;
    double variance = 0;
    moments_of(sum.probability, sum.size, &mean, &variance);
    assert_close(cost.mean, mean, 1e-10);
    assert_close(cost.variance + 1e-3, variance + 1e-3, 1e-9);
    for (size_t i = 0; right != NULL && i < 128; i++) {
        assert_close(i < sum.size ? sum.probability[i] : 0, right[i], 1e-10);
    }
    if (right != NULL) {
        check_mgf(model, pattern, right, 128, 2);
    } else if (strlen(pattern) < 8) {
        check_mgf(model, pattern, sum.probability, sum.size, 1 / sqrt(1 + variance));
    }
    free(sum.probability);
}

static void check_by_enumeration(hst_cost_model model, const char *pattern) {
    double right[2][HST_MATCHES + 1][128] = {{{0}}};
    hst_searcher *const searcher = hst_prepare(model.matcher, pattern, strlen(pattern), NULL);
    for (size_t number = 0; number < (size_t)pow(model.text->r, (double)model.n); number++) {
        uint8_t text[16];
        spell(number, "abc", model.text->r, text, model.n);
        const double p = (double)hst_string_probability(model.text, (hst_bytes){text, model.n});
        for (hst_mode mode = HST_MODE_FIRST; mode <= HST_MODE_ALL; mode++) {
            const hst_counts counts = hst_search_counted(searcher, text, model.n, mode);
            for (size_t c = 0; c < HST_COUNTERS; c++) {
                right[mode][c][counts.of[c]] += p;
            }
            right[mode][HST_MATCHES][counts.matches] += p;
        }
    }
    hst_searcher_free(searcher);
    for (model.mode = HST_MODE_FIRST; model.mode <= HST_MODE_ALL; model.mode++) {
        for (model.counter = HST_WINDOWS; model.counter <= HST_MATCHES; model.counter++) {
            if (hst_cost_covers(model.matcher, model.counter, NULL)) {
                check_model(&model, pattern, right[model.mode][model.counter]);
            }
        }
    }
}

static const hst_text_model *fitted(const char *text, unsigned order) {
    const hst_bytes record = hst_bytes_of(text);
    return test_own(hst_text_model_fit(&record, 1, order, NULL), hst_text_model_free);
}

TEST_EACH(the_engine_equals_enumeration_through_the_real_matcher, HST_LENGTH(modelled)) {
    static const char *const patterns[] = {"a",    "aa",   "ab",    "aab",    "aba",
                                           "abab", "baaa", "aabaa", "abbabab"};
    const hst_cost_model models[] = {{.text = fitted("a", 0), .n = 9},
                                     {.text = fitted("aab", 0), .n = 11},
                                     {.text = fitted("aabbbcc", 0), .n = 7},
                                     {.text = fitted("aabcbbacabcca", 1), .n = 7},
                                     {.text = fitted("aaaabbbbababbaabaab", 3), .n = 10}};
    for (size_t i = 0; i < HST_LENGTH(models) * HST_LENGTH(patterns); i++) {
        hst_cost_model model = models[i / HST_LENGTH(patterns)];
        model.matcher = matcher_named(modelled[row]);
        check_by_enumeration(model, patterns[i % HST_LENGTH(patterns)]);
    }
}

/* The distribution is run to the end of the text, with neither the closed form nor registers. */
TEST_EACH(the_closed_form_and_registers_change_nothing, HST_LENGTH(modelled)) {
    for (hst_mode mode = HST_MODE_FIRST; mode <= HST_MODE_ALL; mode++) {
        check_model(&(hst_cost_model){.matcher = matcher_named(modelled[row]),
                                      .counter = HST_READS,
                                      .mode = mode,
                                      .text = fitted("ACGT", 0),
                                      .n = 600},
                    "GAATC", NULL);
    }
    check_model(&(hst_cost_model){.matcher = matcher_named("sunday"),
                                  .counter = HST_READS,
                                  .mode = row % 2 == 0 ? HST_MODE_ALL : HST_MODE_FIRST,
                                  .text = fitted("ab", 0),
                                  .n = 16 + row},
                "ababaababbabaab", NULL);
}

/* The matches of one symbol are binomial. */
TEST(the_mgf_of_a_long_text_takes_little_work) {
    const hst_cost_model model = {
        .counter = HST_MATCHES, .mode = HST_MODE_ALL, .text = fitted("aaab", 0), .n = 1000000000};
    const double theta[] = {-3, -1e-4, 1e-4, 3};
    double bound[HST_LENGTH(theta)];
    ck_assert(hst_cost_log_mgf(&model, hst_bytes_of("b"), HST_LENGTH(theta), theta, bound,
                               &(hst_budget){1e6}, NULL));
    for (size_t k = 0; k < HST_LENGTH(theta); k++) {
        const double right = 1e9 * log1p(expm1(theta[k]) / 4);
        ck_assert_double_ge(bound[k], right);
        ck_assert_double_le(bound[k], right + 1e-5);
    }
}

TEST(the_mgf_bound_stays_true_when_the_budget_is_short) {
    const double sticky[] = {0.999, 0.001, 0.01, 0.99};
    const hst_cost_model model = {
        .matcher = matcher_named("naive"),
        .counter = HST_COMPARISONS,
        .mode = HST_MODE_ALL,
        .text = test_own(hst_text_model_markov(hst_bytes_of("ab"), 1, sticky, NULL),
                         hst_text_model_free),
        .n = 100000};
    const double theta[] = {-1e-3, 1e-3};
    double tight[2];
    double loose[2];
    ck_assert(
        hst_cost_log_mgf(&model, hst_bytes_of("bbbb"), 2, theta, tight, &(hst_budget){1e9}, NULL));
    ck_assert(
        hst_cost_log_mgf(&model, hst_bytes_of("bbbb"), 2, theta, loose, &(hst_budget){5e4}, NULL));
    ck_assert_double_gt(loose[0], tight[0] + 0.01);
    ck_assert_double_gt(loose[1], tight[1] + 0.01);
}

TEST(a_condensed_chain_has_the_same_moments) {
    static const char pattern[] = "GAATTCAGCTTACGGACATC";
    for (hst_mode mode = HST_MODE_FIRST; mode <= HST_MODE_ALL; mode++) {
        const hst_cost_model model = {.matcher = matcher_named("bndm"),
                                      .counter = HST_READS,
                                      .mode = mode,
                                      .text = fitted("ACGT", 0),
                                      .n = 300};
        hst_arena arena = {0};
        const hst_chain *const chain = hst_chain_build(
            &model, hst_bytes_of(pattern), HST_FOR_MOMENTS, &(hst_budget){1e9}, &arena, NULL);
        ck_assert_uint_lt(hst_chain_condense(chain, &arena)->count, chain->count);
        hst_arena_free(&arena);
        check_model(&model, pattern, NULL);
    }
}

static hst_cost cost_of(hst_cost_model model, const char *pattern, double work) {
    hst_cost cost;
    hst_error error = {0};
    REQUIRE(hst_cost_of(&model, hst_bytes_of(pattern), true, &(hst_budget){work}, &cost, &error),
            "%s", error.message);
    return cost;
}

TEST(a_constant_cost_has_no_variance_at_all) {
    const char *const pattern = "abcabcabcabcabcabcabcabcabcabc";
    const hst_text_model *const text = fitted("abbccccccc", 0);
    static const uint64_t lengths[] = {30, 50, 1000, 1000000000000};
    for (size_t i = 0; i < HST_LENGTH(lengths); i++) {
        const uint64_t n = lengths[i];
        const hst_cost reads = cost_of((hst_cost_model){.matcher = matcher_named("automaton"),
                                                        .counter = HST_READS,
                                                        .mode = HST_MODE_ALL,
                                                        .text = text,
                                                        .n = n},
                                       pattern, 1e8);
        const hst_cost windows = cost_of((hst_cost_model){.matcher = matcher_named("naive"),
                                                          .counter = HST_WINDOWS,
                                                          .mode = HST_MODE_ALL,
                                                          .text = text,
                                                          .n = n},
                                         pattern, 1e8);
        ck_assert(reads.variance == 0 && reads.mean == (double)n && reads.rate == 1);
        ck_assert(windows.variance == 0 && windows.mean == (double)(n - 29));
    }
}

/* Of 31 symbols one is spared if the first window matches, which is very rare but not never. */
TEST(a_nearly_constant_cost_keeps_its_tiny_variance) {
    const hst_cost cost = cost_of((hst_cost_model){.matcher = matcher_named("automaton"),
                                                   .counter = HST_READS,
                                                   .mode = HST_MODE_FIRST,
                                                   .text = fitted("abc", 0),
                                                   .n = 31},
                                  "abcabcabcabcabcabcabcabcabcabc", 1e8);
    assert_close(cost.variance, pow(3, -30), 1e-9);
}

/* The distribution is carried through every symbol, and knows nothing of the solver. */
TEST_EACH(the_solver_equals_the_distribution, 4) {
    static const char *const matchers[] = {"bom", "horspool", "kmp", "rabin-karp"};
    const hst_cost_model model = {.matcher = matcher_named(matchers[row]),
                                  .counter = HST_READS,
                                  .mode = HST_MODE_ALL,
                                  .text = fitted("aabcbbacabcca", row % 2),
                                  .n = 4000};
    hst_arena arena = {0};
    const hst_cost solved =
        hst_chain_long_run(hst_chain_build(&model, hst_bytes_of("aba"), HST_FOR_MOMENTS,
                                           &(hst_budget){1e9}, &arena, NULL),
                           model.n, &(hst_budget){1e9});
    hst_arena_free(&arena);
    hst_distribution law = {0};
    ck_assert(
        hst_cost_distribution(&model, hst_bytes_of("aba"), 1, &(hst_budget){1e10}, &law, NULL));
    double mean = 0;
    double variance = 0;
    moments_of(law.probability, law.size, &mean, &variance);
    free(law.probability);
    assert_close(solved.mean, mean, 1e-11);
    assert_close(solved.variance, variance, 1e-10);
}

/* The text is too short to settle in, so the rate is the solver's. */
TEST(the_rate_of_a_rare_cost_keeps_its_digits) {
    const char *const pattern = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa";
    const hst_cost cost = cost_of((hst_cost_model){.matcher = NULL,
                                                   .counter = HST_MATCHES,
                                                   .mode = HST_MODE_ALL,
                                                   .text = fitted("ab", 0),
                                                   .n = 100},
                                  pattern, 1e8);
    assert_close(cost.rate / ldexp(1, -60), 1, 1e-12);
}

TEST(the_solver_gives_no_moments_while_the_start_is_remembered) {
    const double sticky[] = {1 - 1e-4, 1e-4, 1e-4, 1 - 1e-4};
    const hst_text_model *const texts[] = {
        fitted("ACGT", 0),
        test_own(hst_text_model_markov(hst_bytes_of("AC"), 1, sticky, NULL), hst_text_model_free)};
    for (size_t i = 0; i < HST_LENGTH(texts); i++) {
        const hst_cost_model model = {.matcher = matcher_named("bndm"),
                                      .counter = HST_READS,
                                      .mode = HST_MODE_ALL,
                                      .text = texts[i],
                                      .n = 9000};
        hst_arena arena = {0};
        const hst_chain *const chain =
            hst_chain_build(&model, hst_bytes_of("GAATTCAGCTTACGGACATC"), HST_FOR_MOMENTS,
                            &(hst_budget){1e9}, &arena, NULL);
        ck_assert(isnan(hst_chain_long_run(chain, model.n, &(hst_budget){1e9}).mean));
        hst_arena_free(&arena);
    }
}

/* Such a text starts in its long-run state, and yet never forgets how it began. */
TEST(a_text_that_repeats_for_ever_has_the_right_variance) {
    for (uint64_t n = 2000; n < 2003; n++) {
        check_model(&(hst_cost_model){.matcher = matcher_named("naive"),
                                      .counter = HST_COMPARISONS,
                                      .mode = HST_MODE_ALL,
                                      .text = fitted("abc", 2),
                                      .n = n},
                    "aaaaaaaa", NULL);
    }
}

/* The figures are from carrying the moments through 40,000 symbols, which takes ten times this. */
TEST(a_chain_that_settles_slowly_takes_little_work) {
    const hst_cost cost = cost_of((hst_cost_model){.matcher = matcher_named("bom"),
                                                   .counter = HST_READS,
                                                   .mode = HST_MODE_ALL,
                                                   .text = fitted("ACGT", 0),
                                                   .n = 1000000},
                                  "GAATTCAGCTTACGGACATCAGACTTGACCAG", 4e8);
    assert_close(cost.mean, 125134.787370003, 1e-12);
    assert_close(cost.variance, 48092.500764727, 1e-11);
}

TEST(misjudging_very_unlikely_windows_changes_no_digit) {
    const char *const pattern = "the quick brown fox jumps";
    const hst_cost_model model = {.matcher = matcher_named("horspool"),
                                  .counter = HST_COMPARISONS,
                                  .mode = HST_MODE_ALL,
                                  .text = fitted("abcdefghijklmnopqrstuvwxyz 0123456789", 0),
                                  .n = 1000000};
    hst_cost costs[2];
    size_t states[2];
    for (hst_chain_use use = HST_FOR_EVERY_TEXT; use <= HST_FOR_DISTRIBUTION; use++) {
        hst_arena arena = {0};
        const hst_chain *const chain =
            hst_chain_build(&model, hst_bytes_of(pattern), use, &(hst_budget){1e9}, &arena, NULL);
        states[use] = chain->count;
        costs[use] = hst_chain_long_run(chain, model.n, &(hst_budget){1e9});
        hst_arena_free(&arena);
    }
    ck_assert_uint_lt(states[HST_FOR_DISTRIBUTION], states[HST_FOR_EVERY_TEXT] / 2);
    assert_close(costs[HST_FOR_DISTRIBUTION].mean, costs[HST_FOR_EVERY_TEXT].mean, 1e-14);
    assert_close(costs[HST_FOR_DISTRIBUTION].variance, costs[HST_FOR_EVERY_TEXT].variance, 1e-13);
}

/* The patterns are made of the likelier symbols, whose windows are the longest followed. */
TEST_EACH(a_rough_mean_is_less_work_and_lies_within_its_doubt, 12) {
    static const char *const matchers[] = {"horspool", "boyer-moore", "bndm", "bom"};
    const hst_bytes pattern = hst_bytes_of("AACAGAATACAAGCAAATCACAAGAAC");
    hst_cost_model model = {.matcher = matcher_named(matchers[row % 4]),
                            .counter = HST_READS,
                            .mode = HST_MODE_ALL,
                            .text = row < 4   ? fitted("ACGT", 0)
                                    : row < 8 ? fitted("AAACCGT", 0)
                                              : fitted("AACAGATCCGCTGGTTA", 1),
                            .n = 1000};
    hst_cost costs[2];
    hst_budget budgets[2] = {{1e10}, {1e10}};
    for (size_t k = 0; k < 2; k++) {
        model.rough = k == 1;
        ck_assert(hst_cost_of(&model, pattern, false, &budgets[k], &costs[k], NULL));
    }
    ck_assert(costs[0].doubt == 0 && costs[1].doubt > 0 && costs[1].doubt <= 2e-3);
    assert_close(costs[1].mean, costs[0].mean, costs[1].doubt);
    ck_assert_double_gt(budgets[1].left, budgets[0].left);
}

TEST_EACH(hopeless_work_is_refused_before_much_is_spent, 2) {
    const hst_cost_model model = {.matcher = matcher_named("kmp"),
                                  .counter = HST_COMPARISONS,
                                  .mode = (hst_mode)row,
                                  .text = fitted("ACGT", 0),
                                  .n = 100000000};
    hst_budget budget = {1e9};
    hst_distribution law = {0};
    hst_error error;
    ck_assert(
        !hst_cost_distribution(&model, hst_bytes_of("GAATTCAGCTTA"), 1, &budget, &law, &error));
    free(law.probability);
    ck_assert_int_eq(error.status, HST_LIMIT);
    ck_assert_double_gt(budget.left, 8e8);
}

/* Two-way cuts the pattern by the order of its symbols. */
TEST(patterns_are_folded_by_renaming_only_where_that_keeps_the_cost) {
    hst_cost_model model = {.matcher = matcher_named("kmp"),
                            .counter = HST_READS,
                            .mode = HST_MODE_ALL,
                            .text = fitted("abc", 0),
                            .n = 10};
    hst_arena arena = {0};
    hst_patterns patterns;
    ck_assert(hst_cost_patterns(&model, 3, 100, &patterns, &arena, NULL));
    ck_assert_uint_eq(patterns.count, 5);
    model.matcher = matcher_named("two-way");
    ck_assert(hst_cost_patterns(&model, 3, 100, &patterns, &arena, NULL));
    ck_assert_uint_eq(patterns.count, 27);
    hst_arena_free(&arena);
}

TEST_EACH(the_matches_in_a_genome_take_log_n_products, 2) {
    const hst_cost_model model = {.counter = HST_MATCHES,
                                  .mode = HST_MODE_ALL,
                                  .text = fitted("AAACAGATCCGCTGGTTTAT", (unsigned)row),
                                  .n = 3000000001};
    const char *const pattern = "AACGTTGCAACGTTGC";
    hst_distribution law = {0};
    ck_assert(
        hst_cost_distribution(&model, hst_bytes_of(pattern), 1, &(hst_budget){2e9}, &law, NULL));
    double mean = 0;
    double variance = 0;
    moments_of(law.probability, law.size, &mean, &variance);
    free(law.probability);
    const hst_cost cost = cost_of(model, pattern, 1e8);
    assert_close(mean, cost.mean, 1e-11);
    assert_close(variance, cost.variance, 1e-10);
}

/* The matches of one symbol are binomial. */
TEST(doubling_keeps_the_digits_of_the_tails) {
    const hst_cost_model model = {
        .counter = HST_MATCHES, .mode = HST_MODE_ALL, .text = fitted("aaaaaab", 0), .n = 100003};
    hst_distribution law = {0};
    hst_distribution binomial = {0};
    ck_assert(hst_cost_distribution(&model, hst_bytes_of("b"), 1, &(hst_budget){1e7}, &law, NULL));
    ck_assert(hst_binomial_law(model.n, 1.0L / 7, &binomial, NULL));
    for (size_t k = 0; k < binomial.size; k++) {
        const double found = k < law.size ? law.probability[k] : 0;
        REQUIRE(fabs(found - binomial.probability[k]) <= 1e-10 * found + 1e-21, "%zu", k);
    }
    free(law.probability);
    free(binomial.probability);
}

TEST(naive_has_its_closed_form_at_large_n) {
    const hst_table *const table =
        HAYSTAT_CSV("cost", "-a", "naive", "--pattern", "GAATTC", "-n", "1e12");
    assert_close(cell_real(table, 0, "mean"), (1e12 - 5) * (1 - pow(4, -6)) / 0.75, 1e-12);
    assert_close(cell_real(table, 0, "rate"), (1 - pow(4, -6)) / 0.75, 1e-12);
}

TEST_EACH(the_first_match_is_naives_windows_in_mode_first, 3) {
    const hst_text_model *const text = fitted("aaaabbbbababbaabaab", (unsigned)row);
    hst_law law = {0};
    hst_cost cost;
    ck_assert(
        hst_exact_law(&(hst_search_model){text, (const uint8_t *)"abaabaab", 8, 700}, &law, NULL));
    ck_assert(hst_cost_of(&(hst_cost_model){.matcher = matcher_named("naive"),
                                            .counter = HST_WINDOWS,
                                            .mode = HST_MODE_FIRST,
                                            .text = text,
                                            .n = 700},
                          hst_bytes_of("abaabaab"), false, &(hst_budget){1e9}, &cost, NULL));
    assert_close(law.moments.windows, cost.mean, 1e-10);
    assert_close(law.moments.found, cost.found, 1e-10);
    assert_close(law.moments.windows_sd, sqrt(cost.variance), 1e-10);
}

TEST(what_is_out_of_reach_is_refused_by_name) {
    const outcome result = HAYSTAT("cost", "-a", "horspool", "-r", "26", "-m", "2000", "-n", "1e6");
    assert_refused(result, "limit");
    assert_refused(result, "haystat count");
    assert_refused(HAYSTAT("cost", "-a", "memmem"), "no exact cost model");
}
