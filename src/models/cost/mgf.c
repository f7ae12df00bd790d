/* A bound on the moment generating function of the cost, E[exp(theta cost)].
 *
 * Give each edge the weight probability * exp(theta cost), and call the matrix of those M. Read
 * from the end of the text backwards, the answer is start M^N last + the sum over k < N of
 * start M^k stop: searches that come to the last symbols, and searches that end before. Both
 * vectors are multiplied by M, a round of L symbols at a time. If a round has grown no entry by
 * more than a factor g, then no later round does, since M has no negative entry (Collatz and
 * Wielandt). So the rest of the text is bounded by a geometric series in g, whenever we stop.
 * Everything is rounded up. */
#include "base/number.h"
#include "models/cost/chain.h"
#include "models/mixture.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A round is a multiple of this, so that chains of period 2, 3, 4 or 6 get a tight bound too. */
enum { SHORTEST_ROUND = 12 };

/* Weights and entries are raised to this, and no weight may pass its inverse. Their products then
 * neither overflow nor vanish. */
#define SMALLEST 1e-140

/* A bound that is this near to the estimate, in logarithms, is not worth more work. */
#define TIGHT 1e-12L

typedef struct tilted {
    const hst_chain *chain;
    double *weights; /* by edge */
    double *now, *then, *before;
    long double log_scale; /* `now` is to be multiplied by its exponential */
    size_t round;
    double rounding; /* the most that one step can lose, relative to its result */
    double step_work;
} tilted;

/* The logarithm of g + g^2 + ... + g^terms. */
static long double log_geometric_sum(long double log_g, uint64_t terms) {
    const long double count = (long double)terms;
    if (!(fabsl(log_g) > 0)) {
        return logl(count);
    }
    const long double largest = log_g > 0 ? count * log_g : log_g;
    return largest + logl(expm1l(-count * fabsl(log_g)) / expm1l(-fabsl(log_g)));
}

static double tilt(double probability, double theta, double cost) {
    return fmax((double)(probability * expl((long double)theta * cost)), SMALLEST);
}

/* Brings the largest entry near to 1 by a power of two, which rounds nothing. */
static void rescale(tilted *self) {
    double largest = 0;
    for (size_t s = 0; s < self->chain->count; s++) {
        largest = self->now[s] > largest ? self->now[s] : largest;
    }
    int exponent = 0;
    (void)frexp(largest, &exponent);
    const double scale = ldexp(1, -exponent);
    for (size_t s = 0; s < self->chain->count; s++) {
        const double entry = self->now[s] * scale;
        self->now[s] = entry > 0 && entry < SMALLEST ? SMALLEST : entry;
    }
    self->log_scale += exponent * logl(2) + self->rounding;
}

/* Puts one more symbol in front. A search that ends on it counts `if_stopped`. */
static void step(tilted *self, double if_stopped) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count; s++) {
        double sum = 0;
        for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
            const uint32_t to = chain->edges[e].to;
            sum += self->weights[e] * (to == HST_STOP ? if_stopped : self->now[to]);
        }
        self->then[s] = sum;
    }
    double *const spare = self->now;
    self->now = self->then;
    self->then = spare;
    rescale(self);
}

static long double log_from_start(const tilted *self) {
    long double sum = 0;
    for (size_t s = 0; s < self->chain->starting; s++) {
        sum += (long double)self->chain->states[s].start * self->now[s];
    }
    return logl(sum) + self->log_scale;
}

/* The logarithm of the most that an entry has grown since `before`, scales aside. */
static long double log_most_growth(const tilted *self) {
    double most = 0;
    for (size_t s = 0; s < self->chain->count; s++) {
        if (self->now[s] > most * self->before[s]) {
            most = self->before[s] > 0 ? self->now[s] / self->before[s] : HUGE_VAL;
        }
    }
    return logl(most);
}

/* The terms start M^k now, from k = 0, in logarithms. */
typedef struct series {
    bool summed;       /* all the terms before the last are wanted; otherwise only the last */
    long double last;  /* the term for the vector in hand */
    long double sum;   /* of those before it */
    long double round; /* the part of that sum which the latest steps added */
} series;

static void add_terms(tilted *self, series *terms, size_t count) {
    terms->round = -HUGE_VALL;
    for (size_t k = 0; k < count; k++) {
        if (terms->summed) {
            terms->round = hst_log_add(terms->round, log_from_start(self));
        }
        step(self, 0);
    }
    terms->sum = hst_log_add(terms->sum, terms->round);
    terms->last = log_from_start(self);
}

/* What the series comes to if each of the further rounds grows by this much. */
static long double extrapolate(const series *terms, long double log_growth, uint64_t rounds) {
    if (rounds == 0) {
        return terms->summed ? terms->sum : terms->last;
    }
    if (isnan(log_growth) || (isinf(log_growth) && log_growth > 0)) {
        return HUGE_VALL;
    }
    return terms->summed
               ? hst_log_add(terms->sum, terms->round + log_geometric_sum(log_growth, rounds))
               : terms->last + (long double)rounds * log_growth;
}

/* Bounds the series over `symbols` steps. It does a round at the least, and takes no further one
 * once the budget is down to `reserve`. */
