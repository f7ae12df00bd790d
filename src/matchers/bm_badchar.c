/* Boyer-Moore with the bad-character rule alone: compares from the right, and on a mismatch at j
 * with the text symbol c shifts by max(1, j - last(c)). After a match it shifts as Sunday does.
 *
 * O(m + r) preparation; O(m n) at worst. After Boyer and Moore (1977). */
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
    const size_t *const distance = query->tables; /* m - last(c) */
    size_t matches = 0;
    for (size_t i = 0; i <= n - m;) {
        WINDOW(i);
        const size_t left = unmatched_backward(text, i, pattern, m, probe);
        if (left > 0) {
            const size_t j = left - 1;
            const size_t reach = j + distance[READ(text, i + j)];
            i += reach > m ? reach - m : 1;
        } else if (MATCH_ENDS_SEARCH(i) || i == n - m) {
            break;
        } else {
            i += distance[READ(text, i + m)];
        }
    }
    return matches;
}

const hst_algorithm BUILD(bm_badchar) = {
    .name = "bm-badchar",
    .summary = "Boyer-Moore with the bad-character rule alone",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
