/* The trie of a set of patterns. Nodes are numbered level by level from the root, 0, so a node's
 * children are neighbours and every shorter string has a lower number. */
#ifndef HST_MATCHERS_SETS_KEYWORD_TREE_H
#define HST_MATCHERS_SETS_KEYWORD_TREE_H

#include "matchers/algorithm.h"

typedef struct hst_tree_node {
    uint32_t first_child;  /* its children end where the next node's start */
    uint32_t first_member; /* the patterns that end here, as a range of `members` */
    uint32_t member_count;
} hst_tree_node;

typedef struct hst_keyword_tree {
    size_t count;
    hst_tree_node *nodes; /* and one more, to end the last one's children */
    uint8_t *labels;      /* the symbol that leads to each node */
    uint32_t *members;    /* indices into the set */
    uint32_t from_root[256];
} hst_keyword_tree;

bool hst_keyword_tree_build(hst_keyword_tree *tree, const hst_query *query, hst_error *error);
void hst_keyword_tree_free(hst_keyword_tree *tree);

/* 0 where there is no such child. */
static inline uint32_t hst_tree_child(const hst_keyword_tree *tree, uint32_t node, uint8_t symbol) {
    for (uint32_t k = tree->nodes[node].first_child; k < tree->nodes[node + 1].first_child; k++) {
        if (tree->labels[k] == symbol) {
            return k;
        }
    }
    return 0;
}

/* Reports the patterns that end at a node, where the text ends at `end`. True if the search ends.
 */
static inline bool hst_tree_report(const hst_keyword_tree *tree, const hst_query *query,
                                   uint32_t node, size_t end, const hst_sink *sink,
                                   size_t *matches) {
    for (uint32_t k = 0; k < tree->nodes[node].member_count; k++) {
        const size_t index = tree->members[tree->nodes[node].first_member + k];
        ++*matches;
        if (hst_stop_at_member(sink, end - query->set[index].size, index)) {
            return true;
        }
    }
    return false;
}

#endif
