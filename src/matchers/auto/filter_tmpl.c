/* Tests a few pattern positions in a vector of windows at once, and verifies the windows that pass.
 * It tests more positions when too many pass falsely. When verifying costs more than the text has
 * earned, two-way takes the next stretch, so the whole is linear. */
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

enum {
    UNROLL = 4,
    /* A false hit costs a mispredicted branch: about as much as one more probe in this many
       windows. */
    WINDOWS_A_FALSE_HIT = 64 * VECTOR_BYTES,
    STRETCH = 1 << 16
};

typedef struct search {
    const hst_query *query;
    const uint8_t *text;
    size_t windows;
    const hst_sink *sink;
    size_t matches;
    size_t probes;
    size_t patience; /* false hits are too many once this passes the position */
    size_t debt;     /* and so is verifying */
    size_t next;   /* the first window not yet dealt with; SIZE_MAX once the sink has had enough */
    size_t origin; /* of two-way's stretch */
} search;

static bool report_from_stretch(void *context, size_t offset, size_t index) {
    search *const self = context;
    self->next =
        hst_stop_at_member(self->sink, self->origin + offset, index) ? SIZE_MAX : self->next;
    return self->next != SIZE_MAX;
}

static void hand_over(search *self, size_t from) {
    const size_t m = self->query->m;
    const size_t count =
        self->windows - from < STRETCH + 16 * m ? self->windows - from : STRETCH + 16 * m;
    self->origin = from;
    self->next = self->debt = from + count;
    self->matches +=
        hst_two_way_search(self->query->pattern, m, self->text + from, count + m - 1,
                           self->sink != NULL ? &(hst_sink){report_from_stretch, self} : NULL);
}

/* Deals with the hits among `count` windows from `first` on. False where the scan has to be left.
 */
static __attribute__((noinline)) bool verify(search *self, size_t first, size_t count,
                                             uint64_t hits) {
    const size_t m = self->query->m;
    const bool certain = self->probes >= m;
    for (; hits != 0; hits &= hits - 1) {
        const size_t i = first + (size_t)__builtin_ctzll(hits);
        self->debt = certain ? 0 : (self->debt > i ? self->debt : i) + 4 + m / 16;
        if (self->debt > i + 256 + m) {
            hand_over(self, i);
            return false;
        }
        if (!certain && memcmp(self->text + i, self->query->pattern, m) != 0) {
            self->patience = (self->patience > i ? self->patience : i) + WINDOWS_A_FALSE_HIT;
        } else if (self->matches++, hst_stop_at(self->sink, i)) {
            self->next = SIZE_MAX;
            return false;
        }
    }
    if (self->patience > first + 12 * WINDOWS_A_FALSE_HIT && self->probes < HST_MOST_PROBES) {
        self->probes = hst_round_probes(self->probes + 1);
        self->patience = 0;
        self->next = first + count;
        return false;
    }
    return true;
}

ALWAYS_INLINE uint64_t hits_at(const uint8_t *const *columns, const bytes *wanted, size_t probes,
                               size_t at) {
    bytes differences = {0};
#pragma GCC unroll 12
    for (size_t k = 0; k < probes; k++) {
        bytes column;
        memcpy(&column, columns[k] + at, sizeof column);
        differences |= column ^ wanted[k];
    }
    return zeros(differences);
}

/* Goes from self->next to `end`, or a little past it. */
ALWAYS_INLINE void scan(search *self, size_t end, size_t probes) {
    const hst_filter *const filter = self->query->tables;
    const bool only_counts = probes >= self->query->m && self->sink == NULL;
    const size_t last = self->windows - VECTOR_BYTES;
    const uint8_t *columns[HST_MOST_PROBES];
    bytes wanted[HST_MOST_PROBES];
#pragma GCC unroll 12
    for (size_t k = 0; k < probes; k++) {
        columns[k] = self->text + filter->positions[k];
        wanted[k] = (bytes){0} + self->query->pattern[filter->positions[k]];
    }
    size_t next = self->next;
    while (next < end) {
        const size_t misaligned = (uintptr_t)(columns[0] + next) % VECTOR_BYTES;
        const bool is_long = end - next >= 2 * UNROLL * VECTOR_BYTES;
        if (is_long && misaligned == 0) {
            size_t counted = 0;
            for (; next + UNROLL * VECTOR_BYTES <= end; next += UNROLL * VECTOR_BYTES) {
                uint64_t hits[UNROLL];
                uint64_t any = 0;
#pragma GCC unroll 4
                for (size_t u = 0; u < UNROLL; u++) {
                    any |= hits[u] = hits_at(columns, wanted, probes, next + u * VECTOR_BYTES);
                }
                if (only_counts) {
#pragma GCC unroll 4
                    for (size_t u = 0; u < UNROLL; u++) {
                        counted += (size_t)__builtin_popcountll(hits[u]);
                    }
                    continue;
                }
                if (__builtin_expect(any == 0, 1)) {
                    continue;
                }
                unsigned pending = (hits[0] != 0) + 2U * (hits[1] != 0) + 4U * (hits[2] != 0) +
                                   8U * (hits[3] != 0);
                for (; pending != 0; pending &= pending - 1) {
                    const size_t u = (size_t)__builtin_ctz(pending);
                    if (!verify(self, next + u * VECTOR_BYTES, VECTOR_BYTES, hits[u])) {
                        return;
                    }
                }
            }
            self->matches += counted;
            continue;
        }
        /* The last vector is moved back to end with the text, and its repeated windows are dropped.
         * Before a long run, the next vector overlaps this one so as to align the first column. */
        const size_t at = next < last ? next : last;
        const size_t step = is_long ? VECTOR_BYTES - misaligned : VECTOR_BYTES;
        const uint64_t hits =
            hits_at(columns, wanted, probes, at) >> (next - at) & UINT64_MAX >> (64 - step);
        if (only_counts) {
            self->matches += (size_t)__builtin_popcountll(hits);
        } else if (hits != 0 && !verify(self, next, step, hits)) {
            return;
        }
        next += step;
    }
    self->next = next;
}

