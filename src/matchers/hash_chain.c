/* Hash Chain: reads the window from the right in q-grams. The table entry for a q-gram's hash has a
 * bit for each q-gram that stands just before it in the pattern; when the chain breaks, the window
 * moves past that point, and when it holds, the window is verified.
 *
 * O(m q) preparation; about n q / (m - q + 1) reads on average; O(m n) at worst. Palmer, Faro and
 * Scafiti (SEA 2024). */
#include "matchers/probe.h"

enum { TABLE_BITS = 12, LONGEST_GRAM = 8 };

typedef struct chains {
    size_t q;
    uint32_t links[1 << TABLE_BITS];
} chains;

/* A longer q-gram is rarer in the text but shortens each shift. */
static size_t gram_length(const hst_query *query) {
    const size_t m = query->m;
    const size_t usual = m < 8 ? 2 : m < 16 ? 3 : m < 32 ? 4 : m < 256 ? 6 : LONGEST_GRAM;
    const size_t q = query->parameters[0] != 0 ? (size_t)query->parameters[0] : usual;
    return q < m ? q : m;
}

static inline uint32_t mix(uint32_t hash, uint8_t symbol, size_t q) {
    return (hash << (q < LONGEST_GRAM - 1 ? TABLE_BITS / q : 1)) + symbol;
}

static inline uint32_t slot(uint32_t hash) {
    return hash % (1U << TABLE_BITS);
}

static inline uint32_t link_bit(uint32_t hash) {
    return 1U << (hash % 32);
}

static uint32_t pattern_hash(const uint8_t *gram, size_t q) {
    uint32_t hash = 0;
    for (size_t k = 0; k < q; k++) {
        hash = mix(hash, gram[k], q);
    }
    return hash;
}

ALWAYS_INLINE uint32_t text_hash(const uint8_t *text, size_t at, size_t q, hst_probe *probe) {
    uint32_t hash = 0;
#pragma GCC unroll 8
    for (size_t k = 0; k < q; k++) {
        hash = mix(hash, READ(text, at + k), q);
    }
    return hash;
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    chains *const table = hst_allocate_tables(query, 0, 1, sizeof *table, error);
    if (table == NULL) {
        return false;
    }
    const size_t q = table->q = gram_length(query);
    for (size_t j = query->m - q + 1; j-- > 0;) {
        uint32_t *const links = &table->links[slot(pattern_hash(query->pattern + j, q))];
        if (j >= q) {
            *links |= link_bit(pattern_hash(query->pattern + j - q, q));
        } else if (*links == 0) {
            *links = 1; /* nothing stands before it, but it does occur */
        }
    }
    return true;
}

ALWAYS_INLINE size_t scan(const hst_query *query, const uint8_t *text, size_t n,
                          const hst_sink *sink, hst_probe *probe, size_t q) {
    const uint32_t *const table = ((const chains *)query->tables)->links;
    const size_t m = query->m;
    size_t matches = 0;
    for (size_t i = 0; i <= n - m;) {
        WINDOW(i);
        size_t at = i + m - q;
        uint32_t links = table[slot(text_hash(text, at, q, probe))];
        if (__builtin_expect(links == 0, 1)) {
            i = at + 1;
            continue;
        }
        while (links != 0 && at >= i + q) {
            at -= q;
            const uint32_t hash = text_hash(text, at, q, probe);
            links = (links & link_bit(hash)) != 0 ? table[slot(hash)] : 0;
        }
        if (links == 0) {
            i = at + 1;
            continue;
        }
        if (!matches_forward(text, i, query->pattern, m, probe)) {
            SPURIOUS(i);
        } else if (MATCH_ENDS_SEARCH(i)) {
            break;
        }
        i++;
    }
    return matches;
}

/* One copy of the loop for each q, in which the hash is unrolled. */
static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    switch (((const chains *)query->tables)->q) {
    case 1:
        return scan(query, text, n, sink, probe, 1);
    case 2:
        return scan(query, text, n, sink, probe, 2);
    case 3:
        return scan(query, text, n, sink, probe, 3);
    case 4:
        return scan(query, text, n, sink, probe, 4);
    case 5:
        return scan(query, text, n, sink, probe, 5);
    case 6:
        return scan(query, text, n, sink, probe, 6);
    case 7:
        return scan(query, text, n, sink, probe, 7);
    default:
        return scan(query, text, n, sink, probe, LONGEST_GRAM);
    }
}

const hst_algorithm BUILD(hash_chain) = {
    .name = "hash-chain",
    .summary = "follows chains of q-gram hashes backwards",
    .counters = HST_COUNTS_TESTS | HST_COUNTS(HST_SPURIOUS),
    .steps = HST_WHOLE_WINDOWS,
    .symbol_use = HST_HASHES_SYMBOLS,
    .parameters = {{"q", 0, 0, LONGEST_GRAM}},
    .prepare = prepare,
    .search = search,
};
