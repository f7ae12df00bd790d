/* What the groups `all` and `classic` stood for when a run was begun. They grow with new matchers
 * and new exact models, but a resumed run must keep its cells. A manifest names its edition. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_EDITION_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_EDITION_H

#include "base/error.h"

/* A manifest that names none is of the first. Add an edition whenever a group grows. */
typedef enum hst_edition { HST_FIRST_EDITION = 1, HST_THIS_EDITION = 2 } hst_edition;

/* Whether an edition knew this built-in matcher; with `modelled`, whether it had its exact cost. */
bool hst_edition_has(hst_edition edition, const char *matcher, bool modelled);

#endif
