#include "bench/claims/formula.h"
#include "models/first_match.h"
#include "tests/support/test.h"

#include <string.h>

static double value_at(const char *text, uint64_t r, uint64_t m, uint64_t n) {
    hst_claim claim;
    hst_error error;
    REQUIRE(hst_claim_parse(text, &claim, &error), "%s", error.message);
    return hst_formula_value(&claim.formula,
                             &(hst_variables){.r = r, .m = m, .n = n, .odds = r, .repeats = m});
}

static double value_of(const char *formula) {
    return value_at(test_format("reads = %s", formula), 2, 4, 18);
}

TEST(operators_bind_as_in_print) {
    static const struct {
        const char *formula;
        double value;
    } cases[] = {
        {"1 + 2 * 3 - 4", 3},
        {"8 / 4 / 2 - 3 - 2", -4},
        {"2^3^2", 512},
        {"-3^2 + (-3)^2 + (-2)^3", -8},
        {"r^-m * 2", 0.125},
        {"2**-1 - -1 + +1", 2.5},
        {"2m + r^m (1 - q) [n - N + W] {p}", 8.9375},
        {"W (1 - r^-m) / (1 - 1/r)", 28.125},
        {"1_000 + .5e1 + 25E-2 + 1.", 1006.25},
        {"3\u00A0\u00D7 (5 \u2212 1) \u00F7 2", 6},
        {"min(m, n, 7) + MAX(r, 3) + abs(-1) + pow(r, 3) + sqrt(16)", 20},
        {"log(e) + ln(exp(2)) + log2(8) + log10(1e4) + log1p(expm1(5))", 15},
        {"floor(pi) + ceil(pi) + floor(-0.5)", 6},
        {"floor(log(27) / log(3)) + 10 ceil(log(27) / log(3))", 33},
        {"floor(1 - 1e-9000) + ceil(1e-9000)", 1},
        {"0.1 * 3 - 0.3", 0},
        {"(0.1 * 3 - 0.3)^2 + abs(0.1 * 3 - 0.3)", 0},
        {"r^2000 / r^1999 + 2^-9999", 2},
    };
    for (size_t i = 0; i < HST_LENGTH(cases); i++) {
        assert_close(value_of(cases[i].formula), cases[i].value, 1e-15);
    }
}

TEST(what_has_no_value_gets_none) {
    static const char *const formulas[] = {"1 / (r - 2)", "0 * (1 / 0)",        "min(1 / 0, 3)",
                                           "log(0)",      "sqrt(-1)",           "(-8)^0.5",
                                           "0^-1",        "1 / (0.1 * 3 - 0.3)"};
    for (size_t i = 0; i < HST_LENGTH(formulas); i++) {
        ck_assert_msg(isnan(value_of(formulas[i])), "%s", formulas[i]);
    }
    ck_assert(value_of("9^9^9^9") == HUGE_VAL);
}

/* The library gets the same numbers another way, by log1p and expm1 in long double. */
TEST(the_classic_formula_keeps_its_digits_for_any_r_m_and_n) {
    static const unsigned sizes[] = {1, 2, 3, 26, 255, 256};
    static const uint64_t lengths[] = {1, 4, 12, 20, 59, 4096, 1 << 24};
    static const uint64_t spares[] = {0, 14, 1000000, UINT64_C(999999999000000000)};
    uint8_t symbols[256];
    for (size_t i = 0; i < sizeof symbols; i++) {
        symbols[i] = (uint8_t)i;
    }
    for (size_t i = 0; i < HST_LENGTH(sizes) * HST_LENGTH(lengths) * HST_LENGTH(spares); i++) {
        const unsigned r = sizes[i % HST_LENGTH(sizes)];
        const uint64_t m = lengths[i / HST_LENGTH(sizes) % HST_LENGTH(lengths)];
        const uint64_t n = m + spares[i / HST_LENGTH(sizes) / HST_LENGTH(lengths)];
        const hst_search_model search = {
            .text = test_own(hst_text_model_new((hst_bytes){symbols, r}, NULL, NULL),
                             hst_text_model_free),
            .m = m,
            .n = n};
        hst_law law = {0};
        ck_assert(hst_geometric_law(&search, &law, NULL));
        const double mean = law.moments.windows;
        assert_close(value_at("E[X] = r^m (1 - q^W)", r, m, n), mean, 1e-13);
        assert_close(value_at("windows = (1 - (1 - (1/r)^m)^(N - m + 1)) / p", r, m, n), mean,
                     1e-13);
        assert_close(value_at("P(found) = 1 - q^W", r, m, n), law.moments.found, 1e-13);
    }
}

