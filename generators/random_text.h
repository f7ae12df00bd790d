/* Text drawn from a model, a piece at a time. */
#ifndef HST_GENERATORS_RANDOM_TEXT_H
#define HST_GENERATORS_RANDOM_TEXT_H

#include "generators/choices.h"
#include "generators/stream.h"
#include "models/text_model.h"

/* A model, made ready to draw from. Unequal probabilities take one word a symbol, so each is
 * rounded to a multiple of 2^-32; a Markov chain spends its first word on the starting context.
 * The contexts that can occur are numbered from 0 and called states. */
typedef struct hst_random_source {
    const hst_text_model *model;
    hst_radix radix;
    hst_choices start; /* one row, whose outcomes are states */
    hst_choices next;  /* a row for each state; an outcome is 256 * the next state + the symbol */
} hst_random_source;

const hst_random_source *hst_random_source_new(const hst_text_model *model, hst_arena *arena,
                                               hst_error *error);

/* A place in a text. It starts with the first two members set and the rest 0. */
typedef struct hst_random_text {
    const hst_random_source *source;
    hst_stream stream;
    uint64_t position; /* in digits of uniform text, and otherwise in words */
    uint32_t state;
    bool has_context; /* clear it to start a Markov chain afresh */
} hst_random_text;

/* The next `count` symbols. How a text is cut into pieces does not change it. */
void hst_random_text_next(hst_random_text *text, size_t count, uint8_t *out);

/* About the fewest symbols that come at nearly the speed of a long text. */
size_t hst_worthwhile_piece(const hst_random_source *source);

/* The first `length` symbols of the texts of `count` trials, from the stream's own on. Each text
 * goes `stride` bytes after the one before. Short texts come much faster so than one by one. */
void hst_random_texts(const hst_random_source *source, const hst_stream *first, size_t count,
                      size_t length, uint8_t *out, size_t stride);

#endif
