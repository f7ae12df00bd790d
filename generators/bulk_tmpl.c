#include "generators/bulk.h"

#include "generators/batch_text.h"

#include <endian.h>

enum {
    MOST_RUNS = 12,
    /* In blocks: a batch of them fits the second-level cache. The number is odd, so that they do
     * not all fall into one set of the first-level cache. */
    LONGEST_STRETCH = 1009
};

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

/* Each lane holds four symbols, the first in its lowest byte; they go `stride` bytes apart. */
LANES_INLINE void store_fours(lanes fours, uint8_t *out, size_t stride) {
    for (size_t lane = 0; lane < LANES; lane++) {
        const uint32_t bytes = htole32(fours[lane]);
        memcpy(out + lane * stride, &bytes, sizeof bytes);
    }
}

void VARIANT(hst_bulk)(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                       uint64_t first, size_t count, uint8_t *out) {
    const uint32_t r = radix->r;
    const size_t per_word = radix->per_word;
    const size_t per_block = 4 * per_word;
    runs alphabet;
    const bool in_runs = find_runs(symbols, r, &alphabet);
    for (size_t done = 0; done < count; done += LANES, out += LANES * per_block) {
        lane_block counter;
        lanes_blocks_of(stream->trial, first + done, lanes_numbered(), &counter);
        lane_block block = counter;
        lanes_threefry(&stream->key, &block, 1);
        for (size_t w = 0; radix->threshold > 0 && w < 4; w++) {
            lanes_redraw(&stream->key, radix, &counter, w, &block.word[w]);
        }
        lanes digits[4 * HST_MOST_PER_WORD];
        for (size_t k = 0; k < per_word; k++) {
            for (size_t w = 0; w < 4; w++) {
                digits[w * per_word + k] = lanes_next_digit(&block.word[w], r);
            }
        }
        for (size_t k = 0; k < per_block; k += 4) {
            const lanes four =
                digits[k] >> 24 | digits[k + 1] >> 16 | digits[k + 2] >> 8 | digits[k + 3];
            store_fours(to_symbols(four, &alphabet), out + k, per_block);
        }
        for (size_t i = 0; !in_runs && i < LANES * per_block; i++) {
            out[i] = symbols[out[i]];
        }
    }
}

/* Draws one block of weighted text in each lane of a batch, and moves its state on. The blocks
 * start at `first`, and lie `apart` blocks apart. */
LANES_INLINE void draw_fours(const hst_random_text *text, uint64_t first, size_t apart,
                             lanes states[GROUPS], lanes fours[GROUPS]) {
    const hst_choices next = text->source->next;
    lane_block blocks[GROUPS];
    FOR_EACH_GROUP(g) {
        lanes_blocks_of(text->stream.trial, first + g * LANES * apart,
                        lanes_numbered() * (uint32_t)apart, &blocks[g]);
        fours[g] = lanes_of(0);
    }
    batch_threefry(&text->stream.key, blocks);
    for (size_t w = 0; w < 4; w++) {
        batch_choose(&next, blocks, w, states);
        FOR_EACH_GROUP(g) {
            fours[g] = fours[g] >> 8 | states[g] << 24;
            states[g] >>= 8;
        }
    }
}

void VARIANT(hst_weighted_bulk)(const hst_random_text *text, size_t count, uint8_t *out) {
    for (size_t done = 0; done < count; done += BATCH) {
        lanes states[GROUPS] = {{0}};
        lanes fours[GROUPS];
        draw_fours(text, text->position / 4 + done, 1, states, fours);
        FOR_EACH_GROUP(g) {
            store_fours(fours[g], out + 4 * (done + g * LANES), 4);
        }
    }
}

void VARIANT(hst_stretches)(const hst_random_text *text, size_t blocks, size_t run_up, uint8_t *out,
                            hst_stretches *drawn) {
    const size_t share = (blocks + BATCH - 1) / BATCH;
    const size_t length = share < LONGEST_STRETCH ? share : LONGEST_STRETCH;
    const size_t count = blocks / length < BATCH ? blocks / length : BATCH;
    lanes states[GROUPS];
    FOR_EACH_GROUP(g) {
        states[g] = lanes_of(text->state);
    }
    for (size_t step = 0; step < run_up + length; step++) {
        if (step == run_up) {
            states[0][0] = text->state;
            memcpy(drawn->began_in, states, sizeof states);
        }
        lanes fours[GROUPS];
        draw_fours(text, text->position / 4 - run_up + step, length, states, fours);
        for (size_t i = 0; step >= run_up && i < count; i++) {
            uint32_t four = 0;
            memcpy(&four, (const uint8_t *)fours + 4 * i, sizeof four);
            four = htole32(four);
            memcpy(out + 4 * (i * length + step - run_up), &four, sizeof four);
        }
    }
    memcpy(drawn->ended_in, states, sizeof states);
    drawn->count = count;
    drawn->blocks = length;
}

/* Writes `length` vectors of symbols as a text for each of the first `count` lanes. */
static void store_texts(const byte_lanes *symbols, size_t length, size_t count, uint8_t *out,
                        size_t stride) {
    size_t k = 0;
    for (; count == BATCH && k + 4 <= length; k += 4) {
        FOR_EACH_GROUP(g) {
            lanes fours = {0};
            for (size_t i = 0; i < 4; i++) {
                fours = fours >> 8 | (lanes)symbols[k + i] >> 8 * g << 24;
            }
            store_fours(fours, out + batch_place_of(g) * stride + k, GROUPS * stride);
        }
    }
    for (; k < length; k++) {
        for (size_t lane = 0; lane < count; lane++) {
            out[lane * stride + k] = symbols[k][lane];
        }
    }
}

static void codes_to_symbols(const hst_text_model *model, byte_lanes *codes, size_t count) {
    runs alphabet;
    if (!model->uniform) {
        return;
    }
    const bool in_runs = find_runs(model->symbols, model->r, &alphabet);
    for (size_t k = 0; k < count; k++) {
        codes[k] = (byte_lanes)to_symbols((lanes)codes[k], &alphabet);
        for (size_t lane = 0; !in_runs && lane < BATCH; lane++) {
            codes[k][lane] = model->symbols[codes[k][lane]];
        }
    }
}

void VARIANT(hst_texts)(const hst_random_source *source, const hst_stream *first, size_t count,
                        size_t length, uint8_t *out, size_t stride) {
    enum { PIECE = 64 };
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t texts = count - done < BATCH ? count - done : BATCH;
        batch_text batch;
        batch_text_start(&batch, source, (hst_stream){first->key, first->trial + done});
        for (size_t at = 0; at < length; at += PIECE) {
            const size_t piece = length - at < PIECE ? length - at : PIECE;
            byte_lanes codes[PIECE];
            batch_text_next(&batch, piece, codes);
            codes_to_symbols(source->model, codes, piece);
            store_texts(codes, piece, texts, out + done * stride + at, stride);
        }
    }
}
