/* A matcher that only claims to be stepwise. Each fault is one thing done to a plain Horspool. */
#define HST_COUNTED
#include "base/buffer.h"
#include "matchers/probe.h"
#include "models/cost.h"
#include "tests/support/matchers.h"

typedef enum fault {
    NONE,
    REMEMBERS_A_WINDOW,
    REMEMBERS_A_SEARCH,
    HEEDS_THE_POSITION,
    HEEDS_THE_LENGTH,
    TELLS_OTHER_SYMBOLS_APART,
    PEEKS,
    READS_AHEAD,
    READS_FOR_EVER,
    STANDS_STILL,
    ANNOUNCES_NOTHING,
    STOPS_AT_A_MATCH,
    MISSES_THE_LAST_WINDOW,
    FAULTS
} fault;

static size_t shift_for(const hst_query *query, uint8_t symbol) {
    size_t shift = 1;
    while (shift < query->m && query->pattern[query->m - 1 - shift] != symbol) {
        shift++;
    }
    return shift;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    static size_t finished;
    const fault with = *(const fault *)query->context;
    const size_t m = query->m;
    size_t matches = 0;
    size_t shift = 0;
    for (size_t i = 0; i + m + (with == MISSES_THE_LAST_WINDOW) <= n; i += shift) {
        if (with != ANNOUNCES_NOTHING) {
            WINDOW(i);
        }
        const uint8_t last = READ(text, i + m - 1 + (with == READS_AHEAD ? 2 : 0));
        if ((with == REMEMBERS_A_WINDOW && shift == 1) ||
            (with == REMEMBERS_A_SEARCH && finished > 100) ||
            (with == HEEDS_THE_POSITION && i > 50000) ||
            (with == HEEDS_THE_LENGTH && n > 1 << 30) ||
            (with == TELLS_OTHER_SYMBOLS_APART && last == 'x') ||
            (with == PEEKS && text[i] == 'b')) {
            (void)READ(text, i + m - 1);
        }
        while (with == READS_FOR_EVER && READ(text, i) != '?') {
        }
        if (unmatched_backward(text, i, query->pattern, m, probe) == 0 &&
            (MATCH_ENDS_SEARCH(i) || with == STOPS_AT_A_MATCH)) {
            break;
        }
        shift = with == STANDS_STILL ? 0 : shift_for(query, last);
    }
    finished++;
    return matches;
}

static bool cost_with(fault with, bool unproven, hst_cost *cost, hst_error *error) {
    const hst_algorithm claimed = {.name = "claimed",
                                   .counters = HST_COUNTS_TESTS,
                                   .steps = HST_WHOLE_WINDOWS,
                                   .unproven = unproven,
                                   .search = search};
    hst_matcher *const matcher =
        test_own(hst_matcher_new("mine", (hst_builds){&claimed, &claimed}, (hst_builds){0}, NULL),
                 hst_matcher_release);
    matcher->context = &with;
    const hst_cost_model model = {
        .matcher = matcher,
        .counter = HST_READS,
        .mode = HST_MODE_ALL,
        .text =
            test_own(hst_text_model_new(hst_bytes_of("abxyz"), NULL, NULL), hst_text_model_free),
        .n = (uint64_t)1 << 31};
    return hst_cost_of(&model, hst_bytes_of("abaab"), false, &(hst_budget){5e7}, cost, error);
}

TEST(a_matcher_that_is_stepwise_passes_the_audit) {
    hst_cost audited;
    hst_cost trusted;
    ck_assert(cost_with(NONE, true, &audited, NULL));
    ck_assert(cost_with(NONE, false, &trusted, NULL));
    ck_assert_double_eq(audited.mean, trusted.mean);
}

TEST_EACH(a_matcher_that_is_not_stepwise_is_refused_by_name, FAULTS - 1) {
    hst_cost cost;
    hst_error error;
    ck_assert(!cost_with((fault)(row + 1), true, &cost, &error));
    ck_assert_int_eq(error.status, HST_INVALID);
    assert_contains(error.message, "mine is not stepwise");
}

/* These between them remember a prefix, scan to the end, look past the window and lead in. */
TEST_EACH(the_built_in_matchers_pass_the_audit, 2) {
    const hst_text_model *const text =
        test_own(hst_text_model_new(hst_bytes_of("abc"), NULL, NULL), hst_text_model_free);
    for (size_t i = 0; hst_matcher_at(i) != NULL; i++) {
        hst_matcher copy = *matcher_named(hst_matcher_at(i));
        if (!hst_cost_covers(&copy, HST_READS, NULL)) {
            continue;
        }
        hst_algorithm counted = *copy.single.counted;
        counted.unproven = true;
        copy.single.counted = &counted;
        for (hst_counter counter = HST_WINDOWS; counter < HST_COUNTERS; counter++) {
            hst_cost cost;
            hst_error error = {0};
            REQUIRE(!hst_matcher_counts(&copy, counter) ||
                        hst_cost_of(&(hst_cost_model){.matcher = &copy,
                                                      .counter = counter,
                                                      .mode = (hst_mode)row,
                                                      .text = text,
                                                      .n = 1000000},
                                    hst_bytes_of("abaaba"), false, &(hst_budget){4e6}, &cost,
                                    &error),
                    "%s", error.message);
        }
    }
}
