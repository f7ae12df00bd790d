/* The moments of a long search from linear equations, for a chain that is slow to settle.
 *
 * A matcher that shifts by nearly m every time is slow to forget where its windows fall, though
 * each window has all but forgotten the last. Gauss and Seidel's sweep through the states in order
 * of depth goes a whole window at a time and heeds no position, so it converges in a few dozen.
 *
 * Let g be the rate, and h the potential of the cost c: what a state will cost beyond g a symbol,
 * so that h = c - g + P h. With d = c - g + h(to) - h(from) for the surprise of an edge, N symbols
 * cost N g + h(first state) - h(last state) + the sum of their surprises. Surprises have mean 0 and
 * are uncorrelated, which gives the variance. */
#include "models/cost/chain.h"
#include "models/mixture.h"

#include <string.h>

enum { MOST_SWEEPS = 400 };

/* The text must be so many times as long as it takes to come within FORGETTING of the long-run
 * state. What is left of the start is then about FORGETTING to that power, 10^-24. */
enum { FORGETTINGS = 20 };
#define FORGETTING (1.0 / 16)

#define CONVERGED 1e-15L

typedef struct solver {
    const hst_chain *chain;
    hst_budget *budget;
    hst_arena arena;
    uint32_t *by_depth;
    long double *steady; /* the long-run probability of each state */
    size_t most_sweeps;  /* that a solution has taken */
} solver;

static long double *new_vector(solver *self) {
    return hst_arena_alloc(&self->arena, self->chain->count, sizeof(long double));
}

static bool pay_for_sweep(solver *self, size_t sweeps) {
    self->most_sweeps = sweeps > self->most_sweeps ? sweeps : self->most_sweeps;
    const size_t work = 2 * hst_edge_count(self->chain) + 8 * self->chain->count;
    return sweeps <= MOST_SWEEPS && hst_spend(self->budget, (double)work, NULL);
}

static bool sort_by_depth(solver *self) {
    const hst_chain *const chain = self->chain;
    const size_t depths = chain->m + 2;
    size_t *const places = hst_arena_alloc(&self->arena, depths + 1, sizeof *places);
    self->by_depth = hst_arena_alloc(&self->arena, chain->count, sizeof *self->by_depth);
    if (places == NULL || self->by_depth == NULL) {
        return false;
    }
    for (size_t s = 0; s < chain->count; s++) {
        places[chain->states[s].depth + 1]++;
    }
    for (size_t depth = 1; depth < depths; depth++) {
        places[depth] += places[depth - 1];
    }
    for (size_t s = 0; s < chain->count; s++) {
        self->by_depth[places[chain->states[s].depth]++] = (uint32_t)s;
    }
    return true;
}

static long double steady_mean(const solver *self, const long double *values) {
    long double sum = 0;
    for (size_t s = 0; s < self->chain->count; s++) {
        sum += self->steady[s] * values[s];
    }
    return sum;
}

static hst_mixture at_start(const solver *self, const long double *values) {
    hst_mixture all = {0, 0, 0};
    for (size_t s = 0; s < self->chain->starting; s++) {
        all = hst_mix(all, (hst_mixture){self->chain->states[s].start, values[s], 0});
    }
    return all;
}

/* Each state in turn passes on all that has come to it. What it passes is its weight. The rate must
 * converge as well, since all of it may come from states that weigh next to nothing. */
static bool find_steady_state(solver *self, const long double *next_cost) {
    const hst_chain *const chain = self->chain;
    long double *const arrived = new_vector(self);
    long double *const passed = new_vector(self);
    self->steady = new_vector(self);
    if (arrived == NULL || passed == NULL || self->steady == NULL) {
        return false;
    }
    for (size_t s = 0; s < chain->count; s++) {
        arrived[s] = chain->states[s].start;
    }
    for (size_t sweeps = 1; pay_for_sweep(self, sweeps); sweeps++) {
        long double total = 0;
        for (size_t i = 0; i < chain->count; i++) {
            const size_t s = self->by_depth[i];
            passed[s] = arrived[s];
            arrived[s] = 0;
            total += passed[s];
            for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
                arrived[chain->edges[e].to] += passed[s] * chain->edges[e].probability;
            }
        }
        long double change = 0;
        long double change_of_rate = 0;
        for (size_t s = 0; s < chain->count; s++) {
            const long double moved = fabsl(passed[s] / total - self->steady[s]);
            change += moved;
            change_of_rate += moved * next_cost[s];
            self->steady[s] = passed[s] / total;
        }
        if (change <= CONVERGED && change_of_rate <= CONVERGED * steady_mean(self, next_cost)) {
            return true;
        }
    }
    return false;
}

