/* Two-way search needs only these few words, so `auto` can turn to it in mid-search. */
#ifndef HST_MATCHERS_TWO_WAY_H
#define HST_MATCHERS_TWO_WAY_H

#include "matchers/algorithm.h"

typedef struct hst_factorization {
    size_t cut;    /* the critical position: the right part starts here */
    size_t shift;  /* after the right part has matched */
    size_t memory; /* the prefix that is then known to match */
} hst_factorization;

/* Two-way's search, for a pattern that has not been prepared. */
size_t hst_two_way_search(const uint8_t *pattern, size_t m, const uint8_t *text, size_t n,
                          const hst_sink *sink);

#endif
