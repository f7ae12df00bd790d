#include "generators/bulk.h"

#include "generators/lanes.h"

#include <endian.h>

enum { MOST_RUNS = 12, MOST_PER_WORD = 32 };

typedef uint8_t byte_lanes __attribute__((vector_size(VECTOR_BYTES)));

/* Most alphabets are a few runs of neighbouring bytes, so a digit becomes its symbol by a few
 * additions: from each run's first digit on, that run's step. */
typedef struct runs {
    size_t count;
    uint8_t first[MOST_RUNS];
    uint8_t step[MOST_RUNS];
} runs;

static bool find_runs(const uint8_t *symbols, uint32_t r, runs *found) {
    uint8_t offset = 0;
    found->count = 0;
    for (uint32_t digit = 0; digit < r; digit++) {
        const uint8_t step = (uint8_t)(symbols[digit] - digit - offset);
        if (step != 0 && found->count == MOST_RUNS) {
            found->count = 0;
            return false;
        }
        if (step != 0) {
            found->first[found->count] = (uint8_t)digit;
            found->step[found->count++] = step;
            offset = (uint8_t)(offset + step);
        }
    }
    return true;
}

static inline lanes to_symbols(lanes packed, const runs *alphabet) {
    const byte_lanes digits = (byte_lanes)packed;
    byte_lanes symbols = digits;
    for (size_t i = 0; i < alphabet->count; i++) {
        symbols += (byte_lanes)(digits >= alphabet->first[i]) & alphabet->step[i];
    }
    return (lanes)symbols;
}

void VARIANT(hst_bulk)(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                       uint64_t first, size_t count, uint8_t *out) {
    const uint32_t r = radix->r;
    const size_t per_word = radix->per_word;
    const size_t per_block = 4 * per_word;
    runs alphabet;
    const bool in_runs = find_runs(symbols, r, &alphabet);
    lanes counter[4] = {
        {0}, {0}, lanes_of((uint32_t)stream->trial), lanes_of((uint32_t)(stream->trial >> 32))};
    for (size_t done = 0; done < count; done += LANES, out += LANES * per_block) {
        lanes words[4];
        lanes digits[4 * MOST_PER_WORD];
        lanes_count_from(first + done, &counter[0], &counter[1]);
        lanes_draw(&stream->key, radix, counter, words);
        for (size_t k = 0; k < per_word; k++) {
            for (size_t w = 0; w < 4; w++) {
                digits[w * per_word + k] = lanes_next_digit(&words[w], r);
            }
        }
        for (size_t k = 0; k < per_block; k += 4) {
            const lanes four = to_symbols(digits[k] | digits[k + 1] << 8 | digits[k + 2] << 16 |
                                              digits[k + 3] << 24,
                                          &alphabet);
            for (size_t lane = 0; lane < LANES; lane++) {
                const uint32_t bytes = htole32(four[lane]);
                memcpy(out + lane * per_block + k, &bytes, sizeof bytes);
            }
        }
        for (size_t i = 0; !in_runs && i < LANES * per_block; i++) {
            out[i] = symbols[out[i]];
        }
    }
}
