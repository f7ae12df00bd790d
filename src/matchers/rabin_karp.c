/* Rabin-Karp: a rolling hash of each window is held against the pattern's, and every hit is
 * verified. With mod2, a hit must agree under both moduli.
 *
 * O(m) preparation; O(n) on average, with about W / Q spurious hits; O(m n) at worst. Karp and
 * Rabin (1987). */
#include "matchers/probe.h"
#include "matchers/rolling.h"

typedef struct fingerprint {
    rolling hash;
    uint64_t wanted;
} fingerprint;

static size_t moduli(const hst_query *query) {
    return query->parameters[RABIN_KARP_MOD2] != 0 ? 2 : 1;
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    fingerprint *const prints = hst_allocate_tables(query, 0, moduli(query), sizeof *prints, error);
    for (size_t k = 0; prints != NULL && k < moduli(query); k++) {
        rolling_start(&prints[k].hash, query->parameters[RABIN_KARP_BASE],
                      query->parameters[RABIN_KARP_MOD + k], query->m);
        prints[k].wanted = rolling_of(&prints[k].hash, query->pattern, query->m);
    }
    return prints != NULL;
}

ALWAYS_INLINE size_t scan(const hst_query *query, const uint8_t *text, size_t n,
                          const hst_sink *sink, hst_probe *probe, size_t hashes) {
    const fingerprint *const prints = query->tables;
    const size_t m = query->m;
    size_t matches = 0;
    uint64_t sums[2] = {0, 0};
    for (size_t end = 0; end < n; end++) {
        const uint8_t in = READ(text, end);
        const uint8_t out = end >= m ? READ(text, end - m) : 0;
        bool hit = true;
        for (size_t k = 0; k < hashes; k++) {
            sums[k] = rolling_step(&prints[k].hash, sums[k], out, in);
            hit = hit && rolling_value(&prints[k].hash, sums[k]) == prints[k].wanted;
        }
        if (end + 1 < m) {
            continue;
        }
        const size_t i = end + 1 - m;
        WINDOW(i);
        if (hit && !matches_forward(text, i, query->pattern, m, probe)) {
            SPURIOUS(i);
        } else if (hit && MATCH_ENDS_SEARCH(i)) {
            break;
        }
    }
    return matches;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    return moduli(query) == 1 ? scan(query, text, n, sink, probe, 1)
                              : scan(query, text, n, sink, probe, 2);
}

const hst_algorithm BUILD(rabin_karp) = {
    .name = "rabin-karp",
    .summary = "a rolling hash; every hit is verified",
    .counters = HST_COUNTS_TESTS | HST_COUNTS(HST_SPURIOUS),
    .steps = HST_WHOLE_WINDOWS,
    .symbol_use = HST_HASHES_SYMBOLS,
    .parameters = RABIN_KARP_PARAMETERS,
    .prepare = prepare,
    .search = search,
};
