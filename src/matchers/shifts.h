/* The table behind every bad-character rule. */
#ifndef HST_MATCHERS_SHIFTS_H
#define HST_MATCHERS_SHIFTS_H

#include "matchers/algorithm.h"

/* distance[c] is how far the last c in pattern[0..length) lies before index `length`, and
 * length + 1 where there is none. */
static inline void fill_distances(const uint8_t *pattern, size_t length, size_t distance[256]) {
    for (size_t c = 0; c < 256; c++) {
        distance[c] = length + 1;
    }
    for (size_t j = 0; j < length; j++) {
        distance[pattern[j]] = length - j;
    }
}

/* Makes that table the query's only one. */
static inline bool prepare_distances(hst_query *query, size_t length, hst_error *error) {
    size_t *const distance = hst_allocate_tables(query, 0, 256, sizeof *distance, error);
    if (distance != NULL) {
        fill_distances(query->pattern, length, distance);
    }
    return distance != NULL;
}

#endif
