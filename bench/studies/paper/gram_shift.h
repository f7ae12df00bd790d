/* The "new algorithm" of paper.ini: Horspool's rule for a hash of the window's last Q symbols,
 * after Wu and Manber (1994). Each file beside this one sets Q, so that they make a family. */
#include <haystat_matcher.h>

#include <stdlib.h>

enum { HASHES = 4096 };

#define MIX(hash, symbol) (((hash)*8 + (symbol)) % HASHES)

static bool prepare(haystat_query *query, haystat_probe *probe) {
    (void)probe;
    const size_t m = query->m;
    uint32_t *const shift = m >= Q ? malloc(HASHES * sizeof *shift) : NULL;
    if (shift == NULL) {
        return false;
    }
    for (size_t hash = 0; hash < HASHES; hash++) {
        shift[hash] = (uint32_t)(m - Q + 1);
    }
    for (size_t start = 0; start + Q < m; start++) {
        size_t hash = 0;
        for (size_t j = 0; j < Q; j++) {
            hash = MIX(hash, query->pattern[start + j]);
        }
        shift[hash] = (uint32_t)(m - Q - start);
    }
    query->tables = shift;
    return true;
}

static size_t search(const haystat_query *query, const uint8_t *text, size_t n,
                     haystat_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    const uint32_t *const shift = query->tables;
    size_t last = 0;
    for (size_t j = m - Q; j < m; j++) {
        last = MIX(last, pattern[j]);
    }
    size_t matches = 0;
    for (size_t i = 0; i + m <= n;) {
        WINDOW(i);
        size_t hash = 0;
        for (size_t j = 0; j < Q; j++) {
            hash = MIX(hash, READ(text, i + m - Q + j));
        }
        size_t equal = 0;
        while (hash == last && equal < m && EQUAL(text, i + equal, pattern, equal)) {
            equal++;
        }
        if (equal == m && MATCH_ENDS_SEARCH(i)) {
            break;
        }
        i += shift[hash];
    }
    return matches;
}

const haystat_matcher_interface haystat_matcher = {
    .version = HAYSTAT_MATCHER_VERSION,
    .counters = HAYSTAT_WINDOWS | HAYSTAT_COMPARISONS | HAYSTAT_READS,
    .steps = HAYSTAT_WHOLE_WINDOWS,
    .symbol_use = HAYSTAT_HASHES_SYMBOLS,
    .prepare = prepare,
    .search = search,
};
