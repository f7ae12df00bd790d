/* A search by a plug-in, which like all outside code runs in a child process. */
#ifndef HST_BENCH_SEARCH_APART_H
#define HST_BENCH_SEARCH_APART_H

#include "matchers/matcher.h"

/* Does all of a command's searching and printing. */
typedef bool (*hst_search_fn)(void *context, bool *found, hst_error *error);

/* Calls `search`: for a plug-in in a child that keeps standard input and output, so that a crash
 * is an error that names it. */
bool hst_search_apart(const hst_matcher *matcher, hst_search_fn search, void *context, bool *found,
                      hst_error *error);

#endif
