/* A matcher and a text model as one Markov chain, which reads a symbol a step and adds up costs
 * (after Marschall and Rahmann, 2011).
 *
 * A state holds, for the current alignment and each later one that has begun, its place in the
 * diagram: all of the past that can still matter. When the current alignment's outcome is known it
 * is settled, and the alignments that it shifts over are dropped.
 *
 * Each waiting alignment has also run up some cost, which counts only if it is visited. Those costs
 * are either part of the state, or kept beside it in registers. Registers serve only for moments,
 * but keep the states few where the costs have exponentially many combinations, as Sunday's have.
 */
#ifndef HST_MODELS_COST_CHAIN_H
#define HST_MODELS_COST_CHAIN_H

#include "models/cost.h"

#define HST_STOP UINT32_MAX

/* An alignment that a move settles. */
typedef struct hst_settlement {
    int32_t depth; /* its symbols that had been read */
    int32_t cost;  /* without its register */
    int32_t index; /* of its register */
} hst_settlement;

/* What the matcher does on one class of symbol. */
typedef struct hst_move {
    uint32_t to;
    uint32_t dropped; /* registers; the others move down, and a new one starts at 0 */
    uint32_t first_settlement, settlements;
    size_t first_increment; /* one for each register */
} hst_move;

typedef struct hst_edge {
    double probability;
    uint32_t to;
    double cost;     /* of all its settlements */
    double variance; /* of that cost; 0 unless the chain is condensed */
} hst_edge;

typedef struct hst_state {
    size_t first_edge; /* its edges end where the next state's start */
    double start;
    uint32_t registers;
    int32_t final_cost;  /* if the text ends here */
    bool final_register; /* register 0 is then added too */
} hst_state;

typedef struct hst_chain {
    size_t m, fit, stride; /* as in the diagram */
    size_t count;
    size_t starting; /* no state after so many has a chance of starting */
    bool stops;      /* some edge leads to HST_STOP */
    bool has_registers;
    const hst_state *states;
    const hst_edge *edges;
    const uint32_t *edge_moves;
    const hst_move *moves;
    const hst_settlement *settlements;
    const int32_t *increments;
} hst_chain;

static inline size_t hst_edge_count(const hst_chain *chain) {
    return chain->states[chain->count].first_edge;
}

const hst_chain *hst_chain_build(const hst_cost_model *model, hst_bytes pattern,
                                 bool allow_registers, hst_budget *budget, hst_arena *arena,
                                 hst_error *error);

/* A smaller chain with the same moments, or this one where there is none to be had.
 *
 * A matcher that shifts by nearly m every time takes very long to forget where it began, so its
 * moments settle slowly. But between two settlements it is enough to know the state after the first
 * and the symbols read since: the edges then have a mean cost and a variance. */
const hst_chain *hst_chain_condense(const hst_chain *chain, hst_arena *arena);

/* Whether a settlement counts when `left` symbols follow the one just read. */
static inline bool hst_settlement_fits(const hst_chain *chain, hst_settlement settlement,
                                       uint64_t left) {
    return left >= chain->fit || (uint64_t)settlement.depth + left >= chain->fit;
}

/* The cost of edge number `edge`, registers aside, when `left` symbols follow. */
int32_t hst_edge_cost(const hst_chain *chain, size_t edge, uint64_t left);

/* Reads symbols, and after each tells the chance that a search which had not ended does so now,
 * until `hear` returns false. */
bool hst_chain_hazards(const hst_chain *chain,
                       bool (*hear)(void *context, uint64_t symbols, double hazard), void *context,
                       hst_budget *budget, hst_error *error);

#endif
