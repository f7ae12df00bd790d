#include "models/cost/diagram.h"

#include "base/buffer.h"
#include "base/number.h"
#include "matchers/matcher.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { UNCHOSEN = -1, FAILED = -1, LONGEST_PATTERN = 1024, MEMO_LIMIT = 1 << 25 };

extern const hst_algorithm hst_naive_plain, hst_naive_counted;
static const hst_matcher match_finder = {.single = {&hst_naive_plain, &hst_naive_counted}};

typedef struct pair {
    int32_t node;
    int32_t cost;
} pair;

/* While it is learnt the diagram has its costs in the outcomes, [HST_OUTCOME, shift, known, cost],
 * and a node is [position, children]. */
typedef struct learner {
    const hst_cost_model *model;
    hst_diagram *diagram;
    hst_budget *budget;
    hst_error *error;
    hst_searcher *searcher;
    uint8_t example[256]; /* a symbol of each class */
    size_t width;         /* the classes and the end of the text */
    int32_t *chosen;      /* a class for each position */
    uint8_t *text;
    hst_interner nodes;
    hst_interner asked; /* the arguments of `decide` */
    pair *answers;
    size_t capacity;
    /* Of the run in hand: */
    hst_probe probe;
    uint64_t matches;
    jmp_buf leave;
    bool aligned;
    size_t wanted; /* a position to choose a symbol for, or SIZE_MAX */
    size_t prefix;
    int32_t outcome[4];
} learner;

static int32_t cost_so_far(const learner *self) {
    const hst_counts *const counts = &self->probe.counts;
    return (int32_t)(self->model->counter == HST_MATCHES ? self->matches
                                                         : counts->of[self->model->counter]);
}

static bool take_match(void *context, size_t offset, size_t index) {
    learner *const self = context;
    (void)offset;
    (void)index;
    self->matches++;
    return self->model->mode == HST_MODE_ALL;
}

static void observe(void *context, const hst_event *event) {
    learner *const self = context;
    if (event->kind == HST_EVENT_WINDOW && self->aligned) {
        /* The new window has been counted already. */
        self->outcome[1] = (int32_t)event->position;
        self->outcome[2] = (int32_t)event->index;
        self->outcome[3] = self->model->counter == HST_WINDOWS ? -1 : 0;
        longjmp(self->leave, 1);
    }
    self->aligned = true;
    if (event->kind != HST_EVENT_READ) {
        return;
    }
    const int32_t choice = self->chosen[event->position];
    if (event->position == self->prefix && self->model->counter != HST_WINDOWS) {
        self->diagram->prefix_cost[self->prefix++] = cost_so_far(self);
    }
    if (choice == UNCHOSEN || (size_t)choice == self->diagram->classes) {
        self->wanted = choice == UNCHOSEN ? event->position : SIZE_MAX;
        longjmp(self->leave, 1);
    }
}

/* Runs the matcher through its first alignment, in a text that is long enough for a second. */
static void run(learner *self) {
    self->matches = 0;
    self->probe = (hst_probe){.observe = observe, .context = self};
    self->aligned = false;
    self->wanted = SIZE_MAX;
    self->outcome[0] = HST_OUTCOME;
    self->outcome[1] = self->outcome[2] = self->outcome[3] = 0;
    if (setjmp(self->leave) == 0) {
        hst_search(self->searcher, self->text, 2 * self->diagram->m + 2,
                   &(hst_sink){take_match, self}, &self->probe);
    }
    self->outcome[3] += cost_so_far(self);
}

static int32_t intern(learner *self, hst_interner *interner, const int32_t *vector, size_t size) {
    if (!hst_spend(self->budget, 30 + 3 * (double)size, self->error)) {
        return FAILED;
    }
    if (interner->used > MEMO_LIMIT) {
        hst_error_set(self->error, HST_LIMIT, "the matcher's decisions pass the limit of %d states",
                      HST_STATE_LIMIT);
        return FAILED;
    }
    const int32_t number = hst_intern(interner, vector, size);
    if (number == FAILED) {
        hst_error_memory(self->error);
    }
    return number;
}

