/* Reading result CSVs, also after a spreadsheet has saved them. */
#ifndef HST_RESULTS_CSV_H
#define HST_RESULTS_CSV_H

#include "results/table.h"

/* Whether a column is one of ours that holds numbers. Any other may be a user's own. */
bool hst_is_number_column(const char *name);

/* Parses decoded text. Cells are separated by commas, semicolons or tabs. Empty rows and a title
 * above the header are skipped, and column names are put in lower case. Decimal commas are
 * understood, and refused where they might be thousands separators. A cell that spells a number is
 * one, except in the columns pattern, text, matcher and section. */
hst_table *hst_csv_parse(hst_bytes text, hst_error *error);

hst_table *hst_csv_read(const char *path, hst_error *error);

#endif
