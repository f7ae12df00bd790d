/* The vector kernels behind stream.c and random_text.c. */
#ifndef HST_GENERATORS_BULK_H
#define HST_GENERATORS_BULK_H

#include "base/variant.h"
#include "generators/random_text.h"

enum {
    HST_BULK_BLOCKS = 16,
    HST_WIDEST_BATCH = 64 /* the streams that the widest instruction set draws at once */
};

/* Uniform symbols of `count` blocks from `first` on; `count` is a multiple of HST_BULK_BLOCKS. */
typedef void hst_bulk_fn(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                         uint64_t first, size_t count, uint8_t *out);

/* Independent weighted symbols of `count` blocks, from the one that holds the text's position.
 * `out` needs room for `count` rounded up to a multiple of HST_WIDEST_BATCH. */
typedef void hst_weighted_bulk_fn(const hst_random_text *text, size_t count, uint8_t *out);

/* Stretches of a Markov chain, end to end, and the states in which each began and ended. */
typedef struct hst_stretches {
    size_t count;
    size_t blocks; /* in each */
    uint32_t began_in[HST_WIDEST_BATCH];
    uint32_t ended_in[HST_WIDEST_BATCH];
} hst_stretches;

/* Fills as many of the next `blocks` blocks of the text as one batch of stretches can. Each stretch
 * guesses its first state, by running the chain over the `run_up` blocks before it. */
typedef void hst_stretches_fn(const hst_random_text *text, size_t blocks, size_t run_up,
                              uint8_t *out, hst_stretches *drawn);

/* As hst_random_texts. */
typedef void hst_texts_fn(const hst_random_source *source, const hst_stream *first, size_t count,
                          size_t length, uint8_t *out, size_t stride);

DECLARE_VARIANTS(hst_bulk_fn, hst_bulk);
DECLARE_VARIANTS(hst_weighted_bulk_fn, hst_weighted_bulk);
DECLARE_VARIANTS(hst_stretches_fn, hst_stretches);
DECLARE_VARIANTS(hst_texts_fn, hst_texts);

#endif
