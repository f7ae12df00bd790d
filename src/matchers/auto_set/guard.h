/* Aho-Corasick, for the stretches of text on which verifying costs too much.
 *
 * Few sets ever need it, and it takes longer to build than all the rest. So it is built only once
 * searches have lost a good part of that time for want of it. The search that builds it publishes
 * it atomically for the others, and it never changes after that. */
#ifndef HST_MATCHERS_AUTO_SET_GUARD_H
#define HST_MATCHERS_AUTO_SET_GUARD_H

#include "matchers/auto_set/kernels.h"

typedef struct hst_guard {
    size_t symbols; /* of all the patterns together */
    size_t longest;
    /* These start as zero. */
    _Atomic size_t lost_steps;
    _Atomic(void *) automaton;
} hst_guard;

/* What the guard would have taken for a block that the trees have just searched, in their steps. */
size_t hst_guard_price(const hst_guard *guard, const hst_set_scan *scan, size_t start, size_t end);

/* Tells the guard of steps in the trees that it would have saved, and returns whether it is ready
 * to search. It stays unready where there is no memory for it. */
bool hst_guard_call(hst_guard *guard, const hst_query *query, size_t lost_steps);

/* Finds the matches that start from `start` to before `end`. */
void hst_guard_search(const hst_guard *guard, const hst_query *query, size_t start, size_t end,
                      hst_set_scan *scan);

void hst_guard_free(hst_guard *guard);

#endif