/* Solves h = reward - its long-run mean + P h, for the h whose long-run mean is 0. NULL where that
 * fails. */
static long double *potential(solver *self, const long double *reward) {
    const hst_chain *const chain = self->chain;
    const long double mean = steady_mean(self, reward);
    long double *const h = new_vector(self);
    for (size_t sweeps = 1; h != NULL && pay_for_sweep(self, sweeps); sweeps++) {
        long double least_change = HUGE_VALL;
        long double most_change = -HUGE_VALL;
        long double largest = 0;
        for (size_t i = chain->count; i-- > 0;) {
            const size_t s = self->by_depth[i];
            long double value = reward[s] - mean;
            for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
                value += chain->edges[e].probability * h[chain->edges[e].to];
            }
            least_change = value - h[s] < least_change ? value - h[s] : least_change;
            most_change = value - h[s] > most_change ? value - h[s] : most_change;
            largest = fabsl(value) > largest ? fabsl(value) : largest;
            h[s] = value;
        }
        if (most_change - least_change <= CONVERGED * largest) {
            const long double centre = steady_mean(self, h);
            for (size_t s = 0; s < chain->count; s++) {
                h[s] -= centre;
            }
            return h;
        }
    }
    return NULL;
}

/* A reward without rhyme or reason has a potential only if all states lead to one long run, and
 * soon: rare states that hold on to a search would not show in the steady state's convergence. */
static bool has_one_long_run(solver *self) {
    long double *const arbitrary = new_vector(self);
    for (size_t s = 0; arbitrary != NULL && s < self->chain->count; s++) {
        arbitrary[s] = sin((double)s);
    }
    return arbitrary != NULL && potential(self, arbitrary) != NULL;
}

/* The sweeps vouch for all but position: where the windows fall, and the phase of a text that
 * nearly repeats. One state knows both in full, so each way of remembering them shows in the
 * distance from the steady state. The chain's own start would not do, since it knows nothing of the
 * phase. */
static bool start_is_forgotten(solver *self, uint64_t symbols) {
    const hst_chain *const chain = self->chain;
    double *now = hst_arena_alloc(&self->arena, chain->count, sizeof *now);
    double *then = hst_arena_alloc(&self->arena, chain->count, sizeof *then);
    if (now == NULL || then == NULL || chain->stride > 1) {
        return false;
    }
    size_t likeliest = 0;
    for (size_t s = 0; s < chain->count; s++) {
        likeliest = self->steady[s] > self->steady[likeliest] ? s : likeliest;
    }
    now[likeliest] = 1;
    const double work = (double)(hst_edge_count(chain) + 2 * chain->count);
    for (uint64_t k = 0; k < symbols / FORGETTINGS && hst_spend(self->budget, work, NULL); k++) {
        double distance = 0;
        for (size_t s = 0; s < chain->count; s++) {
            const double weight = now[s] > 1e-200 ? now[s] : 0; /* denormals are slow */
            distance += fabs(weight - (double)self->steady[s]);
            now[s] = 0;
            for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
                then[chain->edges[e].to] += weight * chain->edges[e].probability;
            }
        }
        if (distance <= FORGETTING) {
            return true;
        }
        double *const spare = now;
        now = then;
        then = spare;
    }
    return false;
}

