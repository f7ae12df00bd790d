/* The report while it is made, and what its parts share. */
#ifndef HST_REPORT_PAGE_H
#define HST_REPORT_PAGE_H

#include "results/folder.h"

typedef struct hst_page {
    hst_results *results;
    hst_arena *arena;
    hst_buffer findings; /* list items, in HTML */
    hst_buffer body;     /* HTML */
    hst_buffer *notes;
    size_t files; /* numbers the plots and tables */
    bool without_gnuplot;
    hst_error failure; /* the first; the parts go on without checking */
} hst_page;

/* These never return NULL: on failure, which is remembered, the text is empty. */
const char *hst_page_text(hst_page *page, const char *format, ...) HST_PRINTF(2);
const char *hst_page_take(hst_page *page, hst_buffer *text);

/* A file name that is safe anywhere: "07-genome-throughput". */
const char *hst_page_name(hst_page *page, const char *section, const char *kind);

/* Each takes plain text. */
void hst_page_element(hst_buffer *out, const char *tag, const char *text);
void hst_page_finding(hst_page *page, const char *section, const char *sentence);

/* Shows a table, writes it as LaTeX and Markdown, and frees it. */
void hst_page_table(hst_page *page, const char *section, const char *kind, const char *caption,
                    hst_table *table);

/* Some rows of a table. */
typedef struct hst_rows {
    const hst_table *table;
    size_t *at;
    size_t count;
} hst_rows;

typedef struct hst_groups {
    hst_rows *at;
    size_t count;
} hst_groups;

/* The rows that have a number in `column`. */
hst_rows hst_rows_with(hst_page *page, const hst_table *table, const char *column);

/* Parts rows by their cell: by every column that names one, other than those in `except`, which is
 * a list like " m n ". Groups come in the order of their first rows. */
hst_groups hst_group_cells(hst_page *page, hst_rows rows, const char *except);
hst_groups hst_group_by(hst_page *page, hst_rows rows, const char *column);

/* "uniform, r = 4, n = 1000": the cell of a group's first row, without the columns in `except`. */
const char *hst_cell_name(hst_page *page, hst_rows rows, const char *except);

static inline double hst_value(hst_rows rows, size_t i, const char *column) {
    return hst_table_real(rows.table, i < rows.count ? rows.at[i] : SIZE_MAX, column);
}

static inline const char *hst_word(hst_rows rows, size_t i, const char *column) {
    return hst_table_text(rows.table, i < rows.count ? rows.at[i] : SIZE_MAX, column);
}

/* The index of a matcher's row; rows.count, whose values are NaN, where it has none. */
size_t hst_find_matcher(hst_rows rows, const char *matcher);

/* The parts. */
void hst_add_plots(hst_page *page, const hst_section *section);
void hst_add_standings(hst_page *page, const hst_section *section);
void hst_add_rules(hst_page *page);

#endif
