/* Finding the row of one table that has the same keys as a row of another. */
#ifndef HST_RESULTS_ROW_INDEX_H
#define HST_RESULTS_ROW_INDEX_H

#include "results/rows.h"

#define HST_NO_ROW SIZE_MAX

typedef struct hst_row_index {
    hst_columns keys;
    struct hst_keyed_row *sorted;
    size_t count;
} hst_row_index;

/* A NULL table has no rows. `keys` must outlive the index. */
bool hst_row_index_new(const hst_table *table, hst_columns keys, hst_row_index *index,
                       hst_arena *arena, hst_error *error);

/* Sets *found to a row with the keys of `row` in `other`, or to HST_NO_ROW. */
bool hst_row_index_find(const hst_row_index *index, const hst_table *other, size_t row,
                        size_t *found, hst_error *error);

#endif
