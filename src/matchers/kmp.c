/* Knuth-Morris-Pratt with the LPS table: after a mismatch, the longest border of what has matched
 * is kept, so the text position never moves back.
 *
 * O(m) preparation; at most 2 n comparisons. Morris and Pratt (1970). */
#include "matchers/borders.h"

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    size_t *const lps = hst_allocate_tables(query, 0, query->m, sizeof *lps, error);
    if (lps != NULL) {
        fill_lps(query->pattern, query->m, lps, probe);
    }
    return lps != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const size_t *const lps = query->tables;
    size_t matches = 0;
    size_t j = 0;
    for (size_t i = 0; i < n;) {
        WINDOW_KNOWING(i - j, j);
        if (EQUAL(text, i, pattern, j)) {
            i++;
            if (++j == m) {
                if (MATCH_ENDS_SEARCH(i - m)) {
                    break;
                }
                j = lps[m - 1];
            }
        } else if (j > 0) {
            j = lps[j - 1];
        } else {
            i++;
        }
    }
    return matches;
}

const hst_algorithm BUILD(kmp) = {
    .name = "kmp",
    .summary = "Knuth-Morris-Pratt with the table of longest borders",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_TO_THE_END,
    .prepare = prepare,
    .search = search,
};
