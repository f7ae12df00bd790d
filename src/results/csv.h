/* Reading result CSVs, also after a spreadsheet has saved them. */
#ifndef HST_RESULTS_CSV_H
#define HST_RESULTS_CSV_H

#include "results/table.h"

/* Parses decoded text. Cells are separated by commas, semicolons or tabs; with the latter two a
 * decimal comma is understood. A cell that spells a number is both that number and its text. */
hst_table *hst_csv_parse(hst_bytes text, hst_error *error);

hst_table *hst_csv_read(const char *path, hst_error *error);

#endif
