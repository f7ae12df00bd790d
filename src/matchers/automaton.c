/* The matching automaton: its state is the longest prefix of the pattern that is a suffix of the
 * text so far, and one look-up a symbol moves it on.
 *
 * O(m r) preparation and memory; n reads and no comparisons. Knuth, Morris and Pratt (1977). */
#include "matchers/probe.h"
#include "matchers/transitions.h"

#include <string.h>

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    transitions *const table = allocate_transitions(query, error);
    if (table == NULL) {
        return false;
    }
    /* A state does what its longest border's state does, except on the pattern's next symbol. */
    size_t border = 0;
    for (size_t j = 0; j <= query->m; j++) {
        uint32_t *const row = table->next + j * table->width;
        memmove(row, table->next + border, table->width * sizeof *row);
        if (j < query->m) {
            const size_t column = table->column[query->pattern[j]];
            border = row[column];
            row[column] = (uint32_t)((j + 1) * table->width);
        }
    }
    return true;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const transitions *const table = query->tables;
    const size_t accepting = query->m * table->width;
    size_t matches = 0;
    size_t state = 0;
    for (size_t i = 0; i < n; i++) {
        ALIGNED(i - state / table->width, state / table->width);
        const uint32_t *const column = table->next + table->column[READ(text, i)];
        state = column[state];
        if (state == accepting && MATCH_ENDS_SEARCH(i + 1 - query->m)) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(automaton) = {
    .name = "automaton",
    .summary = "a finite automaton: one look-up a symbol",
    .counters = HST_COUNTS(HST_READS),
    .steps = HST_TO_THE_END,
    .prepare = prepare,
    .search = search,
};
