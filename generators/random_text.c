#include "generators/random_text.h"

#include "generators/bulk.h"

#include <stdlib.h>
#include <string.h>

enum {
    BATCH_SYMBOLS = 4 * HST_WIDEST_BATCH,
    /* A batch of blocks takes about as long as this many drawn one by one: of independent symbols,
     * and of a chain, whose larger trees are slower in lanes. */
    INDEPENDENT_BATCH_COST = 3,
    CHAIN_BATCH_COST = 8
};

static size_t count_positive(const double *weights, size_t count) {
    size_t positive = 0;
    for (size_t i = 0; i < count; i++) {
        positive += weights[i] > 0;
    }
    return positive;
}

/* `state_of` is room for a number for each context. */
static bool make_choices(hst_random_source *source, uint32_t *state_of, hst_arena *arena) {
    const hst_text_model *const model = source->model;
    const size_t r = model->r;
    uint32_t states = 0;
    size_t widest = 0;
    for (size_t context = 0; context < model->contexts; context++) {
        if (model->start[context] > 0) {
            const size_t width = count_positive(model->next + context * r, r);
            widest = width > widest ? width : widest;
            state_of[context] = states++;
        }
    }
    if (!hst_choices_new(&source->start, 1, states, arena) ||
        !hst_choices_new(&source->next, states, widest, arena)) {
        return false;
    }
    hst_choices_set_row(&source->start, 0, model->start, state_of, model->contexts);
    for (size_t context = 0; context < model->contexts; context++) {
        if (model->start[context] > 0) {
            uint32_t outcomes[256];
            for (size_t digit = 0; digit < r; digit++) {
                const size_t then = (context * r + digit) % model->contexts;
                outcomes[digit] = state_of[then] << 8 | model->symbols[digit];
            }
            hst_choices_set_row(&source->next, state_of[context], model->next + context * r,
                                outcomes, r);
        }
    }
    return true;
}

const hst_random_source *hst_random_source_new(const hst_text_model *model, hst_arena *arena,
                                               hst_error *error) {
    hst_random_source *const source = hst_arena_alloc(arena, 1, sizeof *source);
    uint32_t *const state_of = calloc(model->contexts, sizeof *state_of);
    bool ok = source != NULL && state_of != NULL;
    if (ok) {
        *source = (hst_random_source){.model = model, .radix = hst_radix_for(model->r)};
        ok = make_choices(source, state_of, arena);
    }
    free(state_of);
    if (!ok) {
        hst_error_memory(error);
        return NULL;
    }
    return source;
}

static void draw_one_by_one(hst_random_text *text, size_t count, uint8_t *out) {
    const hst_choices next = text->source->next;
    const bool chained = text->source->model->order > 0;
    uint32_t state = text->state;
    uint32_t words[4];
    for (size_t i = 0; i < count; i++) {
        const uint64_t index = text->position + i;
        if (i == 0 || index % 4 == 0) {
            hst_stream_block(&text->stream, index / 4, words);
        }
        if (chained) {
            const uint32_t outcome = hst_choice_for(&next, state, words[index % 4]);
            out[i] = (uint8_t)outcome;
            state = outcome >> 8;
        } else {
            out[i] = (uint8_t)hst_choice_for(&next, 0, words[index % 4]);
        }
    }
    text->state = state;
    text->position += count;
}

static void draw_independent(hst_random_text *text, size_t count, uint8_t *out) {
    static hst_weighted_bulk_fn *const bulk[HST_ISA_COUNT] = LIST_VARIANTS(hst_weighted_bulk);
    while (count / 4 >= INDEPENDENT_BATCH_COST) {
        const size_t skip = (size_t)(text->position % 4);
        size_t done = count / BATCH_SYMBOLS * BATCH_SYMBOLS;
        if (skip == 0 && done > 0) {
            bulk[hst_isa_best()](text, done / 4, out);
        } else {
            uint8_t batch[BATCH_SYMBOLS];
            done = count < BATCH_SYMBOLS - skip ? count : BATCH_SYMBOLS - skip;
            bulk[hst_isa_best()](text, (skip + done + 3) / 4, batch);
            memcpy(out, batch + skip, done);
        }
        text->position += done;
        out += done;
        count -= done;
    }
    draw_one_by_one(text, count, out);
}

