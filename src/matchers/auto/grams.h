/* The set of a pattern's q-grams, for `auto`'s sampling. A q-gram is 1, 2 or 4 words of 8 bytes.
 *
 * One word goes with a short stride, where the look-up sets the pace: the set has a byte for each
 * hash. Longer ones go with a long stride, where the set is fuller and a mistake dear: the top of
 * the hash picks an entry, and 32 more of its bits are ORed into that. A stranger passes only if
 * its entry has all of its bits: with four entries to a member, about one in 1,500 does. */
#ifndef HST_MATCHERS_AUTO_GRAMS_H
#define HST_MATCHERS_AUTO_GRAMS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { HST_BYTE_SET_SHIFT = 50 };

/* A set has 2^(64 - shift) entries. */
static inline unsigned hst_grams_shift(size_t members, size_t words) {
    return words == 1 ? HST_BYTE_SET_SHIFT + 2 : (unsigned)__builtin_clzll(4 * members | 1);
}

/* A longer one starts at 1, so that a run of zeros has bits too. */
static inline uint64_t hst_gram_hash(const uint8_t *gram, size_t words) {
    uint64_t hash = words > 1;
    for (size_t k = 0; k < words; k++) {
        uint64_t word;
        memcpy(&word, gram + 8 * k, sizeof word);
        hash = 2 * hash + word;
    }
    return hash * UINT64_C(0x9E3779B97F4A7C15);
}

static inline void hst_grams_add(uint32_t *set, unsigned shift, const uint8_t *gram, size_t words) {
    const uint64_t hash = hst_gram_hash(gram, words);
    if (words == 1) {
        ((uint8_t *)set)[hash >> HST_BYTE_SET_SHIFT] = 1;
    } else {
        set[hash >> shift] |= (uint32_t)(hash >> 20);
    }
}

static inline bool hst_grams_have(const uint32_t *set, unsigned shift, const uint8_t *gram,
                                  size_t words) {
    const uint64_t hash = hst_gram_hash(gram, words);
    return words == 1 ? ((const uint8_t *)set)[hash >> HST_BYTE_SET_SHIFT] != 0
                      : (~set[hash >> shift] & (uint32_t)(hash >> 20)) == 0;
}

/* Four one-word q-grams, for one branch. */
static inline bool hst_grams_lack_four(const uint32_t *set, const uint8_t *gram, size_t stride) {
    unsigned any = 0;
    for (size_t k = 0; k < 4; k++) {
        any |= ((const uint8_t *)set)[hst_gram_hash(gram + k * stride, 1) >> HST_BYTE_SET_SHIFT];
    }
    return __builtin_expect(any == 0, 1);
}

#endif
