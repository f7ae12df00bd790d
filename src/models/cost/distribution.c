/* The whole distribution of the cost. Each state has a row of probabilities, over a band of costs
 * that moves up with the text and is trimmed at both ends. */
#include "models/cost/doubling.h"
#include "models/mixture.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ENTRY_LIMIT = 1 << 25 };

typedef struct row {
    size_t start;     /* in `values` */
    int64_t low, end; /* the costs that it covers */
} row;

typedef struct band {
    row *rows;
    double *values;
    size_t capacity;
} band;

typedef struct spread {
    const hst_chain *chain;
    band now, then;
    double weight;
    hst_distribution *sum;
    hst_error *error;
    double ended;               /* the chance that the search has */
    double overhead, additions; /* the work of the step in hand, apart from the bands and in them */
} spread;

static void add_scaled(double *restrict to, const double *restrict from, size_t count,
                       double scale) {
    for (size_t i = 0; i < count; i++) {
        to[i] += scale * from[i];
    }
}

static bool too_many_costs(hst_error *error) {
    return HST_FAIL(error, HST_LIMIT, "the costs pass the limit of %d values", ENTRY_LIMIT);
}

static bool add_to_sum(spread *self, row from, int32_t cost, double probability) {
    hst_distribution *const sum = self->sum;
    const size_t end = (size_t)(from.end + cost);
    if (end > sum->size) {
        double *const grown =
            end <= ENTRY_LIMIT ? realloc(sum->probability, end * sizeof *grown) : NULL;
        if (grown == NULL) {
            return too_many_costs(self->error);
        }
        memset(grown + sum->size, 0, (end - sum->size) * sizeof *grown);
        *sum = (hst_distribution){grown, end};
    }
    add_scaled(sum->probability + from.low + cost, self->now.values + from.start,
               (size_t)(from.end - from.low), self->weight * probability);
    for (size_t i = 0; i < (size_t)(from.end - from.low); i++) {
        self->ended += probability * self->now.values[from.start + i];
    }
    return true;
}

/* Gives each row of `then` the costs that can reach it, and notes the work that this will take. */
static bool lay_out(spread *self, uint64_t left) {
    const hst_chain *const chain = self->chain;
    row *const rows = self->then.rows;
    self->overhead = 4 * (double)chain->count;
    self->additions = 0;
    for (size_t s = 0; s < chain->count; s++) {
        rows[s] = (row){0, INT64_MAX, INT64_MIN};
    }
    for (size_t s = 0; s < chain->count; s++) {
        const row from = self->now.rows[s];
        for (size_t e = chain->states[s].first_edge;
             from.low < from.end && e < chain->states[s + 1].first_edge; e++) {
            self->overhead += 12;
            self->additions += (double)(from.end - from.low) / 3;
            if (chain->edges[e].to != HST_STOP) {
                row *const to = &rows[chain->edges[e].to];
                const int32_t cost = hst_edge_cost(chain, e, left);
                to->low = from.low + cost < to->low ? from.low + cost : to->low;
                to->end = from.end + cost > to->end ? from.end + cost : to->end;
            }
        }
    }
    size_t size = 0;
    for (size_t s = 0; s < chain->count; s++) {
        rows[s] =
            rows[s].low < rows[s].end ? (row){size, rows[s].low, rows[s].end} : (row){size, 0, 0};
        size += (size_t)(rows[s].end - rows[s].low);
    }
    if (size > ENTRY_LIMIT) {
        return HST_FAIL(self->error, HST_LIMIT, "the distribution passes the limit of 768 MiB");
    }
    if (size >= self->then.capacity) {
        free(self->then.values);
        self->then.capacity = size + size / 2 + 1;
        self->then.values = malloc(self->then.capacity * sizeof(double));
    }
    if (self->then.values == NULL) {
        return HST_FAIL_MEMORY(self->error);
    }
    memset(self->then.values, 0, size * sizeof(double));
    return true;
}

static bool step(spread *self, uint64_t left, bool *going) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count; s++) {
        const row from = self->now.rows[s];
        for (size_t e = chain->states[s].first_edge;
             from.low < from.end && e < chain->states[s + 1].first_edge; e++) {
            const hst_edge edge = chain->edges[e];
            const int32_t cost = hst_edge_cost(chain, e, left);
            if (edge.to != HST_STOP) {
                const row to = self->then.rows[edge.to];
                add_scaled(self->then.values + to.start + (from.low + cost - to.low),
                           self->now.values + from.start, (size_t)(from.end - from.low),
                           edge.probability);
            } else if (!add_to_sum(self, from, cost, edge.probability)) {
                return false;
            }
        }
    }
    *going = false;
    for (size_t s = 0; s < chain->count; s++) {
        row *const to = &self->then.rows[s];
        for (; to->low < to->end && self->then.values[to->start] < HST_DROPPED; to->low++) {
            to->start++;
        }
        while (to->low < to->end &&
               self->then.values[to->start + (size_t)(to->end - to->low) - 1] < HST_DROPPED) {
            to->end--;
        }
        *going = *going || to->low < to->end;
    }
    const band spare = self->now;
    self->now = self->then;
    self->then = spare;
    return true;
}

/* What the bands hold, all states together. */
typedef struct outline {
    int64_t low, end;
    hst_mixture costs;
} outline;

static outline outline_of(const spread *self) {
    outline all = {.low = INT64_MAX};
    for (size_t s = 0; s < self->chain->count; s++) {
        const row one = self->now.rows[s];
        for (int64_t cost = one.low; cost < one.end; cost++) {
            const double chance = self->now.values[one.start + (size_t)(cost - one.low)];
            all.costs = hst_mix(all.costs, (hst_mixture){chance, (long double)cost, 0});
            all.low = cost < all.low ? cost : all.low;
            all.end = cost >= all.end ? cost + 1 : all.end;
        }
    }
    return all;
}

