/* `search --trace`: a short search, drawn window by window from the counted matcher's own events.
 */
#ifndef HST_CLI_COMMANDS_SEARCH_TRACE_H
#define HST_CLI_COMMANDS_SEARCH_TRACE_H

#include "matchers/matcher.h"

enum { CLI_LONGEST_TRACE = 200 };

/* Adds the matches to *matches. */
bool cli_trace(const hst_matcher *matcher, const hst_searcher *searcher, size_t m, hst_bytes text,
               bool only_first, uint64_t *matches, hst_error *error);

#endif
