/* The streams of stream.h and the trees of choices.h in vector lanes, for templates. Tests hold
 * them against the code for one stream. A mask is -1 where it holds, so subtracting it counts. */
#ifndef HST_GENERATORS_LANES_H
#define HST_GENERATORS_LANES_H

#include "base/variant.h"
#include "generators/choices.h"
#include "generators/stream.h"

#include <Random123/threefry.h>
#include <string.h>

#if VECTOR_BYTES > 16 || defined(HST_VARIANT_SSE2)
#include <immintrin.h>
#endif

#define LANES_INLINE static inline __attribute__((always_inline))

/* A batch is four vectors of words, called its groups. They give the processor independent work
 * while it waits for a result, and their symbols together fill one vector of bytes. */
enum { LANES = VECTOR_BYTES / 4, GROUPS = 4, BATCH = GROUPS * LANES };

#define FOR_EACH_GROUP(g) _Pragma("GCC unroll 4") for (size_t g = 0; (g) < GROUPS; (g)++)

typedef uint32_t lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint8_t byte_lanes __attribute__((vector_size(VECTOR_BYTES)));

static inline lanes lanes_of(uint32_t value) {
    return (lanes){0} + value;
}

/* 0, 1, 2, and so on. */
static inline lanes lanes_numbered(void) {
    static const uint32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    lanes numbered;
    memcpy(&numbered, numbers, sizeof numbered);
    return numbered;
}

/* The number of bytes in which a mask holds. */
static inline unsigned bytes_count(byte_lanes mask) {
#if VECTOR_BYTES == 64
    return (unsigned)__builtin_popcountll(_mm512_movepi8_mask((__m512i)mask));
#elif VECTOR_BYTES == 32
    return (unsigned)__builtin_popcount((unsigned)_mm256_movemask_epi8((__m256i)mask));
#else
    uint64_t halves[2];
    memcpy(halves, &mask, sizeof halves);
    const uint64_t ones = UINT64_C(0x0101010101010101);
    return (unsigned)(((halves[0] & ones) + (halves[1] & ones)) * ones >> 56);
#endif
}

static inline bool lanes_any(lanes mask) {
#if VECTOR_BYTES == 16 && defined(HST_VARIANT_SSE2)
    return _mm_movemask_epi8((__m128i)mask) != 0;
#else
    return bytes_count((byte_lanes)mask) != 0;
#endif
}

/* A block in each lane: its counter, in the layout of stream.h, or its four words. */
typedef struct lane_block {
    lanes word[4];
} lane_block;

/* Sets two words to the halves of first + offset. */
static inline void lanes_count_from(uint64_t first, lanes offset, lanes halves[2]) {
    halves[0] = offset + (uint32_t)first;
    halves[1] = (uint32_t)(first >> 32) - (lanes)(halves[0] < offset);
}

/* The counters of the blocks first + offset of one trial. */
static inline void lanes_blocks_of(uint64_t trial, uint64_t first, lanes offset,
                                   lane_block *counter) {
    lanes_count_from(first, offset, counter->word);
    counter->word[2] = lanes_of((uint32_t)trial);
    counter->word[3] = lanes_of((uint32_t)(trial >> 32));
}

LANES_INLINE void lanes_mix(lanes *sum, lanes *turned, unsigned turn) {
    *sum += *turned;
    *turned = (*turned << turn | *turned >> (32 - turn)) ^ *sum;
}

/* Threefry-4x32-20 (Salmon, Moraes, Dror and Shaw, 2011) of `count` vectors of counters, in place.
 */
LANES_INLINE void lanes_threefry(const hst_key *key, lane_block *restrict x, size_t count) {
    static const unsigned turns[8][2] = {{R_32x4_0_0, R_32x4_0_1}, {R_32x4_1_0, R_32x4_1_1},
                                         {R_32x4_2_0, R_32x4_2_1}, {R_32x4_3_0, R_32x4_3_1},
                                         {R_32x4_4_0, R_32x4_4_1}, {R_32x4_5_0, R_32x4_5_1},
                                         {R_32x4_6_0, R_32x4_6_1}, {R_32x4_7_0, R_32x4_7_1}};
    const uint32_t *const k = key->words;
    const uint32_t schedule[5] = {k[0], k[1], k[2], k[3],
                                  SKEIN_KS_PARITY32 ^ k[0] ^ k[1] ^ k[2] ^ k[3]};
#pragma GCC unroll 21
    for (unsigned round = 0; round <= 20; round++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            lanes *const word = x[i].word;
            if (round % 4 == 0) {
                word[0] += schedule[round / 4 % 5];
                word[1] += schedule[(round / 4 + 1) % 5];
                word[2] += schedule[(round / 4 + 2) % 5];
                word[3] += schedule[(round / 4 + 3) % 5] + round / 4;
            }
            if (round < 20) {
                lanes_mix(&word[0], &word[round % 2 == 0 ? 1 : 3], turns[round % 8][0]);
                lanes_mix(&word[2], &word[round % 2 == 0 ? 3 : 1], turns[round % 8][1]);
            }
        }
    }
}

