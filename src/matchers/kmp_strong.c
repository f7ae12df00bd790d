/* Knuth-Morris-Pratt with Knuth's table, which skips the borders that are followed by the symbol
 * that has just failed.
 *
 * O(m) preparation; at most 2 n comparisons, and O(log m) for any one text symbol. Knuth, Morris
 * and Pratt (1977). */
#include "matchers/borders.h"

/* No border is left to try: go on with the next text symbol. */
#define NONE SIZE_MAX

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    size_t *const next = hst_allocate_tables(query, 0, query->m + 1, sizeof *next, error);
    if (next == NULL) {
        return false;
    }
    next[0] = NONE;
    fill_lps(query->pattern, query->m, next + 1, probe);
    for (size_t j = 1; j < query->m; j++) {
        if (SELF_EQUAL(query->pattern, j, next[j])) {
            next[j] = next[next[j]];
        }
    }
    return true;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const size_t *const next = query->tables;
    size_t matches = 0;
    size_t j = 0;
    for (size_t i = 0; i < n; i++) {
        do {
            WINDOW_KNOWING(i - j, j);
            if (EQUAL(text, i, pattern, j)) {
                break;
            }
            j = j > 0 ? next[j] : NONE;
        } while (j != NONE);
        j = j != NONE ? j + 1 : 0;
        if (j == m) {
            if (MATCH_ENDS_SEARCH(i + 1 - m)) {
                break;
            }
            j = next[m];
        }
    }
    return matches;
}

const hst_algorithm BUILD(kmp_strong) = {
    .name = "kmp-strong",
    .summary = "Knuth-Morris-Pratt with Knuth's stronger table",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_TO_THE_END,
    .prepare = prepare,
    .search = search,
};