/* Takes the bands through so many symbols by doubling. */
static bool leap(spread *self, outline all, uint64_t symbols, hst_budget *budget) {
    const size_t count = self->chain->count;
    const size_t width = (size_t)(all.end - all.low);
    hst_stretch bands = {.rows = 1,
                         .columns = count,
                         .low = (uint64_t)all.low,
                         .width = width,
                         .chances = calloc(count * width, sizeof(double))};
    if (bands.chances == NULL) {
        return HST_FAIL_MEMORY(self->error);
    }
    for (size_t s = 0; s < count; s++) {
        const row one = self->now.rows[s];
        if (one.low < one.end) {
            memcpy(bands.chances + s * width + (one.low - all.low), self->now.values + one.start,
                   (size_t)(one.end - one.low) * sizeof(double));
        }
    }
    const bool ok = hst_add_stretch(self->chain, symbols, &bands, budget, self->error);
    free(self->now.values);
    self->now.values = bands.chances;
    self->now.capacity = count * bands.width;
    for (size_t s = 0; s < count; s++) {
        self->now.rows[s] = (row){.start = s * bands.width,
                                  .low = (int64_t)bands.low,
                                  .end = (int64_t)(bands.low + bands.width)};
    }
    return ok;
}

/* The symbols that will be read: in mode first the search goes on ending at its pace so far. */
static double foreseen_end(const spread *self, double read, double n) {
    if (!(self->ended > 0)) {
        return n;
    }
    const double vanished = read * log(HST_DROPPED) / log1p(-fmin(self->ended, 1 - DBL_EPSILON));
    return fmax(fmin(n, vanished), read);
}

/* Leaps to the last symbols where that is the less work. If `may_refuse`, it refuses a job that is
 * too large either way. */
static bool plan_rest(spread *self, uint64_t *read, uint64_t n, bool may_refuse,
                      hst_budget *budget) {
    enum { DEVIATIONS_IN_A_BAND = 20 }; /* a normal law is HST_DROPPED about ten from its mean */
    const hst_chain *const chain = self->chain;
    const outline all = outline_of(self);
    const double done = (double)*read;
    const double end = foreseen_end(self, done, (double)n);
    /* Bands widen as the square root of the symbols, and narrow again as the searches end. */
    const double widened = 2.0 / 3 * (end * sqrt(end / done) - done);
    const double stepping =
        (self->overhead * (end - done) + self->additions * widened) * (end < (double)n ? 0.5 : 1);
    if ((double)all.low * end / done > ENTRY_LIMIT) {
        return !may_refuse || too_many_costs(self->error);
    }
    if (!chain->stops && n - *read > chain->fit) {
        const uint64_t symbols = n - *read - chain->fit;
        const double width = (double)(all.end - all.low) +
                             DEVIATIONS_IN_A_BAND * sqrt((double)all.costs.variance * end / done);
        if (hst_doubling_work(chain, symbols, width) < fmin(stepping, budget->left)) {
            *read += symbols;
            return leap(self, all, symbols, budget);
        }
    }
    return !may_refuse || hst_foresee(budget, stepping, self->error);
}

static bool read_text(spread *self, uint64_t n, hst_budget *budget) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count; s++) {
        self->now.rows[s] = (row){s, 0, chain->states[s].start > 0};
        self->now.values[s] = chain->states[s].start;
    }
    /* The rest is planned anew whenever the symbols have doubled. Early plans are too rough to
     * refuse by. */
    const double blind_end = budget->left - fmin(budget->left, HST_BLIND_WORK) / 16;
    uint64_t next_plan = 2 * chain->m + 16;
    bool going = true;
    for (uint64_t read = 0; going && read < n;) {
        const uint64_t left = n - ++read;
        if (!lay_out(self, left) ||
            !hst_spend(budget, self->overhead + self->additions, self->error) ||
            !step(self, left, &going)) {
            return false;
        }
        if (going && read == next_plan) {
            next_plan *= 2;
            if (!plan_rest(self, &read, n, budget->left < blind_end, budget)) {
                return false;
            }
        }
    }
    for (size_t s = 0; s < chain->count; s++) {
        const row last = self->now.rows[s];
        if (last.low < last.end && !add_to_sum(self, last, chain->states[s].final_cost, 1)) {
            return false;
        }
    }
    return true;
}

bool hst_cost_distribution(const hst_cost_model *model, hst_bytes pattern, double weight,
                           hst_budget *budget, hst_distribution *sum, hst_error *error) {
    hst_arena arena = {0};
    spread self = {.chain =
                       hst_chain_build(model, pattern, HST_FOR_DISTRIBUTION, budget, &arena, error),
                   .weight = weight,
                   .sum = sum,
                   .error = error};
    bool ok = self.chain != NULL;
    if (ok) {
        const size_t count = self.chain->count;
        self.now = (band){hst_arena_alloc(&arena, count, sizeof(row)),
                          calloc(count, sizeof(double)), count};
        self.then.rows = hst_arena_alloc(&arena, count, sizeof(row));
        ok = ((self.now.rows != NULL && self.now.values != NULL && self.then.rows != NULL) ||
              HST_FAIL_MEMORY(error)) &&
             read_text(&self, model->n, budget);
    }
    free(self.now.values);
    free(self.then.values);
    hst_arena_free(&arena);
    return ok;
}