static long double bound_series(tilted *self, bool summed, uint64_t symbols, hst_budget *budget,
                                double reserve) {
    series terms = {.summed = summed, .sum = -HUGE_VALL};
    add_terms(self, &terms, symbols % self->round);
    long double bound = symbols < self->round ? extrapolate(&terms, 0, 0) : HUGE_VALL;
    long double seen_before = 0;
    for (uint64_t left = symbols / self->round, done = 1; left-- > 0; done++) {
        const long double scale_before = self->log_scale;
        const long double last_before = terms.last;
        memcpy(self->before, self->now, self->chain->count * sizeof *self->now);
        add_terms(self, &terms, self->round);
        budget->left -= (double)self->round * self->step_work;
        const long double most = log_most_growth(self) + (self->log_scale - scale_before);
        bound = fminl(bound, extrapolate(&terms, most, left));
        /* The growth from the start tells how far off the bound may be, once it is steady. */
        const long double seen = terms.last - last_before;
        const long double wavering = fabsl(seen - seen_before);
        const long double least = seen - (long double)done * wavering;
        seen_before = seen;
        const bool vanished = isinf(most) && most < 0;
        const bool tight = done * self->round > 2 * self->chain->m + self->round &&
                           isfinite(least) &&
                           (most - seen + wavering <= (long double)self->round * self->rounding ||
                            bound - extrapolate(&terms, least, left) <= TIGHT);
        if (vanished || tight || budget->left <= reserve) {
            break;
        }
    }
    return bound;
}

/* Sets the weights for a symbol that `left` others follow. False where one is too large. */
static bool set_weights(tilted *self, double theta, uint64_t left) {
    const hst_chain *const chain = self->chain;
    bool in_range = true;
    for (size_t e = 0; e < hst_edge_count(chain); e++) {
        const int32_t cost = hst_edge_cost(chain, e, left);
        const double probability = chain->edges[e].probability;
        self->weights[e] = cost == 0 ? fmax(probability, SMALLEST) : tilt(probability, theta, cost);
        in_range = in_range && self->weights[e] <= 1 / SMALLEST;
    }
    return in_range;
}

/* Sets `now` to the vector `last`. It takes in the searches that end on the last symbols. */
static bool read_last_symbols(tilted *self, double theta) {
    const hst_chain *const chain = self->chain;
    bool in_range = true;
    for (size_t s = 0; s < chain->count; s++) {
        self->now[s] = tilt(1, theta, chain->states[s].final_cost);
        in_range = in_range && self->now[s] <= 1 / SMALLEST;
    }
    self->log_scale = 0;
    for (uint64_t left = 0; in_range && left < chain->fit; left++) {
        const double if_stopped = chain->stops ? tilt(1, -1, (double)self->log_scale) : 0;
        in_range = set_weights(self, theta, left) && if_stopped <= 1 / SMALLEST;
        if (in_range) {
            step(self, if_stopped);
        }
    }
    return in_range;
}

static double bound_one(tilted *self, double theta, uint64_t n, hst_budget *budget, double share) {
    const hst_chain *const chain = self->chain;
    const double reserve = budget->left - share;
    if (!read_last_symbols(self, theta) || !set_weights(self, theta, chain->fit)) {
        return theta > 0 ? HUGE_VAL : 0;
    }
    long double bound = bound_series(self, false, n - chain->fit, budget,
                                     chain->stops ? reserve + share / 2 : reserve);
    if (chain->stops) {
        memset(self->now, 0, chain->count * sizeof *self->now);
        self->log_scale = 0;
        step(self, 1);
        bound = hst_log_add(bound, bound_series(self, true, n - chain->fit, budget, reserve));
    }
    return nextafter((double)(bound + self->rounding), HUGE_VAL);
}

static size_t most_edges_of_a_state(const hst_chain *chain) {
    size_t most = 0;
    for (size_t s = 0; s < chain->count; s++) {
        const size_t edges = chain->states[s + 1].first_edge - chain->states[s].first_edge;
        most = edges > most ? edges : most;
    }
    return most;
}

static bool bound_all(const hst_chain *chain, uint64_t n, size_t count, const double *theta,
                      double *bound, hst_budget *budget, hst_arena *arena, hst_error *error) {
    /* Beside those of a state's sum: in the probability, the weight, the product and the ratio. */
    enum { OTHER_ROUNDINGS = 4 };
    const size_t edges = hst_edge_count(chain);
    tilted self = {
        .chain = chain,
        .weights = hst_arena_alloc(arena, edges, sizeof(double)),
        .now = hst_arena_alloc(arena, chain->count, sizeof(double)),
        .then = hst_arena_alloc(arena, chain->count, sizeof(double)),
        .before = hst_arena_alloc(arena, chain->count, sizeof(double)),
        .round = SHORTEST_ROUND * chain->stride / hst_common_divisor(SHORTEST_ROUND, chain->stride),
        .rounding = (double)(most_edges_of_a_state(chain) + OTHER_ROUNDINGS) * DBL_EPSILON,
        .step_work = (double)(edges + 2 * chain->count + 100)};
    if (self.weights == NULL || self.now == NULL || self.then == NULL || self.before == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    const double unavoidable = (double)(4 * chain->fit + 2 * self.round + 20) * self.step_work;
    if (!hst_spend(budget, (double)count * unavoidable, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        bound[i] = bound_one(&self, theta[i], n, budget, budget->left / (double)(count - i));
    }
    budget->left = fmax(budget->left, 0);
    return true;
}

bool hst_cost_log_mgf(const hst_cost_model *model, hst_bytes pattern, size_t count,
                      const double *theta, double *bound, hst_budget *budget, hst_error *error) {
    hst_arena arena = {0};
    const hst_chain *const chain =
        hst_chain_build(model, pattern, HST_FOR_EVERY_TEXT, budget, &arena, error);
    const bool ok =
        chain != NULL && bound_all(chain, model->n, count, theta, bound, budget, &arena, error);
    hst_arena_free(&arena);
    return ok;
}
