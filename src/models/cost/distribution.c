/* The whole distribution of the cost. Each state has a row of probabilities, over a band of costs
 * that moves up with the text and is trimmed at both ends. */
#include "models/cost/chain.h"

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
} spread;

static void add_scaled(double *restrict to, const double *restrict from, size_t count,
                       double scale) {
    for (size_t i = 0; i < count; i++) {
        to[i] += scale * from[i];
    }
}

static bool add_to_sum(spread *self, row from, int32_t cost, double probability) {
    hst_distribution *const sum = self->sum;
    const size_t end = (size_t)(from.end + cost);
    if (end > sum->size) {
        double *const grown =
            end <= ENTRY_LIMIT ? realloc(sum->probability, end * sizeof *grown) : NULL;
        if (grown == NULL) {
            return HST_FAIL(self->error, HST_LIMIT, "the costs pass the limit of %d values",
                            ENTRY_LIMIT);
        }
        memset(grown + sum->size, 0, (end - sum->size) * sizeof *grown);
        *sum = (hst_distribution){grown, end};
    }
    add_scaled(sum->probability + from.low + cost, self->now.values + from.start,
               (size_t)(from.end - from.low), self->weight * probability);
    return true;
}

static int32_t cost_of(const hst_chain *chain, size_t edge, uint64_t left) {
    return left >= chain->fit ? (int32_t)chain->edges[edge].cost : hst_edge_cost(chain, edge, left);
}

/* Gives each row of `then` the costs that can reach it. Returns the additions that this will take.
 */
static bool lay_out(spread *self, uint64_t left, double *work) {
    const hst_chain *const chain = self->chain;
    row *const rows = self->then.rows;
    for (size_t s = 0; s < chain->count; s++) {
        rows[s] = (row){0, INT64_MAX, INT64_MIN};
    }
    for (size_t s = 0; s < chain->count; s++) {
        const row from = self->now.rows[s];
        for (size_t e = chain->states[s].first_edge;
             from.low < from.end && e < chain->states[s + 1].first_edge; e++) {
            *work += 12 + (double)(from.end - from.low) / 3;
            if (chain->edges[e].to != HST_STOP) {
                row *const to = &rows[chain->edges[e].to];
                const int32_t cost = cost_of(chain, e, left);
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
            const int32_t cost = cost_of(chain, e, left);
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

static bool read_text(spread *self, const hst_cost_model *model, hst_budget *budget) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count; s++) {
        self->now.rows[s] = (row){s, 0, chain->states[s].start > 0};
        self->now.values[s] = chain->states[s].start;
    }
    bool going = true;
    for (uint64_t left = model->n; going && left-- > 0;) {
        double work = 4 * (double)chain->count;
        if (!lay_out(self, left, &work)) {
            return false;
        }
        /* In mode all the band never narrows, so a job that is too large is refused at once. */
        const bool hopeless = model->mode == HST_MODE_ALL && work * (double)left > 2 * budget->left;
        if (!hst_spend(hopeless ? &(hst_budget){0} : budget, work, self->error) ||
            !step(self, left, &going)) {
            return false;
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
    spread self = {.chain = hst_chain_build(model, pattern, false, budget, &arena, error),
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
             read_text(&self, model, budget);
    }
    free(self.now.values);
    free(self.then.values);
    hst_arena_free(&arena);
    return ok;
}
