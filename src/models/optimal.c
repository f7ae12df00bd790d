/* The best strategy is the one that shifts furthest for each read: a Markov decision problem.
 *
 * Each state has a value, the shift that it is worth beyond others. A sweep gives each state the
 * most that one read and the values after it can bring. The least and the most that any value gains
 * in a sweep enclose the best mean shift (Odoni, 1969), so the answer comes with a proof. Between
 * such sweeps come cheaper ones, which keep to the positions that were last chosen. */
#include "models/optimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHEAP_SWEEPS = 12, WORK_A_READ = 3 };

/* A sweep takes the values only this much of the way, or a strategy that goes round in a circle
 * would keep them from settling. */
#define DAMPING 0.85

/* The bounds' distance, relative to their size, at which the rate counts as known. */
#define PRECISION 1e-12

static char name[] = "optimal";
static const hst_algorithm strategy_traits = {.name = name, .counters = HST_COUNTS(HST_READS)};
const hst_matcher hst_optimal = {.name = name, .single = {&strategy_traits, &strategy_traits}};

typedef struct problem {
    size_t m;
    uint32_t whole;                     /* the set of all positions, which is no state */
    double chance[HST_LONGEST_OPTIMAL]; /* of the pattern's symbol at each position */
    uint32_t same[HST_LONGEST_OPTIMAL]; /* the positions that have that symbol */
    uint32_t *shifts;                   /* by set: bit s is on if a shift by s agrees with it */
    uint8_t *choice;
    double *now, *then;
} problem;

static unsigned lowest_bit(uint32_t bits) {
    return (unsigned)__builtin_ctz(bits);
}

static void describe(problem *self, const hst_text_model *text, const uint8_t *pattern) {
    uint32_t agreeing[HST_LONGEST_OPTIMAL] = {0};
    for (size_t j = 0; j < self->m; j++) {
        const unsigned digit = hst_digit_of(text, pattern[j]);
        self->chance[j] = digit < text->r ? text->next[digit] : 0;
        for (size_t s = 1; s <= self->m; s++) {
            agreeing[j] |= (uint32_t)(s > j || pattern[j - s] == pattern[j]) << s;
            self->same[j] |= (uint32_t)(pattern[s - 1] == pattern[j]) << (s - 1);
        }
    }
    self->shifts[0] = self->whole << 1;
    for (uint32_t set = 1; set <= self->whole; set++) {
        self->shifts[set] = self->shifts[set & (set - 1)] & agreeing[lowest_bit(set)];
    }
}

static inline double value_of_shift(const problem *self, uint32_t known, unsigned shift) {
    return shift + self->now[known >> shift];
}

/* The mean of the shift and of the next state's value, if position j is read. */
static inline double value_of_read(const problem *self, uint32_t state, unsigned j) {
    const uint32_t known = state | 1U << j;
    const double if_equal = known == self->whole
                                ? value_of_shift(self, known, lowest_bit(self->shifts[known]))
                                : self->now[known];
    double value = self->chance[j] * if_equal;
    /* A shift up to j serves the one symbol that it brings under j, unless a smaller one has. The
     * first shift past j serves all the others. */
    double unserved = 1 - self->chance[j];
    uint32_t served = self->same[j];
    uint32_t shifts = self->shifts[state];
    for (; lowest_bit(shifts) <= j; shifts &= shifts - 1) {
        const unsigned under = j - lowest_bit(shifts);
        if ((served >> under & 1) == 0) {
            served |= self->same[under];
            unserved -= self->chance[under];
            value += self->chance[under] * value_of_shift(self, known, lowest_bit(shifts));
        }
    }
    return value + unserved * value_of_shift(self, known, lowest_bit(shifts));
}

static double choose_read(problem *self, uint32_t state) {
    double best = -HUGE_VAL;
    unsigned choice = 0;
    for (uint32_t unknown = self->whole & ~state; unknown != 0; unknown &= unknown - 1) {
        const double value = value_of_read(self, state, lowest_bit(unknown));
        choice = value > best ? lowest_bit(unknown) : choice;
        best = value > best ? value : best;
    }
    self->choice[state] = (uint8_t)choice;
    return best;
}

typedef struct gains {
    double least, most;
} gains;

static gains sweep(problem *self, bool choosing) {
    gains found = {HUGE_VAL, -HUGE_VAL};
    const double origin = self->now[0]; /* only differences matter, and the values stay small */
    for (uint32_t state = 0; state < self->whole; state++) {
        const double value =
            choosing ? choose_read(self, state) : value_of_read(self, state, self->choice[state]);
        const double gain = value - self->now[state];
        found.least = gain < found.least ? gain : found.least;
        found.most = gain > found.most ? gain : found.most;
        self->then[state] = self->now[state] + DAMPING * gain - origin;
    }
    double *const spare = self->now;
    self->now = self->then;
    self->then = spare;
    return found;
}

static bool solve(problem *self, hst_budget *budget, double *rate, hst_error *error) {
    enum { USUAL_ROUNDS = 12 };
    const double round_work = WORK_A_READ * ((double)self->m / 2 + CHEAP_SWEEPS) * self->whole;
    if (!hst_foresee(budget, USUAL_ROUNDS * round_work, error)) {
        return false;
    }
    while (hst_spend(budget, round_work + 100, error)) {
        const gains shift = sweep(self, true);
        if (shift.most - shift.least <= PRECISION * shift.most) {
            *rate = 2 / (shift.least + shift.most);
            return true;
        }
        for (size_t k = 0; k < CHEAP_SWEEPS; k++) {
            (void)sweep(self, false);
        }
    }
    return false;
}

bool hst_optimal_covers(const hst_text_model *text, hst_mode mode, size_t m, hst_error *error) {
    if (mode != HST_MODE_ALL) {
        return HST_FAIL(error, HST_UNSUPPORTED, "optimal has only a rate, which needs mode all");
    }
    if (text->order > 0) {
        return HST_FAIL(error, HST_UNSUPPORTED,
                        "the optimal rate is known for uniform and weighted text, not for a Markov "
                        "chain");
    }
    if (m == 0) {
        return HST_FAIL(error, HST_INVALID, "the pattern is empty");
    }
    return m <= HST_LONGEST_OPTIMAL ||
           HST_FAIL(error, HST_LIMIT,
                    "the optimal rate has 2^m states, and m = %zu is past the limit of %d", m,
                    HST_LONGEST_OPTIMAL);
}

bool hst_optimal_strategy(const hst_text_model *text, hst_bytes pattern, hst_budget *budget,
                          double *rate, uint8_t *strategy, hst_error *error) {
    if (!hst_optimal_covers(text, HST_MODE_ALL, pattern.size, error)) {
        return false;
    }
    const size_t sets = (size_t)1 << pattern.size;
    hst_arena arena = {0};
    problem self = {.m = pattern.size,
                    .whole = (uint32_t)(sets - 1),
                    .shifts = hst_arena_alloc(&arena, sets, sizeof *self.shifts),
                    .choice = hst_arena_alloc(&arena, sets, sizeof *self.choice),
                    .now = hst_arena_alloc(&arena, sets, sizeof *self.now),
                    .then = hst_arena_alloc(&arena, sets, sizeof *self.then)};
    bool ok =
        (self.shifts != NULL && self.choice != NULL && self.now != NULL && self.then != NULL) ||
        HST_FAIL_MEMORY(error);
    if (ok) {
        describe(&self, text, pattern.data);
        ok = solve(&self, budget, rate, error);
    }
    if (ok && strategy != NULL) {
        memcpy(strategy, self.choice, sets);
    }
    hst_arena_free(&arena);
    return ok;
}
