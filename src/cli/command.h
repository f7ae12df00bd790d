/* What a command provides. */
#ifndef HST_CLI_COMMAND_H
#define HST_CLI_COMMAND_H

#include "cli/options/options.h"

typedef enum cli_exit { CLI_SUCCESS = 0, CLI_NEGATIVE = 1, CLI_ERROR = 2 } cli_exit;

enum { CLI_MAX_OPTION_GROUPS = 6 };

typedef struct cli_command {
    const char *name;
    const char *operands;    /* for --help: "PATTERN [FILE...]"; NULL where it takes none */
    const char *summary;     /* one line */
    const char *description; /* a short paragraph */
    const char *examples;    /* command lines, one a line */

    /* Where an option is in several groups, the first gives its default. */
    const cli_use *options[CLI_MAX_OPTION_GROUPS];

    /* One of these two. The caller prints the error of CLI_ERROR, frees the arena, and checks that
     * standard output was written. An experiment can also be a section of a study. */
    cli_exit (*run)(const cli_args *args, hst_arena *arena, hst_error *error);
    const struct cli_experiment *experiment;
} cli_command;

extern const cli_command cli_gen, cli_model, cli_validate, cli_count_command, cli_cost, cli_bench,
    cli_search, cli_string, cli_verify, cli_list_command, cli_run, cli_report, cli_compare,
    cli_merge;

/* A line on standard error. */
void cli_note(const char *format, ...) HST_PRINTF(1);

#endif
