/* Text drawn from a model, a piece at a time. */
#ifndef HST_GENERATORS_RANDOM_TEXT_H
#define HST_GENERATORS_RANDOM_TEXT_H

#include "base/arena.h"
#include "generators/stream.h"
#include "models/text_model.h"

/* A model, made ready to draw from. Unequal probabilities take one word a symbol, so each is
 * rounded to a multiple of 2^-32; a Markov chain spends its first word on the starting context. */
typedef struct hst_random_source {
    const hst_text_model *model;
    hst_radix radix;
    const uint64_t *start; /* the model's tables as running sums, in units of 2^-32 */
    const uint64_t *next;
} hst_random_source;

const hst_random_source *hst_random_source_new(const hst_text_model *model, hst_arena *arena,
                                               hst_error *error);

/* A place in a text. It starts with the first two members set and the rest 0. */
typedef struct hst_random_text {
    const hst_random_source *source;
    hst_stream stream;
    uint64_t position; /* in digits of uniform text, and otherwise in words */
    size_t context;
    bool has_context; /* clear it to start a Markov chain afresh */
} hst_random_text;

/* The next `count` symbols. How a text is cut into pieces does not change it. */
void hst_random_text_next(hst_random_text *text, size_t count, uint8_t *out);

#endif
