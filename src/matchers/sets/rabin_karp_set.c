/* Rabin-Karp for a set: each window's rolling hash is looked up in a table of the patterns' hashes,
 * and every hit is verified. There is one pass for each different length.
 *
 * O(n) on average for each length, however many patterns have it. Karp and Rabin (1987). */
#include "matchers/probe.h"
#include "matchers/rolling.h"

#include <stdlib.h>

typedef struct member {
    size_t m;
    size_t index;
    uint64_t hashes[2];
    const struct member *next; /* in its bucket */
} member;

typedef struct table {
    size_t bucket_bits;
    const member **buckets;
    member members[]; /* by length */
} table;

static int by_length(const void *a, const void *b) {
    const member *const left = a;
    const member *const right = b;
    return left->m != right->m ? (left->m < right->m ? -1 : 1)
                               : (left->index > right->index) - (left->index < right->index);
}

static const member **bucket(const table *self, uint64_t hash) {
    return &self->buckets[hash * UINT64_C(0x9E3779B97F4A7C15) >> (64 - self->bucket_bits)];
}

/* Without a second modulus, 1 stands in: every hash under it is 0. */
static void start_hashes(rolling hashes[2], const hst_query *query, size_t m) {
    for (size_t k = 0; k < 2; k++) {
        const uint64_t modulus = query->parameters[RABIN_KARP_MOD + k];
        rolling_start(&hashes[k], query->parameters[RABIN_KARP_BASE], modulus != 0 ? modulus : 1,
                      m);
    }
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    /* Sparse buckets keep the test for an empty one predictable. */
    size_t bits = 10;
    while (((size_t)1 << bits) < 16 * query->set_size) {
        bits++;
    }
    table *const self = hst_allocate_tables(query, sizeof *self + (sizeof(member *) << bits),
                                            query->set_size, sizeof(member), error);
    if (self == NULL) {
        return false;
    }
    self->bucket_bits = bits;
    self->buckets = (const member **)(self->members + query->set_size);
    rolling hashes[2];
    start_hashes(hashes, query, 0);
    for (size_t i = 0; i < query->set_size; i++) {
        const hst_bytes pattern = query->set[i];
        self->members[i] = (member){pattern.size,
                                    i,
                                    {rolling_of(&hashes[0], pattern.data, pattern.size),
                                     rolling_of(&hashes[1], pattern.data, pattern.size)},
                                    NULL};
    }
    qsort(self->members, query->set_size, sizeof(member), by_length);
    for (size_t i = query->set_size; i-- > 0;) {
        self->members[i].next = *bucket(self, self->members[i].hashes[0]);
        *bucket(self, self->members[i].hashes[0]) = &self->members[i];
    }
    return true;
}

/* The pass for patterns of length m. True if the search ends. */
static bool scan(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                 hst_probe *probe, size_t m, size_t *matches) {
    const bool two_moduli = query->parameters[RABIN_KARP_MOD2] != 0;
    rolling hashes[2];
    start_hashes(hashes, query, m);
    uint64_t sums[2] = {0, 0};
    for (size_t end = 0; end < n; end++) {
        const uint8_t out = end >= m ? READ(text, end - m) : 0;
        const uint8_t in = READ(text, end);
        sums[0] = rolling_step(&hashes[0], sums[0], out, in);
        sums[1] = two_moduli ? rolling_step(&hashes[1], sums[1], out, in) : 0;
        if (end + 1 < m) {
            continue;
        }
        const size_t i = end + 1 - m;
        const uint64_t hash = rolling_value(&hashes[0], sums[0]);
        WINDOW(i);
        for (const member *hit = *bucket(query->tables, hash); hit != NULL; hit = hit->next) {
            if (hit->hashes[0] != hash || hit->m != m ||
                hit->hashes[1] != rolling_value(&hashes[1], sums[1])) {
                continue;
            }
            if (!matches_forward(text, i, query->set[hit->index].data, m, probe)) {
                SPURIOUS(i);
            } else if (++*matches, hst_stop_at_member(sink, i, hit->index)) {
                return true;
            }
        }
    }
    return false;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const member *const members = ((const table *)query->tables)->members;
    size_t matches = 0;
    for (size_t k = 0; k < query->set_size && members[k].m <= n; k++) {
        if ((k == 0 || members[k].m != members[k - 1].m) &&
            scan(query, text, n, sink, probe, members[k].m, &matches)) {
            break;
        }
    }
    return matches;
}

const hst_algorithm BUILD(rabin_karp_set) = {
    .name = "rabin-karp",
    .summary = "for sets: a rolling hash for each length",
    .counters = HST_COUNTS_TESTS | HST_COUNTS(HST_SPURIOUS),
    .takes_sets = true,
    .parameters = RABIN_KARP_PARAMETERS,
    .prepare = prepare,
    .search = search,
};
