/* A matcher of your own: this one tries every window, from the right. It is stepwise, so each of
 * verify, bench, count, cost and search --trace takes it:
 *
 *     haystat cost --plugin plugin.c --pattern GAATTC */
#include <haystat_matcher.h>

static size_t search(const haystat_query *query, const uint8_t *text, size_t n,
                     haystat_probe *probe) {
    const uint8_t *const pattern = query->pattern;
    const size_t m = query->m;
    size_t matches = 0;
    for (size_t i = 0; i + m <= n; i++) {
        WINDOW(i);
        size_t left = m;
        while (left > 0 && EQUAL(text, i + left - 1, pattern, left - 1)) {
            left--;
        }
        if (left == 0 && MATCH_ENDS_SEARCH(i)) {
            break;
        }
    }
    return matches;
}

const haystat_matcher_interface haystat_matcher = {
    .version = HAYSTAT_MATCHER_VERSION,
    .counters = HAYSTAT_WINDOWS | HAYSTAT_COMPARISONS | HAYSTAT_READS,
    .steps = HAYSTAT_WHOLE_WINDOWS,
    .search = search,
};
