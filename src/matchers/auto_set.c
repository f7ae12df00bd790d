/* auto, for a set. The patterns are classed by length. In each block of the text, a class's sieve
 * rules out most windows, and its tree verifies the rest. Aho-Corasick stands behind them for the
 * worst case.
 *
 * Linear in the patterns, the text and the matches. This file directs; auto_set/ has the parts. */
#include "matchers/auto_set/guard.h"
#include "matchers/auto_set/plan.h"
#include "matchers/probe.h"

#include <stdlib.h>

enum {
    /* The trees and the guard number their nodes in 32 bits. */
    MOST_SYMBOLS = 1 << 30,
    /* Blocks start this small and double, so that an early match ends a search early. */
    FIRST_BLOCK = 256,
    CACHE_LINE = 64,
    /* Fewer false passes than this, beyond their usual rate, may be bad luck. */
    MISSES_TO_LEARN = 16,
    /* The guard is asked between blocks, so one block may not take more steps than this. */
    BLOCK_STEPS = 1 << 19,
    /* A search may overspend by this many steps: a repetitive spot is not worth a change. */
    TOLERATED_STEPS = 1 << 11,
    /* The guard takes this many windows for each step overspent, which makes those a small part. */
    WINDOWS_A_STEP = 16
};

typedef struct length_class {
    size_t shortest;
    size_t longest;
    hst_sieve sieve;
    hst_word_tree tree;
} length_class;

typedef struct set_tables {
    hst_sift_fn *sift;
    hst_walk_fn *walk;
    size_t largest_block;
    hst_guard guard;
    size_t class_count;
    length_class classes[]; /* from the shortest patterns on */
} set_tables;

static size_t total_symbols(const hst_bytes *set, size_t count) {
    size_t symbols = 0;
    for (size_t i = 0; i < count; i++) {
        symbols += set[i].size;
    }
    return symbols;
}

/* A pass for one long pattern skips about its length at a time, and a sieve never more than 64. So
 * passes are the faster while the patterns are long and few. More than four could also be too slow
 * on repetitive text. `auto:each=1` always takes passes. */
static bool leaves_to_passes(const hst_bytes *set, size_t count, const uint64_t *parameters) {
    enum { SYMBOLS_A_PASS = 96, MOST_PASSES = 4 };
    bool are_long_and_few = count <= MOST_PASSES;
    for (size_t i = 0; i < count && are_long_and_few; i++) {
        are_long_and_few = set[i].size >= count * SYMBOLS_A_PASS;
    }
    const bool each = parameters[0] != 0;
    return each || count == 1 || are_long_and_few || total_symbols(set, count) > MOST_SYMBOLS;
}

static void release(hst_query *query) {
    set_tables *const self = query->tables;
    for (size_t k = 0; k < self->class_count; k++) {
        free(self->classes[k].sieve.table);
        hst_word_tree_free(&self->classes[k].tree);
    }
    hst_guard_free(&self->guard);
    free(self);
}

static bool prepare(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    hst_length_class plan[HST_MOST_CLASSES];
    const size_t count = hst_plan_classes(query->set, query->set_size, plan);
    set_tables *const self =
        hst_allocate_tables(query, sizeof *self, count, sizeof *self->classes, error);
    if (self == NULL) {
        return false;
    }
    self->sift = BEST_KERNEL(hst_sift_fn, hst_sift);
    self->walk = BEST_KERNEL(hst_walk_fn, hst_walk);
    self->guard.symbols = total_symbols(query->set, query->set_size);
    self->guard.longest = plan[count - 1].longest;
    self->class_count = count;
    size_t most_steps = 1;
    for (size_t k = 0; k < count; k++) {
        length_class *const class = &self->classes[k];
        class->shortest = plan[k].shortest;
        class->longest = plan[k].longest;
        class->sieve = plan[k].sieve;
        if (!hst_word_tree_build(&class->tree, query, plan[k].shortest, plan[k].longest) ||
            !hst_sieve_fill(&class->sieve, query->set, class->tree.members, plan[k].patterns)) {
            release(query);
            return HST_FAIL_MEMORY(error);
        }
        most_steps += class->tree.most_steps;
    }
    self->largest_block =
        hst_most(FIRST_BLOCK, hst_least(BLOCK_STEPS / most_steps, HST_LARGEST_BLOCK));
    return true;
}