/* W - W (W - 1) p / 2 + ...: its second term is lost to any fixed precision below 32,768 bits. */
TEST(deeper_cancellation_gets_more_bits) {
    assert_close(value_at("windows = (W - r^m (1 - q^W)) / p", 256, 4096, 4195), 4950, 1e-15);
    ck_assert(isnan(value_at("windows = (r^m + 1) - r^m", 255, 1 << 24, 1 << 24)));
}

TEST(a_claim_has_a_quantity_and_a_relation) {
    hst_claim claim;
    ck_assert(hst_claim_parse(" Comparisons<=1", &claim, NULL));
    ck_assert(claim.quantity == HST_QUANTITY_COMPARISONS && claim.relation == HST_CLAIMED_AT_MOST);
    ck_assert(hst_claim_parse("matches \u2265 1", &claim, NULL));
    ck_assert(claim.quantity == HST_QUANTITY_MATCHES && claim.relation == HST_CLAIMED_AT_LEAST);
    ck_assert(hst_claim_parse("P(found) == 1", &claim, NULL));
    ck_assert(claim.quantity == HST_QUANTITY_FOUND && claim.relation == HST_CLAIMED_EQUAL);
}

TEST(a_mistake_is_shown_with_a_caret) {
    static const struct {
        const char *claim, *cause;
        int column;
    } cases[] = {
        {"", "starts with a quantity", 0},
        {"fond = 1", "did you mean 'found'", 0},
        {"found < 1", "=, <= or >=", 6},
        {"found = 1 +", "is missing", 11},
        {"found = 2 * (1 - q^W", "never closed", 12},
        {"found = 1)", "never opened", 9},
        {"found = [1)", "needs a ]", 10},
        {"found = 1 \u2212 q^w", "did you mean 'W'", 14},
        {"found = mn", "a * or a space", 8},
        {"found = sqr(2)", "did you mean 'sqrt'", 8},
        {"found = log(m, r)", "log(x) / log(b)", 13},
        {"found = log m", "needs brackets", 12},
        {"found = min(m)", "second number", 13},
        {"found = pow(1, 2, 3)", "two numbers", 16},
        {"found = 1/2m", "divisor", 11},
        {"found = r^2m", "exponent", 11},
        {"found = 1 000", "operator is missing", 10},
        {"found = 0,5", "comma", 9},
        {"found = 1 = 1", "only one", 10},
        {"found = $(ls)", "no meaning", 8},
        {"found =\t\033[2J", "found = ?[2J", 8},
    };
    for (size_t i = 0; i < HST_LENGTH(cases); i++) {
        hst_claim claim;
        hst_error error;
        ck_assert(!hst_claim_parse(cases[i].claim, &claim, &error));
        assert_contains(error.message, cases[i].cause);
        ck_assert_str_eq(strrchr(error.message, '\n'),
                         test_format("\n    %*s^", cases[i].column, ""));
    }
}

static const char *refusal_of(const char *piece, size_t times) {
    static hst_error error;
    const char *text = "found = ";
    for (size_t i = 0; i < times; i++) {
        text = test_format("%s%s", text, piece);
    }
    hst_claim claim;
    ck_assert(!hst_claim_parse(test_format("%s1", text), &claim, &error));
    ck_assert_int_eq(error.status, HST_LIMIT);
    return error.message;
}

TEST(depth_and_size_are_limited) {
    assert_contains(refusal_of("(", 500), "nested more than 40");
    assert_contains(refusal_of("-", 500), "nested more than 40");
    assert_contains(refusal_of("2^", 400), "nested more than 40");
    assert_contains(refusal_of("1+", 400), "limit of 256");
    assert_contains(refusal_of("1", 1000), "limit of 1000 bytes");
}
