/* One search by `auto`, and what it does with the windows that pass its probes. */
#ifndef HST_MATCHERS_AUTO_VERIFY_H
#define HST_MATCHERS_AUTO_VERIFY_H

#include "matchers/algorithm.h"
#include "matchers/auto/probes.h"

/* Costs are kept as positions in the text: each is paid off as the search moves on. */
typedef struct hst_scan {
    const hst_query *query;
    const uint8_t *text;
    size_t windows;
    const hst_sink *sink;
    size_t matches;
    size_t next; /* the first window not yet dealt with; SIZE_MAX once the sink has had enough */
    hst_probes probes;
    size_t hit_cost; /* a needless hit costs as much as one more probe in this many windows */
    size_t patience; /* needless hits are too many once this is far ahead */
    size_t debt;     /* and so is verifying */
    size_t origin;   /* of two-way's stretch */
    size_t stretch;  /* and its length */
} hst_scan;

/* Deals with the windows from `first` on that have a bit in `hits`. Returns false, with `next` set,
 * where the kernel must start afresh: the probes have changed, or the search has moved on or ended.
 */
bool hst_verify_hits(hst_scan *scan, size_t first, uint64_t hits);

/* The same for windows that are known to match. */
static inline bool hst_take_matches(hst_scan *scan, size_t first, uint64_t matches) {
    if (scan->sink == NULL) {
        scan->matches += (size_t)__builtin_popcountll(matches);
        return true;
    }
    for (; matches != 0; matches &= matches - 1) {
        scan->matches++;
        if (hst_stop_at(scan->sink, first + (size_t)__builtin_ctzll(matches))) {
            scan->next = SIZE_MAX;
            return false;
        }
    }
    return true;
}

#endif