/* Turns a batch of counters into words. */
static inline void batch_threefry(const hst_key *key, lane_block blocks[GROUPS]) {
    lanes_threefry(key, blocks, GROUPS);
}

static inline lanes lanes_rejected(const hst_radix *radix, lanes words) {
    return (lanes)(words * radix->scale < radix->threshold);
}

/* Replaces those that are rejected of word `w` of the blocks at these counters. */
static inline void lanes_redraw(const hst_key *key, const hst_radix *radix,
                                const lane_block *counter, size_t w, lanes *words) {
    const lanes rejected = lanes_rejected(radix, *words);
    if (!lanes_any(rejected)) {
        return;
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        if (rejected[lane] != 0) {
            const lanes *const at = counter->word;
            const hst_stream stream = {*key, (uint64_t)at[3][lane] << 32 | at[2][lane]};
            const uint64_t block = (uint64_t)at[1][lane] << 32 | at[0][lane];
            (*words)[lane] = hst_stream_redraw(&stream, radix, 4 * block + w);
        }
    }
}

/* Takes the next digit, the whole part of the fraction times r, and returns it in the highest byte.
 * With their last bytes dropped, the old fraction times r fits in a word, and exceeds the new one
 * by 2^24 times the digit, less a carry that is below 256. */
static inline lanes lanes_next_digit(lanes *fraction, uint32_t r) {
    const lanes product = (*fraction >> 8) * r;
    *fraction *= r;
    return (product - (*fraction >> 8) + 255) & 0xFF000000;
}

/* table[index], for indices below `size`. A short table is read in whole vectors and permuted. For
 * a long one, single loads are no slower than the gather instructions, and on some processors much
 * faster. */
LANES_INLINE lanes lanes_look_up(const uint32_t *table, size_t size, lanes index) {
#if VECTOR_BYTES == 64
    enum { PART = 2 * LANES, MOST_PERMUTED = 8 * PART };
    if (size <= MOST_PERMUTED) {
        __m512i found = _mm512_permutex2var_epi32(_mm512_loadu_si512(table), (__m512i)index,
                                                  _mm512_loadu_si512(table + LANES));
        for (uint32_t at = PART; at < size; at += PART) {
            found = _mm512_mask_mov_epi32(
                found, _mm512_cmpge_epu32_mask((__m512i)index, (__m512i)lanes_of(at)),
                _mm512_permutex2var_epi32(_mm512_loadu_si512(table + at), (__m512i)index,
                                          _mm512_loadu_si512(table + at + LANES)));
        }
        return (lanes)found;
    }
#elif VECTOR_BYTES == 32
    enum { MOST_PERMUTED = 4 * LANES };
    if (size <= MOST_PERMUTED) {
        __m256i found =
            _mm256_permutevar8x32_epi32(_mm256_loadu_si256((const void *)table), (__m256i)index);
        for (uint32_t at = LANES; at < size; at += LANES) {
            const __m256i part = _mm256_permutevar8x32_epi32(
                _mm256_loadu_si256((const void *)(table + at)), (__m256i)index);
            found = _mm256_blendv_epi8(
                found, part, _mm256_cmpgt_epi32((__m256i)index, (__m256i)lanes_of(at - 1)));
        }
        return (lanes)found;
    }
#endif
    (void)size;
    lanes found = {0};
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        found[lane] = table[index[lane]];
    }
    return found;
}

/* hst_choice_for a batch, with word `w` of its blocks: each row is replaced by its outcome. */
LANES_INLINE void batch_choose(const hst_choices *choices, const lane_block blocks[GROUPS],
                               size_t w, lanes rows[GROUPS]) {
    size_t size = choices->rows; /* of the level, which is also where it starts */
    for (unsigned level = 0; level < choices->depth; level++, size *= 2) {
        FOR_EACH_GROUP(g) {
            const lanes border = lanes_look_up(choices->nodes + size, size, rows[g]);
            rows[g] = 2 * rows[g] - (lanes)(blocks[g].word[w] > border);
        }
    }
    FOR_EACH_GROUP(g) {
        rows[g] = lanes_look_up(choices->nodes + size, size, rows[g]);
    }
}

#endif
