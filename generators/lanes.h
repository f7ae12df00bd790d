/* The streams of stream.h in vector lanes, for templates. Tests hold them against Random123. */
#ifndef HST_GENERATORS_LANES_H
#define HST_GENERATORS_LANES_H

#include "base/variant.h"
#include "generators/stream.h"

#include <Random123/threefry.h>
#include <string.h>

enum { LANES = VECTOR_BYTES / 4 };

typedef uint32_t lanes __attribute__((vector_size(VECTOR_BYTES)));

static inline lanes lanes_of(uint32_t value) {
    return (lanes){0} + value;
}

static inline bool lanes_any(lanes mask) {
    uint64_t parts[VECTOR_BYTES / 8];
    uint64_t any = 0;
    memcpy(parts, &mask, sizeof parts);
    for (size_t i = 0; i < VECTOR_BYTES / 8; i++) {
        any |= parts[i];
    }
    return any != 0;
}

/* The halves of first, first + 1, and so on. */
static inline void lanes_count_from(uint64_t first, lanes *low, lanes *high) {
    static const uint32_t steps[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    lanes step;
    memcpy(&step, steps, sizeof step);
    *low = step + (uint32_t)first;
    *high = (uint32_t)(first >> 32) - (lanes)(*low < step);
}

/* Threefry-4x32-20 (Salmon, Moraes, Dror and Shaw, 2011) of each lane's counter, in place. */
static inline __attribute__((always_inline)) void lanes_threefry(const hst_key *key, lanes x[4]) {
    static const unsigned turns[8][2] = {{R_32x4_0_0, R_32x4_0_1}, {R_32x4_1_0, R_32x4_1_1},
                                         {R_32x4_2_0, R_32x4_2_1}, {R_32x4_3_0, R_32x4_3_1},
                                         {R_32x4_4_0, R_32x4_4_1}, {R_32x4_5_0, R_32x4_5_1},
                                         {R_32x4_6_0, R_32x4_6_1}, {R_32x4_7_0, R_32x4_7_1}};
    const uint32_t *const k = key->words;
    const uint32_t schedule[5] = {k[0], k[1], k[2], k[3],
                                  SKEIN_KS_PARITY32 ^ k[0] ^ k[1] ^ k[2] ^ k[3]};
#pragma GCC unroll 21
    for (unsigned round = 0; round <= 20; round++) {
        if (round % 4 == 0) {
            x[0] += schedule[round / 4 % 5];
            x[1] += schedule[(round / 4 + 1) % 5];
            x[2] += schedule[(round / 4 + 2) % 5];
            x[3] += schedule[(round / 4 + 3) % 5] + round / 4;
        }
        if (round < 20) {
            const unsigned a = round % 2 == 0 ? 1 : 3;
            const unsigned b = 4 - a;
            x[0] += x[a];
            x[2] += x[b];
            x[a] = (x[a] << turns[round % 8][0] | x[a] >> (32 - turns[round % 8][0])) ^ x[0];
            x[b] = (x[b] << turns[round % 8][1] | x[b] >> (32 - turns[round % 8][1])) ^ x[2];
        }
    }
}

/* Each lane's block of accepted words, for counters in the layout of stream.h. */
static inline void lanes_draw(const hst_key *key, const hst_radix *radix, const lanes counter[4],
                              lanes words[4]) {
    lanes x[4] = {counter[0], counter[1], counter[2], counter[3]};
    lanes_threefry(key, x);
    lanes rejected = {0};
    for (size_t w = 0; w < 4; w++) {
        words[w] = x[w];
        rejected |= (lanes)(x[w] * radix->scale < radix->threshold);
    }
    if (!lanes_any(rejected)) {
        return;
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        for (size_t w = 0; rejected[lane] != 0 && w < 4; w++) {
            if (words[w][lane] * radix->scale < radix->threshold) {
                const hst_stream stream = {*key,
                                           (uint64_t)counter[3][lane] << 32 | counter[2][lane]};
                const uint64_t block = (uint64_t)counter[1][lane] << 32 | counter[0][lane];
                words[w][lane] = hst_stream_redraw(&stream, radix, 4 * block + w);
            }
        }
    }
}

/* Takes the next digit: the whole part of the fraction times r. Since r is at most 2^8, all but the
 * word's last byte can be multiplied within 32 bits. */
static inline lanes lanes_next_digit(lanes *fraction, uint32_t r) {
    const lanes digit = ((*fraction >> 8) * r + ((*fraction & 0xFF) * r >> 8)) >> 24;
    *fraction *= r;
    return digit;
}

#endif
