/* When too many windows pass the probes needlessly, one more is learnt from the last of them. When
 * verifying costs more than the text has earned, two-way takes the next stretch, so the whole
 * search is linear. */
#include "matchers/auto/verify.h"

#include "matchers/auto/words.h"
#include "matchers/two_way.h"

enum { HITS_TO_LEARN = 8, LONGEST_STRETCH = 1 << 18 };

static bool report_from_stretch(void *context, size_t offset, size_t index) {
    hst_scan *const self = context;
    if (hst_stop_at_member(self->sink, self->origin + offset, index)) {
        self->next = SIZE_MAX;
    }
    return self->next != SIZE_MAX;
}

/* Stretches double while they follow closely, so that a repetitive spot in a real text costs
 * little, and a text that is all repetitive is nearly all two-way's. Each pays for factorizing the
 * pattern. */
static void hand_over(hst_scan *self, size_t from) {
    const size_t m = self->query->m;
    const size_t before = from < self->origin + 2 * self->stretch + 16 * m ? self->stretch : 0;
    self->stretch = before < LONGEST_STRETCH + 16 * m ? 2 * before + m + 256 : before;
    const size_t count =
        self->windows - from < self->stretch ? self->windows - from : self->stretch;
    self->origin = from;
    self->next = self->debt = from + count;
    self->matches +=
        hst_two_way_search(self->query->pattern, m, self->text + from, count + m - 1,
                           self->sink != NULL ? &(hst_sink){report_from_stretch, self} : NULL);
}

/* m where there is none. */
static size_t first_mismatch(const uint8_t *window, const uint8_t *pattern, size_t m) {
    if (m < HST_WORD_BYTES) {
        const uint64_t different = hst_word_of(window, m) ^ hst_word_of(pattern, m);
        return different != 0 ? (size_t)__builtin_ctzll(different) / 8 : m;
    }
    size_t j = 0;
    while (j + 8 < m && hst_word_at(window + j) == hst_word_at(pattern + j)) {
        j += 8;
    }
    j = j + 8 < m ? j : m - 8;
    const uint64_t different = hst_word_at(window + j) ^ hst_word_at(pattern + j);
    return different != 0 ? j + (size_t)__builtin_ctzll(different) / 8 : m;
}

bool hst_verify_hits(hst_scan *scan, size_t first, uint64_t hits) {
    const uint8_t *const pattern = scan->query->pattern;
    const size_t m = scan->query->m;
    const bool certain = scan->probes.count == m;
    /* With every position a probe, matches are counted without coming here. */
    const bool matches_are_needless = !certain && scan->sink == NULL && m <= HST_MOST_PROBES;
    /* A hit takes as long as two-way can take for 64 windows, but is cheap while it can still
     * teach. */
    const size_t toll = scan->probes.count < HST_MOST_PROBES ? 4 : 64;
    for (; hits != 0; hits &= hits - 1) {
        const size_t i = first + (size_t)__builtin_ctzll(hits);
        if (scan->debt > i + 256 + m) {
            hand_over(scan, i);
            return false;
        }
        const size_t mismatch = certain ? m : first_mismatch(scan->text + i, pattern, m);
        scan->debt = certain ? 0 : hst_most(scan->debt, i) + toll + mismatch / 4;
        if (mismatch == m && (scan->matches++, hst_stop_at(scan->sink, i))) {
            scan->next = SIZE_MAX;
            return false;
        }
        if (mismatch == m && !matches_are_needless) {
            continue;
        }
        /* A match is spared only once all the remaining positions are probes. */
        const size_t probes_to_spare_it = mismatch == m ? m - scan->probes.count : 1;
        scan->patience =
            hst_most(scan->patience, i) + (uint32_t)scan->hit_cost / (uint32_t)probes_to_spare_it;
        if (scan->patience > i + HITS_TO_LEARN * scan->hit_cost &&
            scan->probes.count < HST_MOST_PROBES) {
            hst_probes_learn(&scan->probes, pattern, m, scan->text + i, mismatch);
            scan->patience = 0;
            scan->debt += 64;
            scan->next = i + 1;
            return false;
        }
    }
    return true;
}
