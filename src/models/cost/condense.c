/* An anchor is a state that the chain starts in, or comes to by a settlement. The condensed chain
 * has a state for each anchor and each number of symbols read since, and one edge for all the ways
 * from there to another anchor. */
#include "models/cost/chain.h"
#include "models/mixture.h"

typedef struct condenser {
    const hst_chain *chain;
    uint32_t *home;       /* by state: an anchor's number in the condensed chain, or HST_STOP */
    long double *weights; /* by state, for two generations */
    uint32_t *lists;      /* the states of two generations, and the anchors reached */
    hst_mixture *reached; /* by state; the last is for the end of the search */
    hst_state *states;
    hst_edge *edges;
    size_t state_count, edge_count, edge_room;
    double work; /* that may still be done */
} condenser;

static bool settles(const hst_chain *chain, size_t edge) {
    return chain->moves[chain->edge_moves[edge]].settlements > 0;
}

/* The end of the text must not matter: every settled window has been read whole. */
static bool mark_anchors(condenser *self) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count; s++) {
        self->home[s] = chain->states[s].start > 0 ? 0 : HST_STOP;
    }
    for (size_t s = 0; s < chain->count; s++) {
        for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
            if (chain->states[s].final_cost != 0 ||
                hst_edge_cost(chain, e, 0) != (int32_t)chain->edges[e].cost) {
                return false;
            }
            if (settles(chain, e) && chain->edges[e].to != HST_STOP) {
                self->home[chain->edges[e].to] = 0;
            }
        }
    }
    return true;
}

/* Moves a generation of states on by a symbol, and adds the condensed state's edges, which for now
 * name anchors by their old numbers. Returns the size of the next generation. */
static size_t add_generation(condenser *self, size_t size, size_t age) {
    const hst_chain *const chain = self->chain;
    const size_t count = chain->count;
    const uint32_t *const now = self->lists + age % 2 * count;
    uint32_t *const then = self->lists + (age + 1) % 2 * count;
    uint32_t *const anchors = self->lists + 2 * count;
    long double *const weights = self->weights + age % 2 * count;
    long double *const later = self->weights + (age + 1) % 2 * count;
    long double total = 0;
    long double going = 0;
    size_t next_size = 0;
    size_t anchor_count = 0;
    for (size_t i = 0; i < size; i++) {
        for (size_t e = chain->states[now[i]].first_edge; e < chain->states[now[i] + 1].first_edge;
             e++) {
            const long double weight = weights[now[i]] * chain->edges[e].probability;
            const uint32_t to =
                chain->edges[e].to == HST_STOP ? (uint32_t)count : chain->edges[e].to;
            total += weight;
            if (settles(chain, e)) {
                anchors[anchor_count] = to;
                anchor_count += !(self->reached[to].weight > 0) && weight > 0;
                self->reached[to] =
                    hst_mix(self->reached[to], (hst_mixture){weight, chain->edges[e].cost, 0});
            } else if (weight > 0) {
                if (!(later[to] > 0)) {
                    then[next_size++] = to;
                }
                later[to] += weight;
                going += weight;
            }
        }
        weights[now[i]] = 0;
    }
    self->work -= (double)size;
    if (self->edge_count + anchor_count >= self->edge_room) {
        self->work = -1;
        return 0;
    }
    self->states[self->state_count].depth = chain->states[now[0]].depth;
    self->states[self->state_count++].first_edge = self->edge_count;
    for (size_t i = 0; i < anchor_count; i++) {
        const hst_mixture way = self->reached[anchors[i]];
        self->edges[self->edge_count++] = (hst_edge){(double)(way.weight / total), anchors[i],
                                                     (double)way.mean, (double)way.variance};
        self->reached[anchors[i]] = (hst_mixture){0, 0, 0};
    }
    if (next_size > 0) {
        self->edges[self->edge_count++] =
            (hst_edge){(double)(going / total), (uint32_t)(count + self->state_count), 0, 0};
    }
    return next_size;
}

static bool condense(condenser *self) {
    const hst_chain *const chain = self->chain;
    for (size_t s = 0; s < chain->count && self->work >= 0; s++) {
        if (self->home[s] == HST_STOP) {
            continue;
        }
        self->home[s] = (uint32_t)self->state_count;
        self->states[self->state_count].start = chain->states[s].start;
        self->lists[0] = (uint32_t)s;
        self->weights[s] = 1;
        for (size_t size = 1, age = 0; size > 0; age++) {
            size = add_generation(self, size, age);
        }
    }
    self->states[self->state_count].first_edge = self->edge_count;
    for (size_t e = 0; e < self->edge_count; e++) {
        const uint32_t to = self->edges[e].to;
        self->edges[e].to = to < chain->count    ? self->home[to]
                            : to == chain->count ? HST_STOP
                                                 : to - (uint32_t)chain->count;
    }
    return self->work >= 0;
}

const hst_chain *hst_chain_condense(const hst_chain *chain, hst_arena *arena) {
    const size_t count = chain->count;
    const size_t room = chain->states[count].first_edge / 2;
    if (chain->has_registers || chain->fit == 0) {
        return chain;
    }
    hst_arena scratch = {0};
    hst_chain *const small = hst_arena_alloc(arena, 1, sizeof *small);
    condenser self = {.chain = chain,
                      .home = hst_arena_alloc(&scratch, count, sizeof(uint32_t)),
                      .weights = hst_arena_alloc(&scratch, 2 * count, sizeof(long double)),
                      .lists = hst_arena_alloc(&scratch, 3 * count + 2, sizeof(uint32_t)),
                      .reached = hst_arena_alloc(&scratch, count + 1, sizeof(hst_mixture)),
                      .states = hst_arena_alloc(arena, room + 2, sizeof(hst_state)),
                      .edges = hst_arena_alloc(arena, room + 1, sizeof(hst_edge)),
                      .edge_room = room,
                      .work = 100 * (double)count};
    const bool ok = small != NULL && self.home != NULL && self.weights != NULL &&
                    self.lists != NULL && self.reached != NULL && self.states != NULL &&
                    self.edges != NULL && mark_anchors(&self) && condense(&self);
    hst_arena_free(&scratch);
    if (ok) {
        *small = (hst_chain){.m = chain->m,
                             .stride = chain->stride,
                             .count = self.state_count,
                             .starting = self.state_count,
                             .stops = chain->stops,
                             .states = self.states,
                             .edges = self.edges};
    }
    return ok ? small : chain;
}
