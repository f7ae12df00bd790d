#include "models/cost/diagram.h"

#include "base/buffer.h"
#include "base/number.h"
#include "models/optimal.h"

#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { UNCHOSEN = -1, FAILED = -1, LONGEST_PATTERN = 1024, MEMO_LIMIT = 1 << 25 };
enum { OUTCOME_COST = HST_OUTCOME_SIZE };
enum { WORK_A_RUN = 40, WORK_A_READ = 6 };

extern const hst_algorithm hst_naive_plain, hst_naive_counted;
static const hst_matcher match_finder = {.single = {&hst_naive_plain, &hst_naive_counted}};

typedef struct pair {
    int32_t node;
    int32_t cost;
} pair;

/* One run of the matcher through its first alignment. */
typedef struct trial {
    hst_probe probe;
    uint64_t matches;
    bool aligned;      /* it has announced that alignment */
    int32_t lead_in;   /* its cost up to then */
    size_t wanted;     /* a position to choose a symbol for, or SIZE_MAX */
    size_t shift;      /* 0 unless it has announced the next one */
    size_t known;      /* there */
    const char *fault; /* why it is not stepwise, or NULL */
} trial;

/* While it is learnt the diagram has its costs at the ends of the outcomes, and a node is
 * [position, children]. */
typedef struct learner {
    const hst_cost_model *model;
    hst_bytes pattern;
    hst_symbol_use symbol_use;
    hst_diagram *diagram;
    hst_budget *budget;
    hst_error *error;
    hst_searcher *searcher;
    hst_pruning pruning;
    double chance[256]; /* of each class, in the context that favours it most */
    size_t width;       /* the classes and the end of the text */
    int32_t *chosen;    /* a class for each position */
    uint8_t *text;
    int32_t *branches; /* room for a node at each position */
    int32_t *spared;   /* the run's cost at each position, one place on; then the sums of those */
    size_t most_known; /* that an outcome has had */
    size_t spared_size;
    hst_interner nodes;
    hst_interner asked; /* the arguments of `decide` */
    pair *answers;
    size_t capacity;
    trial run;
    jmp_buf leave;
} learner;

/* The symbols chosen on the way to a node. */
typedef struct path {
    double chance; /* at the most */
    size_t end;    /* one past the rightmost */
    bool differs;  /* from the pattern */
} path;

/* An alignment is counted just before it is announced. */
static int32_t cost_so_far(const learner *self, bool at_announcement) {
    const hst_counter counter = self->model->counter;
    if (counter == HST_MATCHES) {
        return (int32_t)self->run.matches;
    }
    return (int32_t)self->run.probe.counts.of[counter] -
           (at_announcement && counter == HST_WINDOWS);
}

static bool take_match(void *context, size_t offset, size_t index) {
    learner *const self = context;
    (void)offset;
    (void)index;
    self->run.matches++;
    return self->model->mode == HST_MODE_ALL;
}

_Noreturn static void leave(learner *self, const char *fault) {
    self->run.fault = fault;
    longjmp(self->leave, 1);
}

static void observe_window(learner *self, size_t position, size_t known) {
    const size_t m = self->pattern.size;
    if (!self->run.aligned) {
        if (position != 0 || known != 0) {
            leave(self, "its first window is not the one at position 0, with nothing known");
        }
        self->run.aligned = true;
        self->run.lead_in = cost_so_far(self, true);
        return;
    }
    if (position < 1 || position > m + 1) {
        leave(self, "it shifts by less than 1 or by more than m + 1");
    }
    if (known > m + 1 - position) {
        leave(self, "it claims to know symbols that lie beyond its last window");
    }
    self->run.shift = position;
    self->run.known = known;
    leave(self, NULL);
}

static void observe_read(learner *self, size_t position) {
    if (self->run.probe.counts.of[HST_READS] > HST_MOST_READS_A_WINDOW) {
        leave(self, "it reads one window without end");
    }
    const int32_t choice = self->chosen[position];
    if (choice == UNCHOSEN) {
        self->run.wanted = position;
    }
    if (choice == UNCHOSEN || (size_t)choice == self->diagram->classes) {
        leave(self, NULL);
    }
}

static void observe(void *context, const hst_event *event) {
    learner *const self = context;
    if (event->kind == HST_EVENT_WINDOW) {
        observe_window(self, event->position, event->index);
        return;
    }
    if (event->position > self->pattern.size) {
        leave(self, "it reads beyond its window and the one symbol after it");
    }
    if (event->kind == HST_EVENT_READ) {
        observe_read(self, event->position);
    }
    const hst_counter counter = self->model->counter;
    if (event->position + 1 < self->spared_size) {
        self->spared[event->position + 1] +=
            (event->kind == HST_EVENT_READ && counter == HST_READS) ||
            (event->kind == HST_EVENT_COMPARE && counter == HST_COMPARISONS);
    }
}

