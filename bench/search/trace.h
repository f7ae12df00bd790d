/* `search --trace`: a short search, drawn window by window from the counted matcher's own events.
 */
#ifndef HST_BENCH_SEARCH_TRACE_H
#define HST_BENCH_SEARCH_TRACE_H

#include "base/buffer.h"
#include "matchers/matcher.h"

enum { HST_LONGEST_TRACE = 200 };

typedef struct hst_trace {
    const hst_matcher *matcher;
    const hst_searcher *searcher;
    hst_bytes pattern;
    hst_bytes text;
    bool only_first;
} hst_trace;

/* Adds the lines of the drawing to `out`, and the matches to *matches. */
bool hst_draw_trace(const hst_trace *trace, hst_buffer *out, uint64_t *matches, hst_error *error);

#endif
