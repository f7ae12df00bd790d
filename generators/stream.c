#include "generators/stream.h"

#include "base/number.h"
#include "generators/bulk.h"

#include <Random123/threefry.h>
#include <string.h>

/* HST_BULK_BLOCKS blocks in lanes take about as long as this many drawn one by one. */
enum { BULK_COST = 3 };

static void threefry(hst_key key, uint64_t low, uint64_t high, uint32_t words[4]) {
    const threefry4x32_ctr_t counter = {
        {(uint32_t)low, (uint32_t)(low >> 32), (uint32_t)high, (uint32_t)(high >> 32)}};
    const threefry4x32_key_t schedule = {{key.words[0], key.words[1], key.words[2], key.words[3]}};
    memcpy(words, threefry4x32_R(20, counter, schedule).v, 4 * sizeof *words);
}

hst_key hst_key_for(uint64_t seed, hst_purpose purpose, unsigned r, size_t m, uint64_t n,
                    hst_bytes pattern) {
    hst_key key = {{(uint32_t)seed, (uint32_t)(seed >> 32), (uint32_t)purpose, r}};
    threefry(key, m, n, key.words);
    for (size_t j = 0; j < pattern.size; j++) {
        threefry(key, j, pattern.data[j], key.words);
    }
    return key;
}

void hst_stream_block(const hst_stream *stream, uint64_t block, uint32_t words[4]) {
    threefry(stream->key, block, stream->trial, words);
}

uint64_t hst_stream_below(const hst_stream *stream, uint64_t index, uint64_t bound) {
    uint32_t words[4];
    hst_stream_block(stream, index, words);
    const hst_u128 high = (hst_u128)((uint64_t)words[0] << 32 | words[1]) * bound;
    const hst_u128 low = (hst_u128)((uint64_t)words[2] << 32 | words[3]) * bound;
    return (uint64_t)((high + (low >> 64)) >> 64);
}

/* A power of two uses the whole word. Any other r leaves 8 bits or more, so that fewer than one
 * word in 256 is rejected. */
hst_radix hst_radix_for(unsigned r) {
    const uint64_t most = UINT64_C(1) << ((r & (r - 1)) == 0 ? 32 : 24);
    uint64_t scale = r;
    uint32_t per_word = 1;
    for (; per_word < HST_MOST_PER_WORD && scale * r <= most; per_word++) {
        scale *= r;
    }
    return (hst_radix){r, per_word, (uint32_t)scale, (uint32_t)((UINT64_C(1) << 32) % scale)};
}

uint32_t hst_stream_redraw(const hst_stream *stream, const hst_radix *radix, uint64_t index) {
    hst_stream again = *stream;
    uint32_t words[4];
    do {
        again.key.words[3]++;
        hst_stream_block(&again, index / 4, words);
    } while (words[index % 4] * radix->scale < radix->threshold);
    return words[index % 4];
}

/* Some symbols of one block, after skipping its first few. */
static void block_symbols(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                          uint64_t block, size_t skip, size_t count, uint8_t *out) {
    uint32_t words[4];
    hst_stream_block(stream, block, words);
    for (size_t w = 0, at = 0; w < 4 && at < skip + count; w++) {
        uint64_t fraction = words[w] * radix->scale < radix->threshold
                                ? hst_stream_redraw(stream, radix, 4 * block + w)
                                : words[w];
        for (size_t k = 0; k < radix->per_word && at < skip + count; k++, at++) {
            fraction = (fraction & UINT32_MAX) * radix->r;
            if (at >= skip) {
                out[at - skip] = symbols[fraction >> 32];
            }
        }
    }
}

void hst_stream_symbols(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                        uint64_t first, size_t count, uint8_t *out) {
    static hst_bulk_fn *const bulk[HST_ISA_COUNT] = LIST_VARIANTS(hst_bulk);
    const size_t per_block = 4 * (size_t)radix->per_word;
    const size_t per_bulk = HST_BULK_BLOCKS * per_block;
    while (count > 0) {
        const uint64_t block = first / per_block;
        const size_t skip = (size_t)(first % per_block);
        size_t done = 0;
        if (skip == 0 && count >= per_bulk) {
            done = count / per_bulk * per_bulk;
            bulk[hst_isa_best()](stream, radix, symbols, block, done / per_block, out);
        } else if (count >= BULK_COST * per_block) {
            uint8_t whole[HST_BULK_BLOCKS * 4 * HST_MOST_PER_WORD];
            done = count < per_bulk - skip ? count : per_bulk - skip;
            bulk[hst_isa_best()](stream, radix, symbols, block, HST_BULK_BLOCKS, whole);
            memcpy(out, whole + skip, done);
        } else {
            done = count < per_block - skip ? count : per_block - skip;
            block_symbols(stream, radix, symbols, block, skip, done, out);
        }
        first += done;
        out += done;
        count -= done;
    }
}
