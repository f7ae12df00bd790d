/* auto: a vector filter on the pattern's rarest positions; for long patterns, q-grams of the text
 * are sampled first, at a stride near m. Two-way stands behind both for the worst case.
 *
 * The geometric model says how many positions to test: k of them pass one window in r^k. The
 * pattern's own variety stands in for r at first, and the kernel corrects that as it goes. */
#include "matchers/auto/filter.h"
#include "matchers/probe.h"

enum {
    CANDIDATES = 32, /* positions to choose the probes from; more would only slow preparation */
    LONGEST_STRIDE = 1024 /* the table of q-grams is then 6 % full */
};

/* How common a byte is in prose, code and UTF-8, roughly. */
static int commonness(uint8_t c) {
    static const char by_rank[] = "zqxjkvbpygfwm,ucldrhsnioate ";
    const char *const found = c != 0 ? strchr(by_rank, c) : NULL;
    return found != NULL ? 4 + (int)(found - by_rank) : c == 0 || c >= 0xC0 ? 30 : 8;
}

/* Rare symbols first. A neighbour of a chosen position tells less, since symbols of real text go
 * together; and so does a symbol that is chosen already, or that the pattern is full of. */
static void choose_positions(const uint8_t *pattern, size_t m, const uint8_t seen[256],
                             size_t positions[HST_MOST_PROBES]) {
    const size_t count = m < CANDIDATES ? m : CANDIDATES;
    size_t at[CANDIDATES];
    int score[CANDIDATES];
    for (size_t i = 0; i < count; i++) {
        at[i] = i + 1 == count ? m - 1 : i;
        score[i] = commonness(pattern[at[i]]) + (int)(64U * seen[pattern[at[i]]] / (unsigned)count);
    }
    for (size_t k = 0; k < HST_MOST_PROBES && k < count; k++) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++) {
            best = score[i] < score[best] ? i : best;
        }
        positions[k] = at[best];
        for (size_t i = 0; i < count; i++) {
            score[i] += i == best ? 10000
                                  : (i + 1 == best || i == best + 1 ? 8 : 0) +
                                        (pattern[at[i]] == pattern[at[best]] ? 4 : 0);
        }
    }
}

/* r^k should be some thousands: 12 probes for bits, 6 for DNA, 2 for letters. A pattern that hardly
 * repeats a symbol says nothing of r, and starts with 2. */
static size_t choose_probes(size_t m, size_t distinct) {
    const size_t wanted = 2 * distinct > m ? 2 : distinct <= 2 ? 12 : distinct <= 4 ? 6 : 2;
    return hst_round_probes(wanted < m ? wanted : m);
}

/* A q-gram needs 16 bits of entropy or more to be rare. A sample costs about what the filter spends
 * on one probe in a vector, so sampling pays once the stride beats the vector's width over the
 * probes. */
static size_t choose_gram_words(size_t m, size_t distinct, hst_isa isa) {
    const size_t words = distinct <= 2 ? 3 : 1;
    const size_t width = isa == HST_ISA_AVX512 ? 64 : isa == HST_ISA_AVX2 ? 32 : 16;
    return m >= 8 * words + width / (distinct <= 4 ? 4 : 2) ? words : 0;
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    static hst_filter_fn *const kernels[HST_ISA_COUNT] = LIST_VARIANTS(hst_filter_search);
    (void)probe;
    const size_t m = query->m;
    uint8_t seen[256] = {0};
    size_t distinct = 0;
    for (size_t j = 0; j < m && j < CANDIDATES; j++) {
        distinct += seen[query->pattern[j]]++ == 0;
    }
    const hst_isa isa = hst_isa_best();
    const size_t words = choose_gram_words(m, distinct, isa);
    hst_filter *const filter =
        hst_allocate_tables(query, sizeof *filter, words > 0 ? 1U << HST_GRAM_BITS : 0, 1, error);
    if (filter == NULL) {
        return false;
    }
    filter->kernel = kernels[isa];
    filter->narrow_kernel = kernels[HST_ISA_SSE2];
    filter->probes = choose_probes(m, distinct);
    choose_positions(query->pattern, m, seen, filter->positions);
    filter->gram_words = words;
    filter->stride = words == 0                       ? 0
                     : m - 8 * words < LONGEST_STRIDE ? m - 8 * words + 1
                                                      : LONGEST_STRIDE;
    for (size_t j = 0; j < filter->stride; j++) {
        const size_t hash = hst_gram_hash(query->pattern + j, words);
        filter->grams[hash / 8] |= (uint8_t)(1U << hash % 8);
    }
    return true;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    (void)probe;
    return ((const hst_filter *)query->tables)->kernel(query, text, n, sink);
}

const hst_algorithm BUILD(auto) = {
    .name = "auto",
    .summary = "a vector filter and q-gram sampling; linear at worst",
    .prepare = prepare,
    .search = search,
};
