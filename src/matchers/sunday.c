/* Sunday's Quick Search: compares from the left, then shifts the symbol after the window under its
 * last occurrence in the pattern.
 *
 * O(m + r) preparation; about n / min(m + 1, r) windows on average; O(m n) at worst. Sunday (1990).
 */
#include "matchers/probe.h"
#include "matchers/shifts.h"

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    return prepare_distances(query, query->m, error);
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const size_t *const shift = query->tables;
    size_t matches = 0;
    for (size_t i = 0; i <= n - m; i += shift[READ(text, i + m)]) {
        WINDOW(i);
        if ((matches_forward(text, i, pattern, m, probe) && MATCH_ENDS_SEARCH(i)) || i == n - m) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(sunday) = {
    .name = "sunday",
    .summary = "shifts by the symbol after the window",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
