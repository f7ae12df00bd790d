#include "generators/random_text.h"

#include <math.h>

static const uint64_t *running_sums(const double *probabilities, size_t rows, size_t width,
                                    hst_arena *arena) {
    uint64_t *const sums = hst_arena_alloc(arena, rows * width, sizeof *sums);
    for (size_t row = 0; sums != NULL && row < rows * width; row += width) {
        double total = 0;
        double sum = 0;
        for (size_t i = row; i < row + width; i++) {
            total += probabilities[i];
        }
        for (size_t i = row; total > 0 && i < row + width; i++) {
            sum += probabilities[i];
            sums[i] = (uint64_t)llround(sum / total * 0x1p32);
        }
    }
    return sums;
}

const hst_random_source *hst_random_source_new(const hst_text_model *model, hst_arena *arena,
                                               hst_error *error) {
    hst_random_source *const source = hst_arena_alloc(arena, 1, sizeof *source);
    if (source != NULL) {
        *source = (hst_random_source){model, hst_radix_for(model->r),
                                      running_sums(model->start, 1, model->contexts, arena),
                                      running_sums(model->next, model->contexts, model->r, arena)};
    }
    if (source == NULL || source->start == NULL || source->next == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    return source;
}

/* The first index whose running sum is above the word. */
static size_t pick(const uint64_t *sums, size_t count, uint32_t word) {
    size_t low = 0;
    while (count > 1) {
        const size_t half = count / 2;
        low += sums[low + half - 1] <= word ? half : 0;
        count -= half;
    }
    return low;
}

static void draw_weighted(hst_random_text *text, size_t count, uint8_t *out) {
    const hst_text_model *const model = text->source->model;
    uint32_t words[4];
    if (model->order > 0 && !text->has_context) {
        hst_stream_block(&text->stream, text->position / 4, words);
        text->context = pick(text->source->start, model->contexts, words[text->position++ % 4]);
        text->has_context = true;
    }
    for (size_t i = 0; i < count; i++) {
        const uint64_t index = text->position + i;
        if (i == 0 || index % 4 == 0) {
            hst_stream_block(&text->stream, index / 4, words);
        }
        const size_t row = text->context * model->r;
        const size_t digit = pick(text->source->next + row, model->r, words[index % 4]);
        text->context = model->order > 0 ? (row + digit) % model->contexts : 0;
        out[i] = model->symbols[digit];
    }
}

void hst_random_text_next(hst_random_text *text, size_t count, uint8_t *out) {
    const hst_random_source *const source = text->source;
    if (source->model->uniform) {
        hst_stream_symbols(&text->stream, &source->radix, source->model->symbols, text->position,
                           count, out);
    } else {
        draw_weighted(text, count, out);
    }
    text->position += count;
}