/* Runs the matcher through its first alignment, in a text that is long enough for a second. */
static bool run(learner *self) {
    self->run = (trial){.probe = {.observe = observe, .context = self}, .wanted = SIZE_MAX};
    memset(self->spared, 0, self->spared_size * sizeof *self->spared);
    if (setjmp(self->leave) == 0) {
        hst_search(self->searcher, self->text, 2 * self->pattern.size + 2,
                   &(hst_sink){take_match, self}, &self->run.probe);
        if (!self->run.aligned) {
            self->run.fault = "it announces no window";
        } else if (self->model->mode == HST_MODE_ALL || self->run.matches == 0) {
            self->run.fault = "it ends, or announces no further window, while text is left";
        }
    }
    if (self->run.fault != NULL) {
        hst_error_set(self->error, HST_INVALID, "%s", self->run.fault);
        return hst_not_stepwise(self->model->matcher, self->error);
    }
    const double reads = (double)self->run.probe.counts.of[HST_READS];
    return hst_spend(self->budget, WORK_A_RUN + WORK_A_READ * reads, self->error);
}

static int32_t intern(learner *self, hst_interner *interner, const int32_t *vector, size_t size) {
    if (!hst_spend(self->budget, hst_intern_work(interner, size), self->error)) {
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

static int32_t add_outcome(learner *self) {
    const trial *const run = &self->run;
    for (size_t j = 1; j < self->spared_size; j++) {
        self->spared[j] += self->spared[j - 1];
    }
    const int32_t outcome[] = {HST_OUTCOME, [HST_OUTCOME_SHIFT] = (int32_t)run->shift,
                               [HST_OUTCOME_KNOWN] = (int32_t)run->known,
                               [HST_OUTCOME_SPARED] = intern(self, &self->diagram->spared,
                                                             self->spared, self->spared_size),
                               [OUTCOME_COST] = cost_so_far(self, run->shift > 0) - run->lead_in};
    if (run->aligned) {
        self->diagram->lead_in = run->lead_in;
    }
    self->most_known = run->known > self->most_known ? run->known : self->most_known;
    return outcome[HST_OUTCOME_SPARED] != FAILED
               ? intern(self, &self->nodes, outcome, HST_LENGTH(outcome))
               : FAILED;
}

static bool is_mismatch(const learner *self, size_t position, size_t class) {
    return position >= self->pattern.size ||
           self->diagram->example[class] != self->pattern.data[position];
}

/* A window gets only a small part of what is left of the allowance, since many more may follow. */
static bool may_misjudge(learner *self, double chance) {
    enum { PARTS = 128 };
    if (chance < self->pruning.negligible) {
        return true;
    }
    const bool allowed = chance < (self->pruning.allowance - self->diagram->misjudged) / PARTS;
    self->diagram->misjudged += allowed ? chance : 0;
    return allowed;
}

/* Whether one class at this position can stand for them all. */
static bool classes_are_alike(learner *self, path so_far, size_t position) {
    return (self->symbol_use == HST_TESTS_PREFIX && so_far.differs) ||
           (self->symbol_use == HST_HASHES_SYMBOLS && position == self->pattern.size) ||
           (position < so_far.end && may_misjudge(self, so_far.chance));
}

static int32_t explore(learner *self, path so_far);

static int32_t explore_class(learner *self, path so_far, size_t position, size_t class) {
    self->chosen[position] = (int32_t) class;
    if (class < self->diagram->classes) {
        self->text[position] = self->diagram->example[class];
        so_far.chance *= self->chance[class];
        so_far.end = position < so_far.end ? so_far.end : position + 1;
        so_far.differs = so_far.differs || is_mismatch(self, position, class);
    }
    const int32_t child = explore(self, so_far);
    self->chosen[position] = UNCHOSEN;
    return child;
}

static int32_t explore(learner *self, path so_far) {
    if (!run(self)) {
        return FAILED;
    }
    const size_t position = self->run.wanted;
    if (position == SIZE_MAX) {
        return add_outcome(self);
    }
    const size_t classes = self->diagram->classes;
    const bool alike = classes_are_alike(self, so_far, position);
    const size_t mismatch = is_mismatch(self, position, 0) ? 0 : classes - 1;
    int32_t *const node = self->branches + position * (1 + self->width);
    int32_t *const children = node + 1;
    node[0] = (int32_t)position;
    for (size_t c = 0; c < self->width; c++) {
        /* The text cannot end inside a window that fits. */
        const bool as_first = c == classes ? position < self->diagram->fit : alike && c > 0;
        if (as_first) {
            children[c] = children[0];
        } else {
            children[c] = explore_class(self, so_far, position, alike && c == 0 ? mismatch : c);
        }
        if (children[c] == FAILED) {
            return FAILED;
        }
    }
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
            moved[i] =
                (pair){intern(self, &diagram->nodes, old, HST_OUTCOME_SIZE), old[OUTCOME_COST]};
            diagram->stride =
                (size_t)hst_common_divisor(diagram->stride, (size_t)old[HST_OUTCOME_SHIFT]);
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

static void sort_symbols(learner *self) {
    const hst_text_model *const text = self->model->text;
    hst_diagram *const diagram = self->diagram;
    size_t others = SIZE_MAX;
    for (size_t digit = 0; digit < text->r; digit++) {
        const bool apart =
            self->symbol_use == HST_HASHES_SYMBOLS ||
            memchr(self->pattern.data, text->symbols[digit], self->pattern.size) != NULL;
        const size_t class = apart || others == SIZE_MAX ? diagram->classes++ : others;
        others = apart ? others : class;
        diagram->class_of[digit] = (uint8_t) class;
        diagram->example[class] = text->symbols[digit];
    }
    self->width = diagram->classes + 1;
}

static void weigh_classes(learner *self) {
    const hst_text_model *const text = self->model->text;
    for (size_t context = 0; context < text->contexts; context++) {
        double here[256] = {0};
        for (size_t digit = 0; digit < text->r; digit++) {
            here[self->diagram->class_of[digit]] += text->next[context * text->r + digit];
        }
        for (size_t class = 0; class < self->diagram->classes; class ++) {
            self->chance[class] = fmax(self->chance[class], here[class]);
        }
    }
}

/* A hashing matcher must be run on every value of the symbols that it reads whatever they are. One
 * run on each class shows about how many those are, and a hopeless case is refused at once. */
static bool foresee_hashing(learner *self) {
    const size_t m = self->pattern.size;
    size_t fewest = m;
    for (size_t class = 0; class < self->diagram->classes; class ++) {
        memset(self->text, self->diagram->example[class], m + 1);
        if (!run(self)) {
            return false;
        }
        const size_t reads = (size_t)self->run.probe.counts.of[HST_READS];
        fewest = reads < fewest ? reads : fewest;
    }
    const double runs = pow((double)self->diagram->classes, (double)fewest);
    return hst_foresee(self->budget, runs * (WORK_A_RUN + WORK_A_READ * (double)fewest),
                       self->error);
}

static bool learn(learner *self) {
    if (self->symbol_use == HST_HASHES_SYMBOLS && !foresee_hashing(self)) {
        return false;
    }
    for (size_t j = 0; j <= self->pattern.size; j++) {
        self->chosen[j] = UNCHOSEN;
    }
    int32_t root = explore(self, (path){.chance = 1});
    if (root != FAILED && self->most_known > 0) {
        /* It turns out to remember a prefix, so each outcome must say what that spares. */
        self->spared_size = self->most_known + 1;
        self->diagram->misjudged = 0;
        hst_interner_free(&self->nodes);
        hst_interner_free(&self->asked);
        hst_interner_free(&self->diagram->spared);
        root = explore(self, (path){.chance = 1});
    }
    if (root != FAILED && self->most_known >= self->spared_size) {
        hst_error_set(self->error, HST_INVALID, "it treats the same window now so, now otherwise");
        return hst_not_stepwise(self->model->matcher, self->error);
    }
    return root != FAILED && move_costs_forward(self, root);
}

bool hst_diagram_learn(hst_diagram *diagram, const hst_cost_model *model, hst_bytes pattern,
                       hst_pruning pruning, hst_budget *budget, hst_error *error) {
    const size_t m = pattern.size;
    *diagram = (hst_diagram){.m = m};
    if (!hst_cost_covers(model->matcher, model->counter, error)) {
        return false;
    }
    if (model->matcher == &hst_optimal) {
        return HST_FAIL(error, HST_UNSUPPORTED, "optimal has only a rate");
    }
    if (m > LONGEST_PATTERN) {
        return HST_FAIL(error, HST_LIMIT, "the pattern is past the limit of %d symbols",
                        LONGEST_PATTERN);
    }
    const hst_matcher *const matcher =
        model->counter == HST_MATCHES ? &match_finder : model->matcher;
    diagram->fit = matcher->single.counted->steps == HST_WHOLE_WINDOWS ? m : 0;
    learner self = {.model = model,
                    .pattern = pattern,
                    .symbol_use = matcher->single.counted->symbol_use,
                    .diagram = diagram,
                    .budget = budget,
                    .error = error,
                    .searcher = hst_prepare(matcher, pattern.data, m, error),
                    .pruning = pruning,
                    .spared_size = 1};
    if (self.searcher == NULL) {
        return false;
    }
    sort_symbols(&self);
    weigh_classes(&self);
    hst_arena arena = {0};
    self.chosen = hst_arena_alloc(&arena, m + 1, sizeof *self.chosen);
    self.text = hst_arena_alloc(&arena, 2 * m + 2, 1);
    self.branches = hst_arena_alloc(&arena, (m + 1) * (1 + self.width), sizeof *self.branches);
    self.spared = hst_arena_alloc(&arena, m + 1, sizeof *self.spared);
    const bool ok = ((self.chosen != NULL && self.text != NULL && self.branches != NULL &&
                      self.spared != NULL) ||
                     HST_FAIL_MEMORY(error)) &&
                    learn(&self);
    hst_searcher_free(self.searcher);
    hst_arena_free(&arena);
    free(self.answers);
    hst_interner_free(&self.nodes);
    hst_interner_free(&self.asked);
    return ok;
}

void hst_diagram_free(hst_diagram *diagram) {
    hst_interner_free(&diagram->nodes);
    hst_interner_free(&diagram->spared);
}
