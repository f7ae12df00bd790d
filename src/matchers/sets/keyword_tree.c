#include "matchers/sets/keyword_tree.h"

#include <stdlib.h>
#include <string.h>

enum { SYMBOL_LIMIT = 1 << 30 };

/* Equal patterns keep their order in the set. */
static int by_bytes(const void *a, const void *b) {
    const hst_bytes *const left = *(const hst_bytes *const *)a;
    const hst_bytes *const right = *(const hst_bytes *const *)b;
    const int order =
        memcmp(left->data, right->data, left->size < right->size ? left->size : right->size);
    if (order != 0 || left->size != right->size) {
        return order != 0 ? order : left->size < right->size ? -1 : 1;
    }
    return (left > right) - (left < right);
}

/* Until its turn comes, a node's members are all the sorted patterns that pass through it. */
static void grow(hst_keyword_tree *tree, const hst_bytes *const *sorted, size_t patterns) {
    tree->nodes[0] = (hst_tree_node){0, 0, (uint32_t)patterns};
    tree->count = 1;
    size_t depth = 0;
    for (size_t node = 0, level_end = 1; node < tree->count; node++) {
        if (node == level_end) {
            depth++;
            level_end = tree->count;
        }
        hst_tree_node *const parent = &tree->nodes[node];
        const uint32_t end = parent->first_member + parent->member_count;
        parent->first_child = (uint32_t)tree->count;
        parent->member_count = 0;
        for (uint32_t k = parent->first_member; k < end; k++) {
            if (sorted[k]->size == depth) {
                parent->member_count++;
            } else if (tree->count > parent->first_child &&
                       tree->labels[tree->count - 1] == sorted[k]->data[depth]) {
                tree->nodes[tree->count - 1].member_count++;
            } else {
                tree->labels[tree->count] = sorted[k]->data[depth];
                tree->nodes[tree->count++] = (hst_tree_node){0, k, 1};
            }
        }
    }
    tree->nodes[tree->count].first_child = (uint32_t)tree->count;
}

bool hst_keyword_tree_build(hst_keyword_tree *tree, const hst_query *query, hst_error *error) {
    size_t symbols = 0;
    for (size_t i = 0; i < query->set_size; i++) {
        symbols += query->set[i].size;
    }
    if (symbols == 0 || symbols > SYMBOL_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "the patterns together pass the limit of 1 GiB");
    }
    const hst_bytes **const sorted = calloc(query->set_size, sizeof *sorted);
    *tree = (hst_keyword_tree){.nodes = calloc(symbols + 2, sizeof *tree->nodes),
                               .labels = calloc(symbols + 1, 1),
                               .members = calloc(query->set_size, sizeof *tree->members)};
    if (sorted == NULL || tree->nodes == NULL || tree->labels == NULL || tree->members == NULL) {
        free(sorted);
        hst_keyword_tree_free(tree);
        return HST_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < query->set_size; i++) {
        sorted[i] = &query->set[i];
    }
    qsort(sorted, query->set_size, sizeof *sorted, by_bytes);
    for (size_t i = 0; i < query->set_size; i++) {
        tree->members[i] = (uint32_t)(sorted[i] - query->set);
    }
    grow(tree, sorted, query->set_size);
    for (uint32_t k = tree->nodes[0].first_child; k < tree->nodes[1].first_child; k++) {
        tree->from_root[tree->labels[k]] = k;
    }
    free(sorted);
    return true;
}

void hst_keyword_tree_free(hst_keyword_tree *tree) {
    free(tree->nodes);
    free(tree->labels);
    free(tree->members);
    *tree = (hst_keyword_tree){0};
}
