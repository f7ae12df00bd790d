/* Boyer-Moore: compares from the right, and shifts by the larger of the bad-character rule and the
 * strong good-suffix rule. It remembers nothing from one window to the next.
 *
 * O(m + r) preparation; at most 3 n comparisons up to the first match, but O(m n) where matches
 * overlap. Boyer and Moore (1977); the strong rule is in Knuth, Morris and Pratt (1977). */
#include "matchers/borders.h"
#include "matchers/shifts.h"

#include <stdlib.h>

typedef struct rules {
    size_t distance[256]; /* m - last(c) */
    size_t good_suffix[]; /* by the number of symbols left unmatched; [0] is the period */
} rules;

/* z is the Z array of the reversed pattern: shifted by s, the pattern agrees with itself in its
 * last z[s] symbols, and then differs or runs out. Smaller shifts overwrite larger ones. */
static void fill_good_suffix(const size_t *z, size_t m, size_t *good_suffix) {
    size_t period = m;
    good_suffix[m] = m;
    for (size_t s = m - 1; s > 0; s--) {
        period = z[s] == m - s ? s : period;
        good_suffix[s] = period;
    }
    good_suffix[0] = period;
    for (size_t s = m - 1; s > 0; s--) {
        if (z[s] < m - s) {
            good_suffix[m - z[s]] = s;
        }
    }
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    const size_t m = query->m;
    size_t *const z = calloc(m, sizeof *z + 1);
    rules *const table =
        z != NULL ? hst_allocate_tables(query, sizeof *table, m + 1, sizeof(size_t), error) : NULL;
    if (table != NULL) {
        uint8_t *const reversed = (uint8_t *)(z + m);
        for (size_t j = 0; j < m; j++) {
            reversed[j] = query->pattern[m - 1 - j];
        }
        fill_z(reversed, m, z, probe);
        fill_good_suffix(z, m, table->good_suffix);
        fill_distances(query->pattern, m, table->distance);
    }
    free(z);
    return table != NULL || HST_FAIL_MEMORY(error);
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const rules *const table = query->tables;
    size_t matches = 0;
    for (size_t i = 0; i <= n - m;) {
        WINDOW(i);
        const size_t left = unmatched_backward(text, i, pattern, m, probe);
        size_t shift = table->good_suffix[left];
        if (left > 0) {
            const size_t reach = left - 1 + table->distance[READ(text, i + left - 1)];
            shift = reach > m + shift ? reach - m : shift;
        } else if (MATCH_ENDS_SEARCH(i)) {
            break;
        }
        i += shift;
    }
    return matches;
}

const hst_algorithm BUILD(boyer_moore) = {
    .name = "boyer-moore",
    .summary = "the bad-character and good-suffix rules",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
