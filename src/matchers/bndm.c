/* BNDM, backward nondeterministic DAWG matching: reads the window from the right for as long as
 * what it has read occurs in the pattern, with a bit for each occurrence, and then shifts to the
 * longest prefix that it saw.
 *
 * O(m + r) preparation; O(n log_r(m) / m) reads on average for m up to 64, which is optimal; O(m n)
 * at worst. Navarro and Raffinot (1998). */
#include "matchers/bit_masks.h"

/* The pattern's first symbol has the top bit. */
#define PREFIX (UINT64_C(1) << 63)

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    uint64_t *const mask = hst_allocate_tables(query, 0, 256, sizeof *mask, error);
    for (size_t j = 0; mask != NULL && j < symbols_in_word(query->m); j++) {
        mask[query->pattern[j]] |= PREFIX >> j;
    }
    return mask != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint64_t *const mask = query->tables;
    const size_t width = symbols_in_word(query->m);
    const size_t last = n - query->m;
    size_t matches = 0;
    for (size_t i = 0; i <= last;) {
        WINDOW(i);
        size_t shift = width;
        size_t j = width;
        for (uint64_t alive = UINT64_MAX; alive != 0; alive <<= 1) {
            j--;
            alive &= mask[READ(text, i + j)];
            if ((alive & PREFIX) == 0) {
                continue;
            }
            if (j > 0) {
                shift = j;
            } else if (rest_matches(query, text, i, probe) && MATCH_ENDS_SEARCH(i)) {
                return matches;
            }
        }
        i += shift;
    }
    return matches;
}

const hst_algorithm BUILD(bndm) = {
    .name = "bndm",
    .summary = "reads backwards while it sees a factor, in the bits of a word",
    .counters = HST_COUNTS_SCAN | HST_COUNTS(HST_SPURIOUS),
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
