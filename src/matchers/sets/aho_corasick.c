/* Aho-Corasick: the trie of the patterns, with a link from each node to its longest suffix that is
 * also a node. The shallow nodes, where a search spends nearly all its time, have full rows of
 * transitions; the deep ones follow links, which keeps a large set small.
 *
 * Preparation is linear in the patterns; n reads. Aho and Corasick (1975). */
#include "matchers/probe.h"
#include "matchers/sets/keyword_tree.h"

#include <stdlib.h>

enum { FULL_ROW_BYTES = 32 << 20 };

typedef struct suffix_links {
    uint32_t longest; /* the longest proper suffix that is a node */
    uint32_t member;  /* the longest suffix, itself included, that is a pattern; or 0 */
} suffix_links;

typedef struct automaton {
    hst_keyword_tree tree;
    suffix_links *links;
    uint32_t *next; /* [column + node], for the first `full` nodes */
    uint32_t column[256];
    size_t full;
} automaton;

static void release(hst_query *query) {
    automaton *const self = query->tables;
    hst_keyword_tree_free(&self->tree);
    free(self->links);
    free(self->next);
    free(self);
}

static inline uint32_t advance(const automaton *self, uint32_t node, uint8_t symbol) {
    for (; __builtin_expect(node >= self->full, 0); node = self->links[node].longest) {
        const uint32_t child = hst_tree_child(&self->tree, node, symbol);
        if (child != 0) {
            return child;
        }
    }
    return (self->next + self->column[symbol])[node];
}

/* Symbols that no pattern has share column 0. Returns the number of columns. */
static size_t assign_columns(automaton *self) {
    uint32_t width = 1;
    for (size_t node = 1; node < self->tree.count; node++) {
        uint32_t *const column = &self->column[self->tree.labels[node]];
        *column = *column != 0 ? *column : width++;
    }
    const size_t room = FULL_ROW_BYTES / sizeof *self->next / width;
    self->full = self->tree.count < room ? self->tree.count : room;
    for (size_t c = 0; c < 256; c++) {
        self->column[c] *= (uint32_t)self->full;
    }
    return width;
}

static void link_nodes(automaton *self, size_t width) {
    const hst_keyword_tree *const tree = &self->tree;
    for (uint32_t node = 0; node < tree->count; node++) {
        const uint32_t suffix = self->links[node].longest;
        for (size_t k = 0; node < self->full && k < width; k++) {
            self->next[k * self->full + node] = self->next[k * self->full + suffix];
        }
        for (uint32_t child = tree->nodes[node].first_child;
             child < tree->nodes[node + 1].first_child; child++) {
            const uint32_t longest = node > 0 ? advance(self, suffix, tree->labels[child]) : 0;
            self->links[child] = (suffix_links){
                longest, tree->nodes[child].member_count > 0 ? child : self->links[longest].member};
            if (node < self->full) {
                self->next[self->column[tree->labels[child]] + node] = child;
            }
        }
    }
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    automaton *const self = hst_allocate_tables(query, 0, 1, sizeof *self, error);
    if (self == NULL) {
        return false;
    }
    if (hst_keyword_tree_build(&self->tree, query, error)) {
        const size_t width = assign_columns(self);
        self->links = calloc(self->tree.count, sizeof *self->links);
        self->next = calloc(self->full * width, sizeof *self->next);
        if (self->links != NULL && self->next != NULL) {
            link_nodes(self, width);
            return true;
        }
        hst_error_memory(error);
    }
    release(query);
    return false;
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    const automaton *const self = query->tables;
    const suffix_links *const links = self->links;
    size_t matches = 0;
    uint32_t node = 0;
    for (size_t i = 0; i < n; i++) {
        node = advance(self, node, READ(text, i));
        for (uint32_t found = links[node].member; found != 0;
             found = links[links[found].longest].member) {
            if (hst_tree_report(&self->tree, query, found, i + 1, sink, &matches)) {
                return matches;
            }
        }
    }
    return matches;
}

const hst_algorithm BUILD(aho_corasick) = {
    .name = "aho-corasick",
    .summary = "for sets: one automaton for all the patterns",
    .counters = HST_COUNTS(HST_READS),
    .takes_sets = true,
    .prepare = prepare,
    .search = search,
    .release = release,
};
