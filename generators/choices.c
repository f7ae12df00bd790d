#include "generators/choices.h"

#include <math.h>
#include <string.h>

bool hst_choices_new(hst_choices *choices, size_t rows, size_t most, hst_arena *arena) {
    unsigned depth = 0;
    while ((size_t)1 << depth < most) {
        depth++;
    }
    const size_t first_leaf = rows << depth;
    uint32_t *const nodes =
        hst_arena_alloc(arena, 2 * first_leaf + HST_CHOICES_SLACK, sizeof *nodes);
    if (nodes == NULL) {
        return false;
    }
    /* Until a node has a border, every word goes to its first child. */
    memset(nodes, 0xFF, first_leaf * sizeof *nodes);
    *choices = (hst_choices){.rows = rows, .depth = depth, .nodes = nodes};
    return true;
}

/* The inner node at which the paths to a leaf and to the next one part. */
static size_t fork_after(size_t leaf) {
    size_t node = leaf;
    while (node % 2 == 1) {
        node /= 2;
    }
    return node / 2;
}

void hst_choices_set_row(hst_choices *choices, size_t row, const double *weights,
                         const uint32_t *outcomes, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += weights[i];
    }
    size_t leaf = (choices->rows + row) << choices->depth;
    double sum = 0;
    uint64_t words_given = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i];
        const uint64_t border = weights[i] > 0 ? (uint64_t)llround(sum / total * 0x1p32) : 0;
        if (border <= words_given) {
            continue;
        }
        choices->nodes[leaf] = outcomes[i];
        if (border <= UINT32_MAX) {
            choices->nodes[fork_after(leaf)] = (uint32_t)(border - 1);
        }
        words_given = border;
        leaf++;
    }
}
