/* The plain trie scan: from each text position, walks down the trie of the patterns as far as it
 * goes. It is naive search for a set.
 *
 * O(n d) reads, where d is the mean depth reached: about log_r of the number of patterns. */
#include "matchers/probe.h"
#include "matchers/sets/keyword_tree.h"

#include <stdlib.h>

static void release(hst_query *query) {
    hst_keyword_tree_free(query->tables);
    free(query->tables);
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    hst_keyword_tree *const tree = hst_allocate_tables(query, 0, 1, sizeof *tree, error);
    if (tree != NULL && !hst_keyword_tree_build(tree, query, error)) {
        release(query);
        return false;
    }
    return tree != NULL;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const hst_keyword_tree *const tree = query->tables;
    size_t matches = 0;
    for (size_t i = 0; i < n; i++) {
        WINDOW(i);
        uint32_t node = tree->from_root[READ(text, i)];
        for (size_t end = i + 1; node != 0; end++) {
            if (hst_tree_report(tree, query, node, end, sink, &matches)) {
                return matches;
            }
            const bool is_leaf = tree->nodes[node].first_child == tree->nodes[node + 1].first_child;
            node = end < n && !is_leaf ? hst_tree_child(tree, node, READ(text, end)) : 0;
        }
    }
    return matches;
}

const hst_algorithm BUILD(trie) = {
    .name = "trie",
    .summary = "for sets: walks a trie from every position",
    .counters = HST_COUNTS_SCAN,
    .takes_sets = true,
    .prepare = prepare,
    .search = search,
    .release = release,
};