/* The diagram for "at position node[0], class c leads to node[1 + c]". Where a child asks about an
 * earlier position, that question is moved in front. */
static int32_t decide(learner *self, const int32_t *node) {
    int32_t earliest = node[0];
    bool all_equal = true;
    for (size_t c = 0; c < self->width; c++) {
        const int32_t position = hst_interned(&self->nodes, node[1 + c])[0];
        earliest = position < earliest ? position : earliest;
        all_equal = all_equal && node[1 + c] == node[1];
    }
    if (all_equal || earliest == node[0]) {
        return all_equal ? node[1] : intern(self, &self->nodes, node, 1 + self->width);
    }
    const size_t known = self->asked.count;
    const int32_t question = intern(self, &self->asked, node, 1 + self->width);
    if (question == FAILED || (size_t)question < known) {
        return question == FAILED ? FAILED : self->answers[question].node;
    }
    pair *const answers = hst_grow(self->answers, &self->capacity, known, sizeof *answers);
    self->answers = answers != NULL ? answers : self->answers;
    int32_t *const front = calloc(2 * (1 + self->width), sizeof *front);
    if (answers == NULL || front == NULL) {
        free(front);
        hst_error_memory(self->error);
        return FAILED;
    }
    int32_t *const rest = front + 1 + self->width;
    front[0] = earliest;
    rest[0] = node[0];
    int32_t result = 0;
    for (size_t e = 0; result != FAILED && e < self->width; e++) {
        for (size_t c = 0; c < self->width; c++) {
            const int32_t *const child = hst_interned(&self->nodes, node[1 + c]);
            rest[1 + c] = child[0] == earliest ? child[1 + e] : node[1 + c];
        }
        result = front[1 + e] = decide(self, rest);
    }
    result = result != FAILED ? decide(self, front) : FAILED;
    self->answers[question].node = result;
    free(front);
    return result;
}

static int32_t explore(learner *self) {
    run(self);
    if (!hst_spend(self->budget, 40 + 6 * (double)self->probe.counts.of[HST_READS], self->error)) {
        return FAILED;
    }
    const size_t position = self->wanted;
    if (position == SIZE_MAX) {
        return intern(self, &self->nodes, self->outcome, 4);
    }
    int32_t node[258] = {(int32_t)position};
    for (size_t c = 0; c < self->width; c++) {
        const bool is_end = c == self->diagram->classes;
        self->chosen[position] = (int32_t)c;
        self->text[position] = self->example[is_end ? 0 : c];
        /* The text cannot end inside a window that fits. */
        node[1 + c] = is_end && position < self->diagram->fit ? node[1] : explore(self);
        if (node[1 + c] == FAILED) {
            return FAILED;
        }
    }
    self->chosen[position] = UNCHOSEN;
    return decide(self, node);
}

/* Moves each cost as near to the root as it can go, so that remainders which differ only by a
 * constant become one. Children have lower numbers than their parents. */
static bool move_costs_forward(learner *self, int32_t root) {
    hst_diagram *const diagram = self->diagram;
    pair *const moved = calloc((size_t)root + 1, sizeof *moved);
    bool ok = moved != NULL || HST_FAIL_MEMORY(self->error);
    for (int32_t i = 0; ok && i <= root; i++) {
        const int32_t *const old = hst_interned(&self->nodes, i);
        if (old[0] == HST_OUTCOME) {
            moved[i] = (pair){intern(self, &diagram->nodes, old, 3), old[3]};
            diagram->stride = (size_t)hst_common_divisor(diagram->stride, (size_t)old[1]);
        } else {
            int32_t node[1 + 2 * 257] = {0};
            int32_t least = INT32_MAX;
            node[0] = old[0];
            for (size_t c = 0; c < diagram->classes; c++) {
                least = moved[old[1 + c]].cost < least ? moved[old[1 + c]].cost : least;
            }
            bool all_equal = true;
            for (size_t c = 0; c < self->width; c++) {
                node[1 + 2 * c] = moved[old[1 + c]].node;
                node[2 + 2 * c] = moved[old[1 + c]].cost - least;
                all_equal = all_equal && node[1 + 2 * c] == node[1] && node[2 + 2 * c] == 0;
            }
            moved[i] = (pair){all_equal ? node[1]
                                        : intern(self, &diagram->nodes, node, 1 + 2 * self->width),
                              least};
        }
        ok = moved[i].node != FAILED;
        diagram->root = moved[i].node;
        diagram->root_cost = moved[i].cost;
    }
    free(moved);
    return ok;
}

