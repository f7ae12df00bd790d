/* The Z algorithm: inside the last stretch of text that matched a prefix, the pattern's own Z array
 * tells how far each alignment would match, so only text beyond the stretch is compared. Pattern
 * and text are never joined, so there is no separator symbol.
 *
 * O(m) preparation and memory; at most 2 n comparisons. Main and Lorentz (1984); Gusfield (1997).
 */
#include "matchers/borders.h"

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    size_t *const z = hst_allocate_tables(query, 0, query->m, sizeof *z, error);
    if (z != NULL) {
        fill_z(query->pattern, query->m, z, probe);
    }
    return z != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const size_t *const z = query->tables;
    size_t matches = 0;
    size_t left = 0;
    size_t right = 0; /* text[left..right) matches a prefix of the pattern */
    for (size_t i = 0; i <= n - m; i++) {
        size_t j = 0;
        if (i < right) {
            j = right - i;
            if (z[i - left] < j) {
                continue;
            }
        }
        WINDOW_KNOWING(i, j);
        while (EQUAL(text, i + j, pattern, j)) {
            if (++j == m) {
                if (MATCH_ENDS_SEARCH(i)) {
                    return matches;
                }
                break;
            }
        }
        left = i;
        right = i + j;
    }
    return matches;
}

const hst_algorithm BUILD(z) = {
    .name = "z",
    .summary = "the Z algorithm, without a separator",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
