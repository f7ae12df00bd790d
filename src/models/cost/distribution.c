/* The whole distribution of the cost. Each state has a row of probabilities, over a band of costs
 * that moves up with the text and is trimmed at both ends. */
#include "models/cost/chain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DROPPED 1e-22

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
        for (; to->low < to->end && self->then.values[to->start] < DROPPED; to->low++) {
            to->start++;
        }
        while (to->low < to->end &&
               self->then.values[to->start + (size_t)(to->end - to->low) - 1] < DROPPED) {
            to->end--;
        }
        *going = *going || to->low < to->end;
    }
    const band spare = self->now;
    self->now = self->then;
    self->then = spare;
    return true;
}

/* Refuses a job that is too large as soon as that shows. The bands widen as the square root of the
 * symbols read. In mode first the search ends at its pace so far, and as it does they narrow. */
static bool foresee_rest(const spread *self, const hst_budget *budget, uint64_t read, uint64_t n) {
    const double done = (double)read;
    double end = (double)n;
    double narrowing = 1;
    if (self->ended > 0) {
        const double vanished = done * log(DROPPED) / log1p(-fmin(self->ended, 1 - 1e-15));
        narrowing = vanished < end ? 0.5 : 1;
        end = fmax(fmin(end, vanished), done);
    }
    int64_t cost = 0;
    for (size_t s = 0; s < self->chain->count; s++) {
        cost = self->now.rows[s].low > cost ? self->now.rows[s].low : cost;
    }
    const double widened = 2.0 / 3 * (end * sqrt(end / done) - done);
    return ((double)cost * end / done <= ENTRY_LIMIT || too_many_costs(self->error)) &&
           hst_foresee(budget,
                       narrowing * (self->overhead * (end - done) + self->additions * widened),
                       self->error);
}

static bool read_text(spread *self, uint64_t n, hst_budget *budget) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count; s++) {
        self->now.rows[s] = (row){s, 0, chain->states[s].start > 0};
        self->now.values[s] = chain->states[s].start;
    }
    /* The forecast is made each time that the work has grown by a half. */
    double spent = 0;
    double next_forecast = fmin(budget->left / 8, HST_BLIND_WORK / 8);
    bool going = true;
    for (uint64_t read = 1; going && read <= n; read++) {
        if (!lay_out(self, n - read) ||
            !hst_spend(budget, self->overhead + self->additions, self->error) ||
            !step(self, n - read, &going)) {
            return false;
        }
        spent += self->overhead + self->additions;
        if (spent >= next_forecast) {
            next_forecast = 1.5 * spent;
            if (!foresee_rest(self, budget, read, n)) {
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
