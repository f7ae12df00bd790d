#include "bench/search/needles.h"

#include "generators/corpus/residues.h"
#include "matchers/matcher.h"

#include <stdlib.h>
#include <string.h>

static void free_searcher(void *searcher) {
    hst_searcher_free(searcher);
}

static bool fold_patterns(hst_pattern_list *patterns, hst_arena *arena) {
    hst_bytes *const folded = hst_arena_alloc(arena, patterns->count, sizeof *folded);
    for (size_t i = 0; folded != NULL && i < patterns->count; i++) {
        const hst_bytes pattern = patterns->at[i];
        uint8_t *const copy = (uint8_t *)hst_arena_copy(arena, pattern.data, pattern.size);
        if (copy == NULL) {
            return false;
        }
        hst_fold_case(copy, pattern.size);
        folded[i] = (hst_bytes){copy, pattern.size};
    }
    patterns->at = folded;
    return folded != NULL;
}

hst_needles *hst_needles_new(const hst_matcher *matcher, hst_pattern_list patterns, bool is_set,
                             bool fold, hst_arena *arena, hst_error *error) {
    hst_needles *const needles = hst_arena_alloc(arena, 1, sizeof *needles);
    hst_bytes *const sorted = hst_arena_alloc(arena, patterns.count, sizeof *sorted);
    if (needles == NULL || sorted == NULL || (fold && !fold_patterns(&patterns, arena))) {
        hst_error_memory(error);
        return NULL;
    }
    hst_searcher *const searcher =
        hst_prepare_probed(matcher, patterns.at, patterns.count, is_set, NULL, error);
    if (searcher == NULL) {
        return NULL;
    }
    if (hst_arena_own(arena, searcher, free_searcher) == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    *needles = (hst_needles){
        .searcher = searcher, .patterns = patterns, .is_set = is_set, .sorted = sorted};
    for (size_t i = 0; i < patterns.count; i++) {
        if (patterns.at[i].size > needles->longest) {
            needles->longest = patterns.at[i].size;
        }
    }
    return needles;
}

static int in_byte_order(const void *a, const void *b) {
    const hst_bytes *const left = a;
    const hst_bytes *const right = b;
    const int order =
        memcmp(left->data, right->data, left->size < right->size ? left->size : right->size);
    return order != 0 ? order : (left->size > right->size) - (left->size < right->size);
}

/* If any pattern goes on from `start`, the first one after it in byte order does. */
static bool starts_a_longer_pattern(const hst_needles *needles, hst_bytes start) {
    size_t low = 0;
    size_t high = needles->patterns.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (in_byte_order(&needles->sorted[middle], &start) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < needles->patterns.count && needles->sorted[low].size > start.size &&
           memcmp(needles->sorted[low].data, start.data, start.size) == 0;
}

size_t hst_needles_unfinished(hst_needles *needles, hst_bytes text) {
    if (!needles->is_sorted) {
        memcpy(needles->sorted, needles->patterns.at, needles->patterns.count * sizeof(hst_bytes));
        qsort(needles->sorted, needles->patterns.count, sizeof(hst_bytes), in_byte_order);
        needles->is_sorted = true;
    }
    size_t length = text.size < needles->longest ? text.size : needles->longest;
    while (length > 0 &&
           !starts_a_longer_pattern(needles, (hst_bytes){text.data + text.size - length, length})) {
        length--;
    }
    return length;
}
