/* Reading result CSVs, also after a spreadsheet has saved them. */
#ifndef HST_RESULTS_CSV_H
#define HST_RESULTS_CSV_H

#include "results/table.h"

/* Parses decoded text. Cells are separated by commas, semicolons or tabs. Empty rows and a title
 * above the header are skipped, and column names are put in lower case. Decimal commas are
 * understood, and refused where they might be thousands separators.
 *
 * Columns take their declarations from the layout that the header is most like, and the table has
 * that layout if none of its required columns is missing. Any other column is the user's own. A
 * cell that spells a number is one, except in a column of text. */
hst_table *hst_csv_parse(hst_bytes text, hst_error *error);

/* "-" is standard input. */
hst_table *hst_csv_read(const char *path, hst_error *error);

/* Refuses text where a number belongs, a row of totals, and a pattern whose length is not m. */
bool hst_csv_check_cells(const hst_table *table, hst_error *error);

#endif
