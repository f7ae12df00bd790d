/* What a matcher does at one alignment, as a decision diagram that reads the window from the left.
 *
 * It is learnt by running the matcher's counted build and trying every class of symbol wherever it
 * reads one not yet chosen, so theory and code cannot drift apart. Whatever order the matcher reads
 * in, the diagram is reordered from left to right, and equal remainders are shared. */
#ifndef HST_MODELS_COST_DIAGRAM_H
#define HST_MODELS_COST_DIAGRAM_H

#include "models/cost.h"
#include "models/cost/intern.h"

/* A node is [position, then for each class a child and the cost on the way to it]. The last class
 * is the end of the text. An outcome is [HST_OUTCOME, shift, known]; a shift of 0 ends the search.
 */
enum { HST_OUTCOME = INT32_MAX };

typedef struct hst_diagram {
    size_t m;
    size_t classes;        /* of symbols: each of the pattern's, and one for all the others */
    uint8_t class_of[256]; /* by digit */
    size_t fit;            /* the symbols that an alignment needs before the end of the text */
    int32_t *prefix_cost;  /* what knowing j symbols spares, by j */
    hst_interner nodes;
    int32_t root;
    int32_t root_cost;
    size_t stride; /* divides every shift */
} hst_diagram;

bool hst_diagram_learn(hst_diagram *diagram, const hst_cost_model *model, hst_bytes pattern,
                       hst_budget *budget, hst_error *error);
void hst_diagram_free(hst_diagram *diagram);

#endif
