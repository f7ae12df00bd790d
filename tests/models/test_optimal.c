#include "base/buffer.h"
#include "models/optimal.h"
#include "results/columns.h"
#include "tests/support/matchers.h"
#include "tests/support/program.h"

#include <stdlib.h>
#include <string.h>

TEST(the_optimal_rate_equals_the_reference) {
    const hst_table *const table = read_table(source_path("tests/data/optimal_rate.csv"));
    ck_assert_uint_eq(hst_table_rows(table), 11);
    for (size_t i = 0; i < hst_table_rows(table); i++) {
        const char *const symbols = hst_table_text(table, i, hst_table_find(table, "symbols"));
        const char *const probs = hst_table_text(table, i, hst_table_find(table, "probs"));
        const char *const pattern = hst_table_text(table, i, &hst_col_pattern);
        const hst_table *const result =
            probs[0] != '\0'
                ? HAYSTAT_CSV("cost", "-a", "optimal", "--symbols", symbols, "--pattern", pattern,
                              "--probs", probs)
                : HAYSTAT_CSV("cost", "-a", "optimal", "--symbols", symbols, "--pattern", pattern);
        ck_assert_double_eq_tol(hst_table_real(result, 0, &hst_col_rate),
                                hst_table_real(table, i, &hst_col_rate), 0.51e-8);
        ck_assert_str_eq(hst_table_text(result, 0, &hst_col_mean), "");
    }
}

/* Whether the pattern, moved on by `shift`, agrees with the text at the positions in `seen`. */
static bool agrees(hst_bytes pattern, const uint8_t *window, uint32_t seen, size_t shift) {
    for (size_t j = shift; j < pattern.size; j++) {
        if ((seen >> j & 1) != 0 && window[j] != pattern.data[j - shift]) {
            return false;
        }
    }
    return true;
}

/* Searches as the strategy says, and shares no code with the solver. */
static hst_counts follow(const uint8_t *strategy, hst_bytes pattern, hst_bytes text) {
    const uint32_t whole = (1U << pattern.size) - 1;
    hst_counts counts = {0};
    uint32_t seen = 0;
    for (size_t i = 0; i + pattern.size <= text.size;) {
        seen |= 1U << strategy[seen];
        counts.of[HST_READS]++;
        const bool match = seen == whole && agrees(pattern, text.data + i, seen, 0);
        size_t shift = match;
        while (!agrees(pattern, text.data + i, seen, shift)) {
            shift++;
        }
        counts.matches += match;
        seen >>= shift;
        i += shift;
    }
    return counts;
}

/* The mean of 20 runs is held against the rate, within 5 of its standard errors. The same runs
 * must reject a rate that is 1 % off. */
TEST_EACH(the_optimal_strategy_finds_every_match_at_its_rate, 3) {
    enum { RUNS = 20, LENGTH = 100000 };
    static const char *const patterns[] = {"GAATTC", "abaababa", "abbbabbbab"};
    static const char *const urns[] = {"ACGT", "ab", "abbb"};
    const hst_bytes pattern = hst_bytes_of(patterns[row]);
    const hst_bytes urn = hst_bytes_of(urns[row]);
    const hst_text_model *const model =
        test_own(hst_text_model_fit(&urn, 1, 0, NULL), hst_text_model_free);
    uint8_t *const strategy = test_own(malloc((size_t)1 << pattern.size), free);
    uint8_t *const text = test_own(malloc(LENGTH), free);
    hst_searcher *const naive =
        hst_prepare(matcher_named("naive"), pattern.data, pattern.size, NULL);
    double rate = 0;
    ck_assert(hst_optimal_strategy(model, pattern, &(hst_budget){1e9}, &rate, strategy, NULL));
    uint64_t random = 1;
    double sum = 0;
    double squares = 0;
    for (size_t run = 0; run < RUNS; run++) {
        for (size_t i = 0; i < LENGTH; i++) {
            text[i] = urn.data[random_below(&random, urn.size)];
        }
        const hst_counts counts = follow(strategy, pattern, (hst_bytes){text, LENGTH});
        ck_assert_uint_eq(counts.matches, hst_count(naive, text, LENGTH));
        const double measured = (double)counts.of[HST_READS] / LENGTH;
        sum += measured;
        squares += measured * measured;
    }
    hst_searcher_free(naive);
    const double error = sqrt((squares - sum * sum / RUNS) / (RUNS - 1) / RUNS);
    ck_assert_double_lt(fabs(sum / RUNS - rate), 5 * error);
    ck_assert_double_gt(fabs(sum / RUNS - 1.01 * rate), 5 * error);
}

TEST(no_matcher_that_stays_in_its_window_reads_less_than_optimal) {
    const hst_table *const table =
        HAYSTAT_CSV("cost", "-a", "optimal,all", "--exclude", "sunday,bm-badchar", "--pattern",
                    "GATTACA", "--counter", "reads");
    ck_assert_uint_eq(hst_table_rows(table), 14);
    for (size_t i = 1; i < hst_table_rows(table); i++) {
        ck_assert_double_gt(hst_table_real(table, i, &hst_col_rate),
                            hst_table_real(table, 0, &hst_col_rate));
    }
}

TEST(what_optimal_does_not_cover_is_refused) {
    assert_refused(HAYSTAT("cost", "-a", "optimal", "-m", "4,23"), "limit of 22");
    assert_refused(HAYSTAT("cost", "-a", "optimal", "--mode", "first"), "mode all");
    assert_refused(HAYSTAT("cost", "-a", "optimal", "--counter", "windows"), "only reads");
    assert_refused(HAYSTAT("cost", "-a", "optimal", "--extremes"), "only a rate");
    assert_refused(HAYSTAT("count", "-a", "optimal"), "haystat cost");
    const hst_bytes ring = hst_bytes_of("aabab");
    hst_error error;
    double rate = 0;
    ck_assert(
        !hst_optimal_rate(test_own(hst_text_model_fit(&ring, 1, 1, NULL), hst_text_model_free),
                          "ab", 2, &rate, &error));
    assert_contains(error.message, "Markov");
}