static void sort_symbols(learner *self, hst_bytes pattern) {
    const hst_text_model *const text = self->model->text;
    hst_diagram *const diagram = self->diagram;
    size_t others = SIZE_MAX;
    for (size_t digit = 0; digit < text->r; digit++) {
        const bool in_pattern = memchr(pattern.data, text->symbols[digit], pattern.size) != NULL;
        const size_t class = in_pattern || others == SIZE_MAX ? diagram->classes++ : others;
        others = in_pattern ? others : class;
        diagram->class_of[digit] = (uint8_t) class;
        self->example[class] = text->symbols[digit];
    }
    self->width = diagram->classes + 1;
}

static bool learn(learner *self, hst_bytes pattern) {
    const size_t m = pattern.size;
    sort_symbols(self, pattern);
    /* One run over the pattern itself gives the cost of each prefix. */
    memcpy(self->text, pattern.data, m);
    self->prefix = 1;
    run(self);
    self->prefix = SIZE_MAX;
    for (size_t j = 0; j < 2 * m + 2; j++) {
        self->chosen[j] = UNCHOSEN;
    }
    const int32_t root = explore(self);
    return root != FAILED && move_costs_forward(self, root);
}

bool hst_diagram_learn(hst_diagram *diagram, const hst_cost_model *model, hst_bytes pattern,
                       hst_budget *budget, hst_error *error) {
    const size_t m = pattern.size;
    *diagram = (hst_diagram){.m = m};
    if (model->counter == HST_MATCHES && model->matcher != &match_finder) {
        hst_cost_model by_finder = *model;
        by_finder.matcher = &match_finder;
        return hst_diagram_learn(diagram, &by_finder, pattern, budget, error);
    }
    if (!hst_cost_covers(model->matcher, model->counter, error)) {
        return false;
    }
    if (m > LONGEST_PATTERN) {
        return HST_FAIL(error, HST_LIMIT, "the pattern is past the limit of %d symbols",
                        LONGEST_PATTERN);
    }
    diagram->fit = model->matcher->single.counted->steps == HST_WHOLE_WINDOWS ? m : 0;
    diagram->prefix_cost = calloc(2 * m + 2, sizeof *diagram->prefix_cost);
    learner self = {.model = model,
                    .diagram = diagram,
                    .budget = budget,
                    .error = error,
                    .searcher = hst_prepare(model->matcher, pattern.data, m, error),
                    .chosen = calloc(2 * m + 2, sizeof(int32_t)),
                    .text = calloc(2 * m + 2, 1)};
    const bool ok = ((diagram->prefix_cost != NULL && self.searcher != NULL &&
                      self.chosen != NULL && self.text != NULL) ||
                     HST_FAIL_MEMORY(error)) &&
                    learn(&self, pattern);
    hst_searcher_free(self.searcher);
    free(self.chosen);
    free(self.text);
    free(self.answers);
    hst_interner_free(&self.nodes);
    hst_interner_free(&self.asked);
    return ok;
}

void hst_diagram_free(hst_diagram *diagram) {
    free(diagram->prefix_cost);
    hst_interner_free(&diagram->nodes);
}
