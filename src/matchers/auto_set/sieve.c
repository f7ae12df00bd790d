#include "matchers/auto_set/sieve.h"

#include <stdlib.h>

/* As much of a pattern as Teddy looks at. */
typedef struct prefix {
    size_t size;
    uint64_t symbols; /* the first is the highest byte, so that they sort as strings do */
} prefix;

static int by_size_and_symbols(const void *a, const void *b) {
    const prefix *const left = a;
    const prefix *const right = b;
    if (left->size != right->size) {
        return left->size < right->size ? -1 : 1;
    }
    return (left->symbols > right->symbols) - (left->symbols < right->symbols);
}

/* Returns how many are left. */
static size_t sort_without_repeats(prefix *prefixes, size_t count) {
    qsort(prefixes, count, sizeof *prefixes, by_size_and_symbols);
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        if (kept == 0 || by_size_and_symbols(&prefixes[kept - 1], &prefixes[k]) != 0) {
            prefixes[kept++] = prefixes[k];
        }
    }
    return kept;
}

static void add_to_bucket(hst_sieve *sieve, prefix pattern, size_t bucket) {
    const uint8_t bit = (uint8_t)(1U << bucket % HST_GROUP_BUCKETS);
    uint8_t *table = sieve->table + bucket / HST_GROUP_BUCKETS * HST_GROUP_BYTES;
    for (size_t j = 0; j < HST_MOST_POSITIONS; j++, table += HST_TEDDY_TABLE_BYTES) {
        const uint8_t symbol = (uint8_t)(pattern.symbols >> (56 - 8 * j));
        if (j >= pattern.size) {
            for (size_t any = 0; any < HST_TEDDY_TABLE_BYTES; any++) {
                table[any] |= bit;
            }
        } else if (sieve->kind == HST_SIEVE_LOW_BITS) {
            table[symbol & (sieve->low_values - 1)] |= bit;
        } else {
            table[symbol % 16] |= bit;
            table[16 + symbol / 16] |= bit;
        }
    }
}

/* A bucket passes every mixture of its patterns, so it takes neighbours in sorted order, which
 * differ in fewer positions. */
static bool fill_teddy(hst_sieve *sieve, const hst_bytes *set, const uint32_t *members,
                       size_t count) {
    const size_t size = sieve->groups * HST_GROUP_BYTES;
    sieve->table = aligned_alloc(HST_TEDDY_TABLE_BYTES, size);
    if (sieve->table == NULL) {
        return false;
    }
    memset(sieve->table, 0, size);
    prefix prefixes[HST_TEDDY_PATTERNS];
    for (size_t k = 0; k < count; k++) {
        const hst_bytes pattern = set[members[k]];
        const size_t seen = hst_least(pattern.size, HST_MOST_POSITIONS);
        prefixes[k] = (prefix){seen, __builtin_bswap64(hst_word_of(pattern.data, seen))};
    }
    const size_t different = sort_without_repeats(prefixes, count);
    for (size_t k = 0; k < different; k++) {
        add_to_bucket(sieve, prefixes[k], k * sieve->groups * HST_GROUP_BUCKETS / different);
    }
    return true;
}

static uint64_t gram_hash(const uint8_t *gram, size_t q) {
    return q > HST_WORD_BYTES
               ? hst_long_gram_hash(hst_word_at(gram), hst_word_at(gram + q - HST_WORD_BYTES))
               : hst_word_of(gram, q) * hst_gram_multiplier(q);
}

/* Bit 0 is for the leftmost cell that a q-gram judges, in whose windows it has the last offsets. */
static bool fill_grams(hst_sieve *sieve, const hst_bytes *set, const uint32_t *members,
                       size_t count) {
    const hst_sieve shape = *sieve;
    const size_t size = (size_t)1 << shape.table_bits;
    uint8_t *const table = malloc(size);
    if (table == NULL) {
        return false;
    }
    memset(table, (1 << shape.reach) - 1, size);
    for (size_t k = 0; k < count; k++) {
        const uint8_t *gram = set[members[k]].data;
        for (size_t bit = shape.reach; bit-- > 0;) {
            for (size_t window = 0; window < shape.cell; window++, gram++) {
                table[gram_hash(gram, shape.q) >> (64 - shape.table_bits)] &=
                    (uint8_t) ~(1U << bit);
            }
        }
    }
    sieve->table = table;
    return true;
}

bool hst_sieve_fill(hst_sieve *sieve, const hst_bytes *set, const uint32_t *members, size_t count) {
    return sieve->kind == HST_SIEVE_GRAMS ? fill_grams(sieve, set, members, count)
                                          : fill_teddy(sieve, set, members, count);
}
