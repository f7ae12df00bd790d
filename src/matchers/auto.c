/* auto: a vector filter on the pattern's rarest positions; for long patterns, q-grams of the text
 * are sampled first, at a stride near m. Two-way stands behind both for the worst case.
 *
 * O(m) preparation; O(n + m) at worst. This file chooses; auto/ has the parts. */
#include "matchers/auto/filter.h"
#include "matchers/probe.h"

enum {
    LONG_PATTERN = 96, /* from here on samples skip whole cache lines, and memory sets the pace */
    LONGEST_STRIDE = 1024 /* a longer one saves less than its preparation costs on a megabyte */
};

static hst_filter_fn *choose_kernel(size_t m) {
    if (m == 1) {
        return BEST_KERNEL(hst_filter_fn, hst_symbol_search);
    }
    return m == 2 ? BEST_KERNEL(hst_filter_fn, hst_pair_search)
                  : BEST_KERNEL(hst_filter_fn, hst_filter_search);
}

/* About how many windows one probe tests in a cycle. Without VBMI, 64 bytes take about
 * twice as long to load. */
static size_t windows_a_cycle(void) {
    if (hst_isa_has_vbmi()) {
        return 64;
    }
    return hst_isa_best() >= HST_ISA_AVX2 ? 32 : 16;
}

/* A q-gram needs 16 bits of entropy or more to be rare: two words of binary text, and one of any
 * other. Real text repeats its words, so a long pattern takes twice that. A sample costs about what
 * the filter spends on a few probes in a vector, which gives the least stride that pays. */
static size_t choose_gram_words(size_t m, size_t probes) {
    const size_t words = (probes > 8 ? 2U : 1U) * (m >= LONG_PATTERN ? 2U : 1U);
    const size_t width = windows_a_cycle();
    const size_t least_stride = probes > 3 ? width / 5 : width;
    return m >= 8 * words + least_stride ? words : 0;
}

/* A long stride is an odd number of q-grams: they can then be aligned, and use all the cache's
 * sets. */
static size_t choose_stride(size_t m, size_t q) {
    const size_t most = m - q < LONGEST_STRIDE ? m - q + 1 : LONGEST_STRIDE;
    return m < 2 * LONG_PATTERN ? most : ((most / q - 1) | 1) * q;
}

ALWAYS_INLINE void add_grams(hst_filter *filter, const uint8_t *pattern, size_t words) {
    const size_t stride = filter->stride;
    const unsigned shift = filter->shift;
#pragma GCC unroll 4
    for (size_t j = 0; j < stride; j++) {
        hst_grams_add(filter->grams, shift, pattern + j, words);
    }
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    /* VBMI tests a third probe in the time that the text takes to arrive. */
    const hst_probes probes =
        hst_probes_choose(query->pattern, query->m, hst_isa_has_vbmi() ? 3 : 2);
    const size_t words = choose_gram_words(query->m, probes.count);
    const size_t stride = words > 0 ? choose_stride(query->m, 8 * words) : 0;
    const unsigned shift = hst_grams_shift(stride, words);
    hst_filter *const filter = hst_allocate_tables(query, sizeof *filter, (size_t)1 << (64 - shift),
                                                   sizeof *filter->grams, error);
    if (filter == NULL) {
        return false;
    }
    filter->kernel = choose_kernel(query->m);
    filter->probes = probes;
    filter->gram_words = words;
    filter->stride = stride;
    filter->shift = shift;
    if (words == 1) {
        add_grams(filter, query->pattern, 1);
    } else if (words == 2) {
        add_grams(filter, query->pattern, 2);
    } else {
        add_grams(filter, query->pattern, 4);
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
    .summary = "vector filters and q-grams, also for sets; linear at worst",
    .parameters = {{.name = "each", .most = 1}}, /* for a set: see auto_set.c */
    .prepare = prepare,
    .search = search,
};
