/* Up to eight symbols as one number, and their hash. */
#ifndef HST_MATCHERS_AUTO_WORDS_H
#define HST_MATCHERS_AUTO_WORDS_H

#include <endian.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { HST_WORD_BYTES = 8 };

/* The first symbol is the lowest byte. */
static inline uint64_t hst_word_at(const uint8_t *from) {
    uint64_t word;
    memcpy(&word, from, sizeof word);
    return le64toh(word);
}

/* The same for the first `count` symbols, or eight if there are more. It touches no others. */
static inline uint64_t hst_word_of(const uint8_t *from, size_t count) {
    if (count >= HST_WORD_BYTES) {
        return hst_word_at(from);
    }
    if (count >= 4) {
        uint32_t first;
        uint32_t last;
        memcpy(&first, from, sizeof first);
        memcpy(&last, from + count - 4, sizeof last);
        return le32toh(first) | (uint64_t)le32toh(last) << 8 * (count - 4);
    }
    return count == 0 ? 0
                      : from[0] | (uint64_t)from[count / 2] << 8 * (count / 2) |
                            (uint64_t)from[count - 1] << 8 * (count - 1);
}

/* The top bits of word * hst_multipliers[q] are a hash of the word's first q symbols. Each is the
 * first q bytes of the golden ratio, made odd; the zeros below push the other symbols out. */
static const uint64_t hst_multipliers[HST_WORD_BYTES + 1] = {0,
                                                             UINT64_C(0x9F00000000000000),
                                                             UINT64_C(0x9E37000000000000),
                                                             UINT64_C(0x9E37790000000000),
                                                             UINT64_C(0x9E3779B900000000),
                                                             UINT64_C(0x9E3779B97F000000),
                                                             UINT64_C(0x9E3779B97F4B0000),
                                                             UINT64_C(0x9E3779B97F4A7D00),
                                                             UINT64_C(0x9E3779B97F4A7C15)};

/* The bits that number a table of `count` entries or more, from 1 to 63. */
static inline unsigned hst_bits_for(size_t count) {
    return (64 - (unsigned)__builtin_clzll((count - 1) | 1)) % 64;
}

static inline size_t hst_least(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t hst_most(size_t a, size_t b) {
    return a > b ? a : b;
}

#endif
