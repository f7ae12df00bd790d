/* Tests a few pattern positions in a vector of windows at once, and verifies the windows that pass.
 * If verifying ever costs more than the text so far has earned, two-way takes over, so the whole is
 * linear. */
#include "matchers/auto/filter.h"
#include "matchers/probe.h"
#include "matchers/two_way.h"

#include <string.h>

typedef uint8_t bytes __attribute__((vector_size(VECTOR_BYTES)));

#if defined(HST_VARIANT_AVX512) || defined(HST_VARIANT_AVX2) || defined(HST_VARIANT_SSE2)
#include <immintrin.h>
#endif

/* A bit for each byte that is 0. */
static inline uint64_t zeros(bytes v) {
#if defined(HST_VARIANT_AVX512)
    return _mm512_testn_epi8_mask((__m512i)v, (__m512i)v);
#elif defined(HST_VARIANT_AVX2)
    return (uint32_t)_mm256_movemask_epi8((__m256i)(v == 0));
#elif defined(HST_VARIANT_SSE2)
    return (uint32_t)_mm_movemask_epi8((__m128i)(v == 0));
#else
    const bytes equal = (bytes)(v == 0);
    uint64_t halves[2];
    memcpy(halves, &equal, sizeof halves);
    uint64_t mask = 0;
    for (unsigned i = 0; (halves[0] | halves[1]) != 0 && i < VECTOR_BYTES; i++) {
        mask |= (uint64_t)(equal[i] & 1U) << i;
    }
    return mask;
#endif
}

typedef struct shifted {
    const hst_sink *sink;
    size_t by;
} shifted;

static bool report_shifted(void *context, size_t offset, size_t index) {
    const shifted *const self = context;
    return !hst_stop_at_member(self->sink, offset + self->by, index);
}

static size_t two_way_from(const hst_query *query, const uint8_t *text, size_t n,
                           const hst_sink *sink, size_t from) {
    shifted relay = {sink, from};
    return hst_two_way_search(query->pattern, query->m, text + from, n - from,
                              sink != NULL ? &(hst_sink){report_shifted, &relay} : NULL);
}

ALWAYS_INLINE size_t scan(const hst_query *query, const uint8_t *text, size_t n,
                          const hst_sink *sink, size_t probes) {
    const hst_filter *const filter = query->tables;
    const size_t m = query->m;
    const size_t last = n - m + 1 - VECTOR_BYTES;
    const uint8_t *columns[HST_MOST_PROBES];
    bytes wanted[HST_MOST_PROBES];
#pragma GCC unroll 12
    for (size_t k = 0; k < probes; k++) {
        columns[k] = text + filter->positions[k];
        wanted[k] = (bytes){0} + query->pattern[filter->positions[k]];
    }
    size_t matches = 0;
    size_t verified = 0;
    for (size_t next = 0; next < last + VECTOR_BYTES; next += VECTOR_BYTES) {
        /* The last vector is moved back to end with the text, and its repeated windows are dropped.
         */
        const size_t at = next < last ? next : last;
        bytes differences = {0};
#pragma GCC unroll 12
        for (size_t k = 0; k < probes; k++) {
            bytes column;
            memcpy(&column, columns[k] + at, sizeof column);
            differences |= column ^ wanted[k];
        }
        uint64_t hits = zeros(differences) >> (next - at);
        if (probes == m && sink == NULL) {
            matches += (size_t)__builtin_popcountll(hits);
            continue;
        }
        for (; __builtin_expect(hits != 0, 0); hits &= hits - 1) {
            const size_t i = next + (size_t)__builtin_ctzll(hits);
            verified += probes < m ? m + 32 : 0;
            if (verified > 8 * (i + m + 256)) {
                return matches + two_way_from(query, text, n, sink, i);
            }
            if ((probes == m || memcmp(text + i, query->pattern, m) == 0) && MATCH_ENDS_SEARCH(i)) {
                return matches;
            }
        }
    }
    return matches;
}

size_t VARIANT(hst_filter_search)(const hst_query *query, const uint8_t *text, size_t n,
                                  const hst_sink *sink) {
    if (n - query->m + 1 < VECTOR_BYTES) {
        size_t matches = 0;
        for (size_t i = 0; i <= n - query->m; i++) {
            if (matches_forward(text, i, query->pattern, query->m, NULL) && MATCH_ENDS_SEARCH(i)) {
                break;
            }
        }
        return matches;
    }
    /* One copy of the loop for each number of probes, with the probes in registers. */
    switch (((const hst_filter *)query->tables)->probes) {
    case 1:
        return scan(query, text, n, sink, 1);
    case 2:
        return scan(query, text, n, sink, 2);
    case 3:
        return scan(query, text, n, sink, 3);
    case 4:
        return scan(query, text, n, sink, 4);
    case 6:
        return scan(query, text, n, sink, 6);
    case 8:
        return scan(query, text, n, sink, 8);
    default:
        return scan(query, text, n, sink, HST_MOST_PROBES);
    }
}