/* Two runs of a chain that take the same words never part once they are in the same state. This is
 * about how many blocks they need to meet: more where the next symbol has more ways to differ. */
static size_t blocks_to_meet(const hst_random_source *source) {
    return 1 + ((size_t)1 << source->next.depth) / 3;
}

/* Moves the text past stretch i, and redraws its start if it began in the wrong state. A block that
 * comes out as it was shows that the runs have met, so the rest is right. */
static void accept_stretch(hst_random_text *text, const hst_stretches *drawn, size_t i,
                           uint8_t *out) {
    _Static_assert(HST_MAX_ORDER <= 4, "a block must hold a whole context");
    const uint64_t end = text->position + 4 * drawn->blocks;
    bool met = text->state == drawn->began_in[i];
    for (; !met && text->position < end; out += 4) {
        uint8_t guessed[4];
        memcpy(guessed, out, sizeof guessed);
        draw_one_by_one(text, sizeof guessed, out);
        met = memcmp(guessed, out, sizeof guessed) == 0;
    }
    if (met) {
        text->position = end;
        text->state = drawn->ended_in[i];
    }
}

/* Each symbol of a chain waits for the one before. So vector lanes draw many stretches at once,
 * each from a guess at its first state, and these are then checked in order. Most chains soon
 * forget where they began, so little is redrawn; one that never forgets is redrawn whole. */
static void draw_chain(hst_random_text *text, size_t count, uint8_t *out) {
    static hst_stretches_fn *const stretches[HST_ISA_COUNT] = LIST_VARIANTS(hst_stretches);
    const uint8_t *const end = out + count;
    if (!text->has_context) {
        uint32_t words[4];
        hst_stream_block(&text->stream, text->position / 4, words);
        text->state = hst_choice_for(&text->source->start, 0, words[text->position++ % 4]);
        text->has_context = true;
    }
    const size_t to_block = (size_t)(-text->position % 4);
    if (count > to_block) {
        draw_one_by_one(text, to_block, out);
        out += to_block;
    }
    const size_t run_up = blocks_to_meet(text->source);
    while ((size_t)(end - out) / 4 > CHAIN_BATCH_COST * (run_up + 1)) {
        hst_stretches drawn;
        stretches[hst_isa_best()](text, (size_t)(end - out) / 4, run_up, out, &drawn);
        for (size_t i = 0; i < drawn.count; i++, out += 4 * drawn.blocks) {
            accept_stretch(text, &drawn, i, out);
        }
    }
    draw_one_by_one(text, (size_t)(end - out), out);
}

void hst_random_text_next(hst_random_text *text, size_t count, uint8_t *out) {
    const hst_random_source *const source = text->source;
    if (source->model->uniform) {
        hst_stream_symbols(&text->stream, &source->radix, source->model->symbols, text->position,
                           count, out);
        text->position += count;
    } else if (source->model->order == 0) {
        draw_independent(text, count, out);
    } else {
        draw_chain(text, count, out);
    }
}

size_t hst_worthwhile_piece(const hst_random_source *source) {
    if (source->model->uniform) {
        return (size_t)HST_BULK_BLOCKS * 4 * source->radix.per_word;
    }
    return BATCH_SYMBOLS * (source->model->order == 0 ? 1 : blocks_to_meet(source));
}

void hst_random_texts(const hst_random_source *source, const hst_stream *first, size_t count,
                      size_t length, uint8_t *out, size_t stride) {
    static hst_texts_fn *const texts[HST_ISA_COUNT] = LIST_VARIANTS(hst_texts);
    texts[hst_isa_best()](source, first, count, length, out, stride);
}
