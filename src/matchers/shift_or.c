/* Shift-Or: bit j of a word is 0 while the last j + 1 symbols match a prefix of the pattern. A
 * shift and an OR update all the prefixes at once.
 *
 * O(m + r) preparation; n reads for m up to 64. Baeza-Yates and Gonnet (1992). */
#include "matchers/bit_masks.h"

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    uint64_t *const mask = hst_allocate_tables(query, 0, 256, sizeof *mask, error);
    for (size_t c = 0; mask != NULL && c < 256; c++) {
        mask[c] = UINT64_MAX;
    }
    for (size_t j = 0; mask != NULL && j < symbols_in_word(query->m); j++) {
        mask[query->pattern[j]] &= ~(UINT64_C(1) << j);
    }
    return mask != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const uint64_t *const mask = query->tables;
    const size_t width = symbols_in_word(query->m);
    const uint64_t whole = UINT64_C(1) << (width - 1);
    const size_t stop = n - (query->m - width);
    const bool only_counts = sink == NULL && width == query->m; /* and so needs no branch */
    size_t matches = 0;
    uint64_t state = UINT64_MAX;
    for (size_t end = 0; end < stop; end++) {
        if (end + 1 >= width) {
            ALIGNED(end + 1 - width, 0);
        }
        state = (state << 1) | mask[READ(text, end)];
        if (only_counts) {
            matches += (state & whole) == 0;
        } else if (__builtin_expect((state & whole) == 0, 0) &&
                   rest_matches(query, text, end + 1 - width, probe) &&
                   MATCH_ENDS_SEARCH(end + 1 - width)) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(shift_or) = {
    .name = "shift-or",
    .summary = "all prefixes at once, in the bits of a word",
    .counters = HST_COUNTS(HST_READS) | HST_COUNTS(HST_SPURIOUS),
    .steps = HST_WHOLE_WINDOWS,
    .symbol_use = HST_TESTS_PREFIX,
    .prepare = prepare,
    .search = search,
};
