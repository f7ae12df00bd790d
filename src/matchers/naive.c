/* Naive search: each window in turn, left to right, left at the first mismatch.
 *
 * No preparation. O(m n) comparisons at worst; W (1 - r^-m) / (1 - 1/r) on average over the W
 * windows of a uniform text. */
#include "matchers/probe.h"

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    size_t matches = 0;
    const uint8_t first = pattern[0];
    for (size_t i = 0; i <= n - m; i++) {
        WINDOW(i);
        if (__builtin_expect(!EQUAL_TO(text, i, first, 0), 1)) {
            continue;
        }
        size_t j = 1;
        while (j < m && EQUAL(text, i + j, pattern, j)) {
            j++;
        }
        if (j == m && MATCH_ENDS_SEARCH(i)) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(naive) = {
    .name = "naive",
    .summary = "every window in turn, left to right",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .search = search,
};
