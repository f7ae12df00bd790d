/* Weighted choices by one random word, as search trees that one thread or a vector lane can
 * descend.
 *
 * A row of weights shares out the 2^32 words in order: its running sums, rounded to multiples of
 * 2^-32, are the borders. A released seed keeps giving the same text, so this never changes. */
#ifndef HST_GENERATORS_CHOICES_H
#define HST_GENERATORS_CHOICES_H

#include "base/arena.h"

/* A vector may load this many nodes from any place in the table. */
enum { HST_CHOICES_SLACK = 32 };

/* One tree for each row, all of one depth, stored as a heap: row i has its root at node rows + i,
 * and node k has the children 2 k and 2 k + 1. An inner node holds the last word that goes to its
 * first child, and a leaf holds the outcome. Outcomes that get no word are left out. */
typedef struct hst_choices {
    size_t rows;
    unsigned depth;
    uint32_t *nodes;
} hst_choices;

/* Room for rows that have up to `most` weights above 0. False when memory runs out. */
bool hst_choices_new(hst_choices *choices, size_t rows, size_t most, hst_arena *arena);

/* Gives each of `count` outcomes its weight in one row. */
void hst_choices_set_row(hst_choices *choices, size_t row, const double *weights,
                         const uint32_t *outcomes, size_t count);

static inline uint32_t hst_choice_for(const hst_choices *choices, size_t row, uint32_t word) {
    size_t node = choices->rows + row;
    for (unsigned level = 0; level < choices->depth; level++) {
        node = 2 * node + (word > choices->nodes[node]);
    }
    return choices->nodes[node];
}

#endif
