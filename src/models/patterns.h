/* Going through all the patterns of a length, for exact averages over a random pattern. */
#ifndef HST_MODELS_PATTERNS_H
#define HST_MODELS_PATTERNS_H

#include "base/arena.h"
#include "models/text_model.h"

typedef struct hst_patterns {
    size_t m;
    size_t count;
    const uint8_t *symbols; /* m for each */
    const double *weights;  /* NULL where they are equal */
} hst_patterns;

/* Every pattern that the model can give, with its probability. In uniform text, patterns that
 * differ only by renaming symbols are one. Fails with HST_LIMIT past `limit` patterns. */
bool hst_all_patterns(const hst_text_model *model, size_t m, size_t limit, hst_patterns *patterns,
                      hst_arena *arena, hst_error *error);

enum { HST_LONGEST_AUTOCORRELATION = 64 };

/* Hears of one autocorrelation: bit d of `periods` is set for each period d below m. */
typedef void (*hst_autocorrelation_fn)(void *context, uint64_t periods, long double share);

/* Goes through the autocorrelations of the r^m patterns, each with the share that has it. */
bool hst_each_autocorrelation(unsigned r, size_t m, hst_autocorrelation_fn visit, void *context,
                              hst_error *error);

#endif
