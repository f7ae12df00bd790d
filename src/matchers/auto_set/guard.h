/* Aho-Corasick, for the stretches of text on which verifying costs too much.
 *
 * Few searches ever need it, and it takes longer to build than all the rest. So the first search
 * that does builds it, and publishes it atomically for the others; it never changes after that. */
#ifndef HST_MATCHERS_AUTO_SET_GUARD_H
#define HST_MATCHERS_AUTO_SET_GUARD_H

#include "matchers/auto_set/kernels.h"

/* It starts as zeros. */
typedef struct hst_guard {
    _Atomic(void *) automaton;
} hst_guard;

bool hst_guard_is_built(const hst_guard *guard);

/* Finds the matches that start from `start` to before `end`; none is longer than `longest`. Returns
 * false, having found none, where there is no memory for the automaton. */
bool hst_guard_search(hst_guard *guard, const hst_query *query, size_t longest, size_t start,
                      size_t end, hst_set_scan *scan);

void hst_guard_free(hst_guard *guard);

#endif
