/* Every column of results, and every table's layout. Each is declared once, in columns/:
 *
 *     COLUMN(rate, ...)            gives hst_col_rate
 *     COLUMN_OF(bench, note, ...)  gives hst_col_bench_note, for a name with several meanings
 *     LAYOUT(cost, ...)            gives hst_layout_cost
 *
 * The dots are initialisers of an hst_column, whose name is filled in, or of an hst_layout. */
#ifndef HST_RESULTS_COLUMNS_H
#define HST_RESULTS_COLUMNS_H

#include "results/column.h"

#define COLUMN(id, ...) extern const hst_column hst_col_##id;
#define COLUMN_OF(command, id, ...) extern const hst_column hst_col_##command##_##id;
#define LAYOUT(id, ...) extern const hst_layout hst_layout_##id;
#include "results/columns/all.def"

#endif
