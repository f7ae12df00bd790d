/* BOM, backward oracle matching: reads the window from the right through the factor oracle of the
 * reversed pattern, and shifts past the symbol on which that fails. The oracle accepts every factor
 * and a few other strings, but of length m only the pattern.
 *
 * O(m r) preparation and memory; O(m n) at worst. Allauzen, Crochemore and Raffinot (1999). */
#include "matchers/probe.h"
#include "matchers/transitions.h"

#include <stdlib.h>

/* No transition leads back to the start, so 0 stands for none. */
static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    const size_t m = query->m;
    size_t *const supply =
        calloc(m + 1, sizeof *supply); /* one more than the state's supply link */
    if (supply == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    transitions *const table = allocate_transitions(query, error);
    for (size_t state = 1; table != NULL && state <= m; state++) {
        uint32_t *const column = table->next + table->column[query->pattern[m - state]];
        size_t link = state;
        for (; link > 0 && column[(link - 1) * table->width] == 0; link = supply[link - 1]) {
            column[(link - 1) * table->width] = (uint32_t)(state * table->width);
        }
        supply[state] = 1 + (link > 0 ? column[(link - 1) * table->width] / table->width : 0);
    }
    free(supply);
    return table != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const transitions *const table = query->tables;
    const size_t m = query->m;
    size_t matches = 0;
    for (size_t i = 0; i <= n - m;) {
        WINDOW(i);
        size_t j = m;
        size_t state = 0;
        do {
            j--;
            state = table->next[state + table->column[READ(text, i + j)]];
        } while (state != 0 && j > 0);
        if (state != 0 && MATCH_ENDS_SEARCH(i)) {
            break;
        }
        i += j + 1;
    }
    return matches;
}

const hst_algorithm BUILD(bom) = {
    .name = "bom",
    .summary = "reads backwards through a factor oracle",
    .counters = HST_COUNTS_SCAN,
    .steps = HST_WHOLE_WINDOWS,
    .prepare = prepare,
    .search = search,
};
