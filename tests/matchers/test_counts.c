#include "matchers/matcher.h"
#include "matchers/transitions.h"
#include "results/columns.h"
#include "tests/support/matchers.h"
#include "tests/support/program.h"

#include <stdlib.h>
#include <string.h>

TEST(comparisons_equal_the_reference) {
    const hst_table *const table = read_table(source_path("tests/data/comparisons.csv"));
    ck_assert_uint_eq(hst_table_rows(table), 72);
    for (size_t i = 0; i < hst_table_rows(table); i++) {
        const hst_bytes pattern = hst_table_bytes(table, i, &hst_col_pattern);
        const hst_bytes text = hst_table_bytes(table, i, &hst_col_text);
        hst_searcher *const searcher = hst_prepare(matcher_named(cell_text(table, i, "matcher")),
                                                   pattern.data, pattern.size, NULL);
        const hst_mode mode =
            strcmp(cell_text(table, i, "mode"), "all") == 0 ? HST_MODE_ALL : HST_MODE_FIRST;
        assert_close(
            (double)hst_search_counted(searcher, text.data, text.size, mode).of[HST_COMPARISONS],
            cell_real(table, i, "comparisons"), 0);
        hst_searcher_free(searcher);
    }
}

TEST(the_plain_build_counts_nothing) {
    const hst_query query = {.pattern = (const uint8_t *)"ab", .m = 2};
    hst_probe probe = {0};
    ck_assert_uint_eq(matcher_named("naive")->single.plain->search(&query, (const uint8_t *)"abab",
                                                                   4, NULL, &probe),
                      2);
    ck_assert_uint_eq(probe.counts.of[HST_WINDOWS] + probe.counts.of[HST_READS] +
                          probe.counts.of[HST_COMPARISONS],
                      0);
}

TEST(the_automaton_goes_to_the_longest_prefix_that_is_a_suffix) {
    enum { M = 6 };
    const hst_algorithm *const automaton = matcher_named("automaton")->single.plain;
    for (size_t number = 0; number < 729; number++) {
        uint8_t pattern[M];
        spell(number, "abc", 3, pattern, M);
        hst_query query = {.pattern = pattern, .m = M};
        ck_assert(automaton->prepare(&query, NULL, NULL));
        const transitions *const table = query.tables;
        for (size_t i = 0; i < 4 * (M + 1); i++) {
            const size_t state = i / 4;
            uint8_t seen[M + 1];
            memcpy(seen, pattern, state);
            seen[state] = (uint8_t)('a' + i % 4);
            size_t longest = state < M ? state + 1 : M;
            while (memcmp(pattern, seen + state + 1 - longest, longest) != 0) {
                longest--;
            }
            REQUIRE(table->next[state * table->width + table->column[seen[state]]] ==
                        longest * table->width,
                    "pattern %zu", number);
        }
        free(query.tables);
    }
}
