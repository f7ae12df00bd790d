/* The vector filter behind `auto`. */
#ifndef HST_MATCHERS_AUTO_FILTER_H
#define HST_MATCHERS_AUTO_FILTER_H

#include "base/variant.h"
#include "matchers/algorithm.h"

enum { HST_MOST_PROBES = 12 };

typedef size_t hst_filter_fn(const hst_query *query, const uint8_t *text, size_t n,
                             const hst_sink *sink);

/* The query's tables. */
typedef struct hst_filter {
    hst_filter_fn *kernel;
    size_t probes;
    size_t positions[HST_MOST_PROBES]; /* in the pattern, all different */
} hst_filter;

DECLARE_VARIANTS(hst_filter_fn, hst_filter_search);

#endif
