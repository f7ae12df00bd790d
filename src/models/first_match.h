/* The law of X, the number of windows examined up to and including the first match, under the
 * geometric model and the exact one. */
#ifndef HST_MODELS_FIRST_MATCH_H
#define HST_MODELS_FIRST_MATCH_H

#include "models/text_model.h"

typedef struct hst_search_model {
    const hst_text_model *text;
    const uint8_t *pattern; /* NULL for a random one, drawn as the text is */
    size_t m;
    uint64_t n;
} hst_search_model;

typedef struct hst_law {
    hst_first_match moments;
    double missed; /* 1 - found, with all its digits */
    /* The caller's: probability[i] becomes P(there is a match, and edges[i] <= X < edges[i + 1]).
     */
    size_t bins;
    const uint64_t *edges;
    double *probability;
} hst_law;

/* p is the probability that one window matches. */
bool hst_geometric_law(const hst_search_model *search, hst_law *law, hst_error *error);

/* Fails with HST_LIMIT where no exact value is within reach. */
bool hst_exact_law(const hst_search_model *search, hst_law *law, hst_error *error);

#endif
