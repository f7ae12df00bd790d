/* What people read on a terminal: paragraphs, and a progress bar on standard error. */
#ifndef HST_CLI_CONSOLE_H
#define HST_CLI_CONSOLE_H

#include "bench/parallel.h"

#include <stdio.h>

/* Prints each line of `text` as a paragraph, folded, from the column `indent` at which the cursor
 * already stands. Control bytes are escaped. */
void cli_print_paragraphs(FILE *stream, const char *text, size_t indent);

/* "3 s", "12 min" or "2.5 h". */
typedef struct cli_duration {
    char text[24];
} cli_duration;

cli_duration cli_duration_of(double seconds);

/* Starts a job whose steps are estimated to take `seconds` together. The bar is drawn only where
 * standard error is a terminal. */
void cli_progress_start(double seconds);

/* Starts the next step, and returns what the step reports to. */
const hst_progress *cli_progress_step(const char *name, double seconds);

/* Takes the bar off the screen, until there is more progress. */
void cli_progress_hide(void);

#endif
