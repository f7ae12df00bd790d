/* The set of a pattern's q-grams, for `auto`'s sampling. It may hold a few others by mistake.
 *
 * A q-gram is 1, 2 or 4 words of 8 bytes. One word goes with a short stride, where the set is
 * sparse and the look-up is the bottleneck: it has a byte for each hash. Longer ones go with a long
 * stride, where a mistake is dear: they set two bits of a word, as in a blocked Bloom filter. */
#ifndef HST_MATCHERS_AUTO_GRAMS_H
#define HST_MATCHERS_AUTO_GRAMS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { HST_GRAM_SET_BITS = 14 };

typedef union hst_grams {
    uint8_t bytes[1 << HST_GRAM_SET_BITS];
    uint64_t words[1 << (HST_GRAM_SET_BITS - 3)];
} hst_grams;

static inline uint64_t hst_gram_hash(const uint8_t *gram, size_t words) {
    uint64_t hash = 0;
    for (size_t k = 0; k < words; k++) {
        uint64_t word;
        memcpy(&word, gram + 8 * k, sizeof word);
        hash = 2 * hash + word;
    }
    return hash * UINT64_C(0x9E3779B97F4A7C15);
}

static inline void hst_grams_add(hst_grams *set, const uint8_t *gram, size_t words) {
    const uint64_t hash = hst_gram_hash(gram, words);
    if (words == 1) {
        set->bytes[hash >> (64 - HST_GRAM_SET_BITS)] = 1;
    } else {
        set->words[hash >> (67 - HST_GRAM_SET_BITS)] |=
            UINT64_C(1) << (hash >> 47 & 63) | UINT64_C(1) << (hash >> 41 & 63);
    }
}

/* 1 or 0, without a branch. */
static inline uint64_t hst_grams_have(const hst_grams *set, const uint8_t *gram, size_t words) {
    const uint64_t hash = hst_gram_hash(gram, words);
    if (words == 1) {
        return set->bytes[hash >> (64 - HST_GRAM_SET_BITS)];
    }
    const uint64_t word = set->words[hash >> (67 - HST_GRAM_SET_BITS)];
    return word >> (hash >> 47 & 63) & word >> (hash >> 41 & 63) & 1;
}

#endif
