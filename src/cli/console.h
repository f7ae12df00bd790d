/* What people read on a terminal: paragraphs, and a progress bar on standard error. */
#ifndef HST_CLI_CONSOLE_H
#define HST_CLI_CONSOLE_H

#include "bench/experiments/listener.h"
#include "results/table.h"

#include <stdio.h>

/* Prints each line of `text` as a paragraph, folded, from the column `indent` at which the cursor
 * already stands. Control bytes are escaped. */
void cli_print_paragraphs(FILE *stream, const char *text, size_t indent);

/* Standard output, for a table. Bold is only for a terminal, and not where NO_COLOR is set. */
hst_terminal cli_terminal(void);

/* "3 s", "12 min" or "2.5 h". */
typedef struct cli_duration {
    char text[24];
} cli_duration;

cli_duration cli_duration_of(double seconds);

/* Prints notes, and draws the bar where standard error is a terminal. */
extern const hst_listener cli_console;

/* Lines on standard error, formatted as by printf. */
#define cli_note(...) hst_tell(&cli_console, __VA_ARGS__)

/* Takes the bar off the screen, until there is more progress. */
void cli_progress_hide(void);

#endif
