/* Horspool: compares from the right, then shifts the window's last symbol under its last occurrence
 * in the rest of the pattern.
 *
 * O(m + r) preparation; about n / min(m, r) windows on average; O(m n) at worst. Horspool (1980).
 */
#include "matchers/probe.h"
#include "matchers/shifts.h"

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    return prepare_distances(query, query->m - 1, error);
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const size_t *const shift = query->tables;
    const uint8_t last = pattern[m - 1];
    size_t matches = 0;
    for (size_t end = m - 1; end < n; end += shift[READ(text, end)]) {
        const size_t i = end + 1 - m;
        WINDOW(i);
        if (EQUAL_TO(text, end, last, m - 1) &&
            (m == 1 || unmatched_backward(text, i, pattern, m - 1, probe) == 0) &&
            MATCH_ENDS_SEARCH(i)) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(horspool) = {
    .name = "horspool",
    .summary = "shifts by the window's last symbol",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
