/* The C library's memmem, as a timed peer. It prepares inside every call, and is called again one
 * symbol after each match, so dense matches are hard on it. */
#include "matchers/probe.h"

#include <string.h>

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    (void)probe;
    size_t matches = 0;
    for (size_t i = 0; i <= n - query->m; i++) {
        const uint8_t *const found = memmem(text + i, n - i, query->pattern, query->m);
        if (found == NULL) {
            break;
        }
        i = (size_t)(found - text);
        if (MATCH_ENDS_SEARCH(i)) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(memmem) = {
    .name = "memmem",
    .summary = "the C library's memmem",
    .search = search,
};
