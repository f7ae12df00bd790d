/* Two-way: cuts the pattern at a critical position, compares the right part from the left, and only
 * then the left part from the right.
 *
 * O(m) preparation; O(1) memory; at most 2 n comparisons. Crochemore and Perrin (1991). */
#include "matchers/two_way.h"

#include "matchers/probe.h"

/* Where the greatest suffix starts, under the order of bytes or its reverse, and its period. */
static size_t greatest_suffix(const uint8_t *pattern, size_t m, bool reversed, size_t *period,
                              hst_probe *probe) {
    size_t best = 0;
    size_t rival = 1;
    size_t k = 0;
    *period = 1;
    while (rival + k < m) {
        if (SELF_EQUAL(pattern, rival + k, best + k)) {
            if (++k == *period) {
                rival += k;
                k = 0;
            }
            continue;
        }
        if ((pattern[rival + k] < pattern[best + k]) != reversed) {
            rival += k + 1;
        } else {
            best = rival++;
        }
        *period = rival - best;
        k = 0;
    }
    return best;
}

static hst_factorization factorize(const uint8_t *pattern, size_t m, hst_probe *probe) {
    size_t periods[2];
    const size_t cuts[2] = {greatest_suffix(pattern, m, false, &periods[0], probe),
                            greatest_suffix(pattern, m, true, &periods[1], probe)};
    const size_t cut = cuts[cuts[1] > cuts[0]];
    const size_t period = periods[cuts[1] > cuts[0]];
    for (size_t j = 0; j < cut; j++) {
        if (!SELF_EQUAL(pattern, j, j + period)) {
            return (hst_factorization){cut, (cut > m - cut ? cut : m - cut) + 1, 0};
        }
    }
    return (hst_factorization){cut, period, m - period};
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    hst_factorization *const parts = hst_allocate_tables(query, 0, 1, sizeof *parts, error);
    if (parts != NULL) {
        *parts = factorize(query->pattern, query->m, probe);
    }
    return parts != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const hst_factorization parts = *(const hst_factorization *)query->tables;
    size_t matches = 0;
    size_t known = 0;
    for (size_t i = 0; i <= n - m;) {
        WINDOW_KNOWING(i, known);
        size_t j = parts.cut > known ? parts.cut : known;
        while (j < m && EQUAL(text, i + j, pattern, j)) {
            j++;
        }
        if (j < m) {
            i += j - parts.cut + 1;
            known = 0;
            continue;
        }
        j = parts.cut;
        while (j > known && EQUAL(text, i + j - 1, pattern, j - 1)) {
            j--;
        }
        if (j <= known && MATCH_ENDS_SEARCH(i)) {
            break;
        }
        i += parts.shift;
        known = parts.memory;
    }
    return matches;
}

#ifndef HST_COUNTED
size_t hst_two_way_search(const uint8_t *pattern, size_t m, const uint8_t *text, size_t n,
                          const hst_sink *sink) {
    hst_factorization parts = factorize(pattern, m, NULL);
    return search(&(hst_query){.pattern = pattern, .m = m, .tables = &parts}, text, n, sink, NULL);
}
#endif

const hst_algorithm BUILD(two_way) = {
    .name = "two-way",
    .summary = "Crochemore-Perrin: linear time in constant memory",
    .counters = HST_COUNTS_TESTS,
    .steps = HST_WHOLE_WINDOWS,
    .symbol_use = HST_SORTS_SYMBOLS,
    .prepare = prepare,
    .search = search,
};
