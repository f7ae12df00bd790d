/* What the bit-parallel matchers share. Each has a bit for each pattern position, in one word. Of a
 * longer pattern it searches for the first 64 symbols, and reads the rest at each hit. */
#ifndef HST_MATCHERS_BIT_MASKS_H
#define HST_MATCHERS_BIT_MASKS_H

#include "matchers/probe.h"

static inline size_t symbols_in_word(size_t m) {
    return m < 64 ? m : 64;
}

ALWAYS_INLINE bool rest_matches(const hst_query *query, const uint8_t *text, size_t i,
                                hst_probe *probe) {
    for (size_t j = 64; j < query->m; j++) {
        if (READ(text, i + j) != query->pattern[j]) {
            SPURIOUS(i);
            return false;
        }
    }
    return true;
}

#endif
