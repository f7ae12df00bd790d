/* A model of random text: independent symbols (order 0), or a Markov chain.
 *
 * A context is the last `order` symbols as a number in base r, the oldest digit first; a digit is
 * an index into `symbols`. A text's first symbol already follows a context, drawn from `start`,
 * that is not part of the text. */
#ifndef HST_MODELS_TEXT_MODEL_H
#define HST_MODELS_TEXT_MODEL_H

#include "base/error.h"

enum { HST_MAX_ORDER = 3 };

struct hst_text_model {
    unsigned r;
    uint8_t symbols[256];
    unsigned order;
    bool uniform;       /* order 0, and every probability is 1/r */
    double entropy;     /* in bits a symbol, given its context */
    double effective_r; /* 1 / the sum of the symbols' squared probabilities */
    size_t contexts;    /* r^order */
    double *start;      /* [context]: its probability before the first symbol */
    double *next;       /* [context * r + digit]: that symbol's probability after the context */
};

/* hst_text_model_close in the form that an arena can own. */
void hst_text_model_free(void *model);

/* A symbol's index in `symbols`; r where the model lacks it. */
unsigned hst_digit_of(const hst_text_model *model, uint8_t symbol);

/* The probability that a window holds this string. */
long double hst_string_probability(const hst_text_model *model, hst_bytes string);

/* The probability that two independent strings of length m are equal: r^-m for uniform text. */
bool hst_collision_probability(const hst_text_model *model, size_t m, long double *p,
                               hst_error *error);

#endif
