/* What `auto` prepares, and its kernels. */
#ifndef HST_MATCHERS_AUTO_FILTER_H
#define HST_MATCHERS_AUTO_FILTER_H

#include "base/variant.h"
#include "matchers/algorithm.h"

#include <string.h>

enum { HST_MOST_PROBES = 12, HST_GRAM_BITS = 14 };

typedef size_t hst_filter_fn(const hst_query *query, const uint8_t *text, size_t n,
                             const hst_sink *sink);

/* The query's tables. */
typedef struct hst_filter {
    hst_filter_fn *kernel;
    hst_filter_fn *narrow_kernel;      /* for a text with fewer windows than the kernel has lanes */
    size_t probes;                     /* to begin with */
    size_t positions[HST_MOST_PROBES]; /* the most telling first; all different, as far as m goes */
    size_t gram_words;                 /* a q-gram's length in 8-byte words; 0 for no sampling */
    size_t stride;                     /* windows that one q-gram of the text can rule out */
    uint8_t grams[]; /* a bit by hash: whether it is one of the pattern's first `stride` */
} hst_filter;

static inline size_t hst_gram_hash(const uint8_t *gram, size_t words) {
    uint64_t hash = 0;
    for (size_t k = 0; k < words; k++) {
        uint64_t word;
        memcpy(&word, gram + 8 * k, sizeof word);
        hash = 2 * hash + word;
    }
    return (size_t)(hash * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HST_GRAM_BITS - 3));
}

/* The least number of probes that the kernels are built for and that is `wanted` or more. */
static inline size_t hst_round_probes(size_t wanted) {
    return wanted <= 4 ? wanted : wanted <= 6 ? 6 : wanted <= 8 ? 8 : HST_MOST_PROBES;
}

DECLARE_VARIANTS(hst_filter_fn, hst_filter_search);

#endif
