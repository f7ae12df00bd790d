/* The texts of a batch of trials, drawn in step, for templates. Byte i of each vector that comes
 * out belongs to the batch's trial i. It holds a code: the digit in uniform text, else the symbol.
 */
#ifndef HST_GENERATORS_BATCH_TEXT_H
#define HST_GENERATORS_BATCH_TEXT_H

#include "generators/lanes.h"
#include "generators/random_text.h"

typedef struct batch_text {
    lanes trials[GROUPS][2]; /* the halves of their numbers */
    lane_block blocks[GROUPS];
    lanes states[GROUPS];    /* of weighted text */
    lanes fractions[GROUPS]; /* of uniform text: what is left of the last word */
    size_t digits_left;      /* in those */
    uint64_t words_taken;
    bool has_context; /* clear it to start a Markov chain afresh */
    const hst_random_source *source;
    hst_stream first;
} batch_text;

static inline uint8_t batch_code_of(const hst_text_model *model, uint8_t symbol) {
    return model->uniform ? (uint8_t)hst_digit_of(model, symbol) : symbol;
}

static inline uint8_t batch_symbol_of(const hst_text_model *model, uint8_t code) {
    return model->uniform ? model->symbols[code] : code;
}

/* Group g has bits 8 g to 8 g + 7 of each lane. This is the place of that byte in its lane, and
 * since it is its own inverse, also the group that has the byte at place g. */
static inline uint32_t batch_place_of(size_t g) {
    return (uint32_t)(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? g : GROUPS - 1 - g);
}

/* Starts the texts of the stream's trial and those after it. */
static inline void batch_text_start(batch_text *self, const hst_random_source *source,
                                    hst_stream first) {
    FOR_EACH_GROUP(g) {
        lanes_count_from(first.trial, GROUPS * lanes_numbered() + batch_place_of(g),
                         self->trials[g]);
        self->states[g] = lanes_of(0);
    }
    self->digits_left = 0;
    self->words_taken = 0;
    self->has_context = false;
    self->source = source;
    self->first = first;
}

static inline lane_block batch_counter(const batch_text *self, size_t g, uint64_t block) {
    return (lane_block){{lanes_of((uint32_t)block), lanes_of((uint32_t)(block >> 32)),
                         self->trials[g][0], self->trials[g][1]}};
}

/* Returns where the next word is in `blocks`. */
static inline size_t batch_take_word(batch_text *self) {
    if (self->words_taken % 4 == 0) {
        FOR_EACH_GROUP(g) {
            self->blocks[g] = batch_counter(self, g, self->words_taken / 4);
        }
        batch_threefry(&self->first.key, self->blocks);
    }
    return (size_t)(self->words_taken++ % 4);
}

static inline void batch_take_fractions(batch_text *self) {
    const hst_radix *const radix = &self->source->radix;
    const uint64_t block = self->words_taken / 4;
    const size_t w = batch_take_word(self);
    lanes rejected = {0};
    FOR_EACH_GROUP(g) {
        self->fractions[g] = self->blocks[g].word[w];
        rejected |= lanes_rejected(radix, self->fractions[g]);
    }
    for (size_t g = 0; g < GROUPS && lanes_any(rejected); g++) {
        const lane_block counter = batch_counter(self, g, block);
        lanes_redraw(&self->first.key, radix, &counter, w, &self->fractions[g]);
    }
    self->digits_left = radix->per_word;
}

static inline void batch_draw_uniform(batch_text *self, size_t count, byte_lanes *out) {
    const uint32_t r = self->source->radix.r;
    while (count > 0) {
        if (self->digits_left == 0) {
            batch_take_fractions(self);
        }
        const size_t digits = count < self->digits_left ? count : self->digits_left;
        lanes fractions[GROUPS];
        FOR_EACH_GROUP(g) {
            fractions[g] = self->fractions[g];
        }
        for (size_t i = 0; i < digits; i++) {
            lanes codes = {0};
            FOR_EACH_GROUP(g) {
                codes = codes >> 8 | lanes_next_digit(&fractions[g], r);
            }
            *out++ = (byte_lanes)codes;
        }
        FOR_EACH_GROUP(g) {
            self->fractions[g] = fractions[g];
        }
        self->digits_left -= digits;
        count -= digits;
    }
}

static inline void batch_draw_weighted(batch_text *self, size_t count, byte_lanes *out) {
    const hst_choices next = self->source->next;
    if (self->source->model->order > 0 && !self->has_context) {
        memset(self->states, 0, sizeof self->states);
        batch_choose(&self->source->start, self->blocks, batch_take_word(self), self->states);
        self->has_context = true;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t w = batch_take_word(self);
        lanes outcomes[GROUPS];
        FOR_EACH_GROUP(g) {
            outcomes[g] = self->states[g];
        }
        batch_choose(&next, self->blocks, w, outcomes);
        lanes codes = {0};
        FOR_EACH_GROUP(g) {
            codes = codes >> 8 | outcomes[g] << 24;
            self->states[g] = outcomes[g] >> 8;
        }
        out[i] = (byte_lanes)codes;
    }
}

/* The next `count` codes of every text. */
static inline void batch_text_next(batch_text *self, size_t count, byte_lanes *out) {
    if (self->source->model->uniform) {
        batch_draw_uniform(self, count, out);
    } else {
        batch_draw_weighted(self, count, out);
    }
}

/* The place that the batch's trial i has reached, from which it can go on alone. */
static inline hst_random_text batch_text_alone(const batch_text *self, size_t i) {
    const uint64_t digits = self->words_taken * self->source->radix.per_word - self->digits_left;
    return (hst_random_text){.source = self->source,
                             .stream = {self->first.key, self->first.trial + i},
                             .position = self->source->model->uniform ? digits : self->words_taken,
                             .state = self->states[batch_place_of(i % GROUPS)][i / GROUPS],
                             .has_context = self->has_context};
}

#endif
