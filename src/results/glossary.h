/* The columns' declarations, written out for `haystat help columns` and docs/columns.md. */
#ifndef HST_RESULTS_GLOSSARY_H
#define HST_RESULTS_GLOSSARY_H

#include "results/table.h"

/* Appends the columns of a command's tables; for NULL, of every command's. People get a table for
 * each layout, and programs one for all. In Markdown, all of them make the manual's page. */
bool hst_write_glossary(const char *command, hst_format format, hst_terminal terminal,
                        hst_buffer *out, hst_error *error);

#endif
