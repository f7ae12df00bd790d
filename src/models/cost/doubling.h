/* Carrying the distribution of the cost through many symbols at one go. */
#ifndef HST_MODELS_COST_DOUBLING_H
#define HST_MODELS_COST_DOUBLING_H

#include "models/cost/chain.h"

/* Chances below this are dropped on the way. */
#define HST_DROPPED 1e-22

/* For each row and each state, the chances of the costs from `low` to low + width - 1. */
typedef struct hst_stretch {
    size_t rows, columns;
    uint64_t low;
    size_t width;
    double *chances; /* from malloc */
} hst_stretch;

/* About the work of hst_add_stretch, where the costs end up spread over `width` values. */
double hst_doubling_work(const hst_chain *chain, uint64_t symbols, double width);

/* Takes `so_far`, which has one row, through so many more symbols. All their windows must fit, and
 * the chain must not stop. */
bool hst_add_stretch(const hst_chain *chain, uint64_t symbols, hst_stretch *so_far,
                     hst_budget *budget, hst_error *error);

#endif
