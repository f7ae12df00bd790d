/* auto: a vector filter on a few pattern positions, with two-way behind it for the worst case.
 *
 * The geometric model says how many positions to test: k of them pass one window in r^k. The
 * pattern's own variety stands in for r. */
#include "matchers/auto/filter.h"
#include "matchers/probe.h"

/* A false hit costs a mispredicted branch, which is as much as one more probe in some thousand
 * windows. So r^k should be 4096 or more: 12 probes for bits, 6 for DNA, 3 for letters. The answer
 * is a number that the kernels are built for. */
static size_t choose_probes(size_t m, size_t distinct) {
    const size_t wanted = m <= 4                               ? m
                          : distinct <= 2                      ? 12
                          : distinct <= 4                      ? 6
                          : distinct < m / 2 && distinct <= 10 ? 4
                                                               : 3;
    return wanted <= m ? wanted : m >= 8 ? 8 : m >= 6 ? 6 : 4;
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    static hst_filter_fn *const kernels[HST_ISA_COUNT] = LIST_VARIANTS(hst_filter_search);
    (void)probe;
    hst_filter *const filter = hst_allocate_tables(query, 0, 1, sizeof *filter, error);
    if (filter == NULL) {
        return false;
    }
    bool seen[256] = {false};
    size_t distinct = 0;
    for (size_t j = 0; j < query->m; j++) {
        distinct += !seen[query->pattern[j]];
        seen[query->pattern[j]] = true;
    }
    filter->kernel = kernels[hst_isa_best()];
    filter->probes = choose_probes(query->m, distinct);
    /* Spread out, since neighbouring symbols of real text go together. */
    for (size_t k = 1; k < filter->probes; k++) {
        filter->positions[k] = k * (query->m - 1) / (filter->probes - 1);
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
    .summary = "a vector filter, with two-way for the worst case",
    .prepare = prepare,
    .search = search,
};
