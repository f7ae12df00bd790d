/* The table of an automaton over a pattern, with a column for each of the pattern's symbols and one
 * for all the others. A state is the index of its row's first entry, which spares the search a
 * multiplication. */
#ifndef HST_MATCHERS_TRANSITIONS_H
#define HST_MATCHERS_TRANSITIONS_H

#include "matchers/algorithm.h"

typedef struct transitions {
    uint16_t column[256];
    size_t width;
    uint32_t next[]; /* [state + column] */
} transitions;

/* A table of m + 1 rows of zeros. */
static inline transitions *allocate_transitions(hst_query *query, hst_error *error) {
    enum { ENTRY_LIMIT = 1 << 28 };
    uint16_t column[256] = {0};
    uint16_t width = 1;
    for (size_t j = 0; j < query->m; j++) {
        if (column[query->pattern[j]] == 0) {
            column[query->pattern[j]] = width++;
        }
    }
    if (query->m >= (size_t)(ENTRY_LIMIT / width)) {
        hst_error_set(error, HST_LIMIT, "the pattern's table would pass the limit of 1 GiB");
        return NULL;
    }
    transitions *const table =
        hst_allocate_tables(query, sizeof *table, (query->m + 1) * width, sizeof(uint32_t), error);
    for (size_t c = 0; table != NULL && c < 256; c++) {
        table->column[c] = column[c];
        table->width = width;
    }
    return table;
}

#endif