/* One copy of the loop for each number of probes, with the probes in registers. */
static void scan_to(search *self, size_t end) {
    while (self->next < end) {
        switch (self->probes) {
        case 1:
            scan(self, end, 1);
            break;
        case 2:
            scan(self, end, 2);
            break;
        case 3:
            scan(self, end, 3);
            break;
        case 4:
            scan(self, end, 4);
            break;
        case 6:
            scan(self, end, 6);
            break;
        case 8:
            scan(self, end, 8);
            break;
        default:
            scan(self, end, HST_MOST_PROBES);
        }
    }
}

/* The q-gram at the start of a stretch's last window lies inside every window of the stretch, so if
 * the pattern lacks it they are all ruled out. Gives up where too many samples hit. */
ALWAYS_INLINE void sample(search *self, size_t words) {
    const hst_filter *const filter = self->query->tables;
    const size_t stride = filter->stride;
    const uint8_t *const text = self->text + stride - 1;
    const size_t windows = self->windows;
    for (size_t hits = 0;
         self->next < windows && hits * (512 + 2 * stride) < self->next + 16 * 1024; hits++) {
        size_t next = self->next;
        while (next + stride <= windows) {
            /* Four samples at once, by their table bytes alone; then the bits, one by one. */
            while (next + 5 * stride <= windows &&
                   (filter->grams[hst_gram_hash(text + next, words) / 8] |
                    filter->grams[hst_gram_hash(text + next + stride, words) / 8] |
                    filter->grams[hst_gram_hash(text + next + 2 * stride, words) / 8] |
                    filter->grams[hst_gram_hash(text + next + 3 * stride, words) / 8]) == 0) {
                next += 4 * stride;
            }
            const size_t end = next + 4 * stride;
            for (; next < end && next + stride <= windows; next += stride) {
                const size_t hash = hst_gram_hash(text + next, words);
                if ((filter->grams[hash / 8] >> hash % 8 & 1) != 0) {
                    break;
                }
            }
            if (next < end) {
                break;
            }
        }
        self->next = next;
        scan_to(self, next + stride < windows ? next + stride : windows);
    }
}

static size_t search_few_windows(const hst_query *query, const uint8_t *text, size_t n,
                                 const hst_sink *sink) {
    const hst_filter *const filter = query->tables;
    const size_t windows = n - query->m + 1;
    size_t matches = 0;
    uint64_t hits = UINT64_MAX >> (64 - windows);
#ifdef HST_VARIANT_AVX512
    for (size_t k = 0; k < filter->probes; k++) {
        const size_t j = filter->positions[k];
        hits = _mm512_mask_cmpeq_epi8_mask(
            hits, _mm512_maskz_loadu_epi8(UINT64_MAX >> (64 - windows), text + j),
            _mm512_set1_epi8((char)query->pattern[j]));
    }
#else
    if (VECTOR_BYTES > 16) {
        return filter->narrow_kernel(query, text, n, sink);
    }
#endif
    for (; hits != 0; hits &= hits - 1) {
        const size_t i = (size_t)__builtin_ctzll(hits);
        if (matches_forward(text, i, query->pattern, query->m, NULL) && MATCH_ENDS_SEARCH(i)) {
            break;
        }
    }
    return matches;
}

size_t VARIANT(hst_filter_search)(const hst_query *query, const uint8_t *text, size_t n,
                                  const hst_sink *sink) {
    const hst_filter *const filter = query->tables;
    if (n - query->m + 1 < VECTOR_BYTES) {
        return search_few_windows(query, text, n, sink);
    }
    search self = {.query = query,
                   .text = text,
                   .windows = n - query->m + 1,
                   .sink = sink,
                   .probes = filter->probes};
    if (filter->gram_words == 1) {
        sample(&self, 1);
    } else if (filter->gram_words > 1) {
        sample(&self, 3);
    }
    scan_to(&self, self.windows);
    return self.matches;
}