/* What one search has learnt about a class. The plan could only guess at the text, so where Teddy
 * lets too many windows pass that are no match, it looks at one more position. */
typedef struct lesson {
    size_t more_positions;
    size_t patience; /* false passes are too many once this is far ahead in the text */
} lesson;

static void learn(lesson *self, const length_class *class, size_t misses, size_t start,
                  size_t end) {
    const hst_sieve *const sieve = &class->sieve;
    if (sieve->kind == HST_SIEVE_GRAMS ||
        sieve->positions + self->more_positions >= hst_least(class->longest, HST_MOST_POSITIONS)) {
        return;
    }
    self->patience = hst_most(self->patience, start) + misses * sieve->windows_a_miss;
    if (self->patience > end + MISSES_TO_LEARN * sieve->windows_a_miss) {
        *self = (lesson){.more_positions = self->more_positions + 1};
    }
}

/* Finds the matches that start from `start` to before `end`. */
static void search_block(const set_tables *self, lesson *lessons, size_t start, size_t end,
                         hst_set_scan *scan) {
    const hst_bytes text = {scan->text + start, scan->n - start};
    uint16_t cells[HST_LARGEST_BLOCK + HST_LIST_SLACK];
    for (size_t k = 0; k < self->class_count && !scan->stopped; k++) {
        const length_class *const class = &self->classes[k];
        if (class->shortest > text.size) {
            break;
        }
        hst_sieve sieve = class->sieve;
        sieve.positions += lessons[k].more_positions;
        const size_t windows = hst_least(end - start, text.size - class->shortest + 1);
        const hst_candidates candidates = {.start = start,
                                           .end = start + windows,
                                           .cell = sieve.cell,
                                           .cells = cells,
                                           .count = self->sift(&sieve, text, windows, cells)};
        const size_t fruits_before = scan->fruits;
        self->walk(&class->tree, &candidates, scan);
        const size_t fruits = hst_least(scan->fruits - fruits_before, candidates.count);
        learn(&lessons[k], class, candidates.count - fruits, start, end);
    }
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    (void)probe;
    set_tables *const self = query->tables;
    hst_set_scan scan = {.set = query->set, .text = text, .n = n, .sink = sink};
    lesson lessons[HST_MOST_CLASSES] = {{0}};
    size_t block = FIRST_BLOCK;
    size_t debt = 0;    /* steps beyond what the text has earned */
    size_t stretch = 0; /* the guard's last one, which ended at guarded_to */
    size_t guarded_to = 0;
    for (size_t start = 0, end = 0; start < n && !scan.stopped; start = end) {
        if (debt > TOLERATED_STEPS && hst_guard_call(&self->guard, query, debt)) {
            /* Stretches double while they follow closely. */
            const size_t before = start - guarded_to < stretch ? stretch : 0;
            stretch = 2 * before + WINDOWS_A_STEP * debt + self->guard.longest;
            end = guarded_to = start + hst_least(n - start, stretch);
            hst_guard_search(&self->guard, query, start, end, &scan);
            block = FIRST_BLOCK;
            debt = 0;
            continue;
        }
        /* A block ends on a cache line, so that the next one's vectors are aligned. */
        end = start + hst_least(n - start, block - ((uintptr_t)text + start + block) % CACHE_LINE);
        scan.steps = scan.fruits = 0;
        search_block(self, lessons, start, end, &scan);
        const size_t owed = scan.steps + (debt > TOLERATED_STEPS ? 0 : debt);
        const size_t earned = hst_guard_price(&self->guard, &scan, start, end);
        debt = owed - hst_least(owed, earned);
        block = hst_least(2 * block, self->largest_block);
    }
    return scan.matches;
}

static bool catch_up(hst_query *query, const hst_query *used) {
    set_tables *const self = query->tables;
    const set_tables *const other = used->tables;
    return other->guard.automaton != NULL &&
           hst_guard_call(&self->guard, query, self->guard.symbols);
}

const hst_algorithm BUILD(auto_set) = {
    .name = "auto",
    .summary = "for sets: sieves by length and a hashed trie; linear at worst",
    .takes_sets = true,
    .leaves_to_passes = leaves_to_passes,
    .prepare = prepare,
    .search = search,
    .catch_up = catch_up,
    .release = release,
};
