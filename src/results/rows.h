/* Some of a table's rows, and how they part by the values of some columns. Names are the same in
 * any letter case; only a verbatim column, such as the pattern, is compared byte for byte. */
#ifndef HST_RESULTS_ROWS_H
#define HST_RESULTS_ROWS_H

#include "base/arena.h"
#include "results/table.h"

typedef struct hst_rows {
    const hst_table *table;
    size_t *at; /* their numbers in the table */
    size_t count;
} hst_rows;

typedef struct hst_groups {
    hst_rows *at;
    size_t count;
    size_t *of; /* for each of the rows that were parted, the index of its group */
} hst_groups;

bool hst_rows_all(const hst_table *table, hst_rows *all, hst_arena *arena, hst_error *error);

/* Those that have a number in `column`. */
bool hst_rows_having(hst_rows rows, const hst_column *column, hst_rows *having, hst_arena *arena,
                     hst_error *error);

/* A cell of the i-th of the rows; empty past the last. */
static inline double hst_rows_real(hst_rows rows, size_t i, const hst_column *column) {
    return hst_table_real(rows.table, i < rows.count ? rows.at[i] : SIZE_MAX, column);
}

static inline const char *hst_rows_text(hst_rows rows, size_t i, const hst_column *column) {
    return hst_table_text(rows.table, i < rows.count ? rows.at[i] : SIZE_MAX, column);
}

/* The index of the first row with that name in `column`; rows.count where there is none. */
size_t hst_rows_find(hst_rows rows, const hst_column *column, const char *name);

/* Whether the rows differ in this column. */
bool hst_rows_vary(hst_rows rows, const hst_column *column);

/* Whether the rows of some group do. */
bool hst_groups_vary(hst_groups groups, const hst_column *column);

/* The table's key columns, without those of `except`, which may be NULL. NULL if memory runs out.
 */
hst_columns hst_table_keys(const hst_table *table, hst_columns except, hst_arena *arena);

/* Appends a string that is equal for two rows, even of different tables, just where they have the
 * same values in these columns. A column that is missing counts as empty. */
void hst_row_key(hst_buffer *out, const hst_table *table, size_t row, hst_columns columns);

/* Parts rows by these columns. Groups come in the order of their first rows, and keep the order of
 * their own. NULL columns count as a lack of memory, so hst_table_keys may be passed straight in.
 */
bool hst_rows_group(hst_rows rows, hst_columns columns, hst_groups *groups, hst_arena *arena,
                    hst_error *error);

/* Appends a row's values in these columns for people: "kmp, uniform, r = 4, n = 1 Mi". Empty ones
 * are left out, long ones cut short, and control bytes escaped. */
void hst_row_name(hst_buffer *out, const hst_table *table, size_t row, hst_columns columns);

/* Appends one such value alone: "1 Mi". */
void hst_row_label(hst_buffer *out, const hst_table *table, size_t row, const hst_column *column);

#endif