/* The cost of the last symbols, whose windows may not fit, from each state. */
static const hst_mixture *ending_costs(solver *self) {
    const hst_chain *const chain = self->chain;
    hst_mixture *now = hst_arena_alloc(&self->arena, chain->count, sizeof *now);
    hst_mixture *then = hst_arena_alloc(&self->arena, chain->count, sizeof *then);
    if (now == NULL || then == NULL ||
        !hst_spend(self->budget, 20 * (double)(chain->fit * hst_edge_count(chain)), NULL)) {
        return NULL;
    }
    for (size_t s = 0; s < chain->count; s++) {
        now[s] = (hst_mixture){1, chain->states[s].final_cost, 0};
    }
    for (uint64_t left = 0; left < chain->fit; left++) {
        for (size_t s = 0; s < chain->count; s++) {
            then[s] = (hst_mixture){0, 0, 0};
            for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
                const hst_mixture rest = now[chain->edges[e].to];
                then[s] = hst_mix(then[s], (hst_mixture){chain->edges[e].probability,
                                                         rest.mean + hst_edge_cost(chain, e, left),
                                                         rest.variance});
            }
        }
        hst_mixture *const spare = now;
        now = then;
        then = spare;
    }
    return now;
}

/* `symbols` come before the last ones. `closing` is what a state adds if they end in it. */
static bool find_moments(solver *self, const long double *h, long double rate, uint64_t symbols,
                         hst_cost *cost) {
    const hst_chain *const chain = self->chain;
    const hst_mixture *const ending = ending_costs(self);
    long double *const closing = new_vector(self);
    long double *const squares = new_vector(self); /* the mean square of the next surprise */
    if (ending == NULL || closing == NULL || squares == NULL) {
        return false;
    }
    hst_mixture last = {0, 0, 0};
    for (size_t s = 0; s < chain->count; s++) {
        closing[s] = ending[s].mean - h[s];
        last = hst_mix(last, (hst_mixture){self->steady[s], closing[s], ending[s].variance});
    }
    const long double *const closing_potential = potential(self, closing);
    if (closing_potential == NULL) {
        return false;
    }
    long double covariance = 0; /* of all the surprises with `closing` */
    for (size_t s = 0; s < chain->count; s++) {
        for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
            const hst_edge edge = chain->edges[e];
            const long double surprise = edge.cost - rate + h[edge.to] - h[s];
            squares[s] += edge.probability * (surprise * surprise + edge.variance);
            covariance +=
                self->steady[s] * edge.probability * surprise * closing_potential[edge.to];
        }
    }
    const long double *const squares_potential = potential(self, squares);
    if (squares_potential == NULL) {
        return false;
    }
    const hst_mixture first = at_start(self, h);
    const long double surprises =
        (long double)symbols * steady_mean(self, squares) + at_start(self, squares_potential).mean;
    cost->mean = (double)((long double)symbols * rate + first.mean + last.mean);
    cost->variance = (double)fmaxl(first.variance + surprises + last.variance + 2 * covariance, 0);
    return true;
}

static void solve(solver *self, uint64_t n, hst_cost *cost) {
    const hst_chain *const chain = self->chain;
    long double *const next_cost = new_vector(self);
    if (next_cost == NULL) {
        return;
    }
    for (size_t s = 0; s < chain->count; s++) {
        for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
            next_cost[s] += (long double)chain->edges[e].probability * chain->edges[e].cost;
        }
    }
    if (!sort_by_depth(self) || !find_steady_state(self, next_cost) || !has_one_long_run(self)) {
        return;
    }
    const long double rate = steady_mean(self, next_cost);
    cost->rate = (double)rate;
    /* A sweep stands for a window, or for a few where they are short. */
    const uint64_t symbols = n - chain->fit;
    if (symbols / FORGETTINGS >= self->most_sweeps * (chain->m + 1) &&
        start_is_forgotten(self, symbols)) {
        const long double *const h = potential(self, next_cost);
        (void)(h != NULL && find_moments(self, h, rate, symbols, cost));
    }
}

hst_cost hst_chain_long_run(const hst_chain *chain, uint64_t n, hst_budget *budget) {
    hst_cost cost = {.mean = NAN, .variance = NAN, .rate = NAN};
    if (!chain->stops && !chain->has_registers) {
        solver self = {.chain = chain, .budget = budget};
        solve(&self, n, &cost);
        hst_arena_free(&self.arena);
    }
    return cost;
}
