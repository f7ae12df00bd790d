/* The one table type behind the terminal, CSV, JSON, Markdown, LaTeX and HTML. Columns go by name.
 *
 * Filling a table cannot fail on the spot: lack of memory or an unknown column is remembered and
 * reported by hst_table_write, and a NULL table counts as one that ran out of memory. */
#ifndef HST_RESULTS_TABLE_H
#define HST_RESULTS_TABLE_H

#include "base/buffer.h"

typedef struct hst_table hst_table;

/* An empty table with these columns: "matcher,m,search_ns". */
hst_table *hst_table_new(const char *columns);

/* Takes void * so that an arena can own a table. */
void hst_table_free(void *table);

/* Appends a column, empty in every row. The name may hold any character. */
void hst_table_add_column(hst_table *table, const char *name);

/* Starts a row of empty cells; the put functions fill the last row. */
void hst_table_add_row(hst_table *table);
void hst_table_put_text(hst_table *table, const char *column, const char *text); /* NULL: empty */
void hst_table_put_bytes(hst_table *table, const char *column, hst_bytes bytes);
void hst_table_put_count(hst_table *table, const char *column, uint64_t count);
void hst_table_put_real(hst_table *table, const char *column, double real); /* NaN: empty */

/* Fills a cell of the last row from a cell of another table. */
void hst_table_put_cell(hst_table *table, const char *column, const hst_table *from, size_t row,
                        const char *from_column);

/* Marks a cell as the best of its kind: bold in Markdown, LaTeX and HTML. */
void hst_table_mark(hst_table *table, size_t row, const char *column);

/* Significant digits of a column's reals, in the formats that people read (default 6). CSV and JSON
 * always have 15. */
void hst_table_set_digits(hst_table *table, const char *column, int digits);

size_t hst_table_rows(const hst_table *table);
size_t hst_table_columns(const hst_table *table);
const char *hst_table_column_name(const hst_table *table, size_t index);
bool hst_table_has(const hst_table *table, const char *column);

/* A cell's text, or a number's digits; empty for an empty cell or a missing column. */
hst_bytes hst_table_bytes(const hst_table *table, size_t row, const char *column);
const char *hst_table_text(const hst_table *table, size_t row, const char *column);

/* A cell's number; NaN for text, an empty cell or a missing column. */
double hst_table_real(const hst_table *table, size_t row, const char *column);

/* A new table of some columns, for people to read: "matcher,search_ns=search (ns)" takes two and
 * renames one. Columns that are missing, or empty in every row, are left out. */
hst_table *hst_table_view(const hst_table *table, const char *columns);

typedef enum hst_format {
    HST_FORMAT_TABLE, /* aligned, for a terminal */
    HST_FORMAT_CSV,
    HST_FORMAT_JSON, /* an array of objects; an empty cell is null */
    HST_FORMAT_MARKDOWN,
    HST_FORMAT_LATEX, /* a booktabs tabular */
    HST_FORMAT_HTML   /* a <table>; numeric cells have class="number" and a data-value */
} hst_format;

/* Appends the table to `out`. */
bool hst_table_write(const hst_table *table, hst_format format, hst_buffer *out, hst_error *error);

/* Writes it to a file, atomically. */
bool hst_table_save(const hst_table *table, hst_format format, const char *path, hst_error *error);

#endif
