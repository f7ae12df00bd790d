/* Making a cli_args, from a command line or a study. Commands read one through options.h. */
#ifndef HST_CLI_OPTIONS_ARGS_H
#define HST_CLI_OPTIONS_ARGS_H

#include "cli/command.h"

enum { CLI_MAX_OPTIONS = 64 }; /* of one command */

/* Fills `uses` with the command's options, each once, and returns how many. */
size_t cli_command_options(const cli_command *command, cli_use uses[CLI_MAX_OPTIONS]);

/* Where a study's values come from. */
typedef struct cli_origin {
    const char *file;   /* for messages */
    const char *folder; /* that paths are relative to */
} cli_origin;

/* The command's defaults and nothing else. `origin` is NULL for the command line. */
cli_args *cli_args_new(const cli_command *command, const cli_origin *origin, hst_arena *arena,
                       hst_error *error);

const cli_command *cli_args_command(const cli_args *args);
bool cli_takes(const cli_args *args, const cli_option *option);

/* The option with this name or letter; otherwise the error gives the nearest spelling. */
const cli_option *cli_find_option(const cli_args *args, const char *name, hst_error *error);

/* Checks and stores a value that the user gave, on a line of the study or (0) on none. */
bool cli_give(cli_args *args, const cli_option *option, const char *text, size_t line,
              hst_error *error);

/* Replaces a default. Does nothing where the command does not take the option, or it was given. */
bool cli_set_default(cli_args *args, const cli_option *option, const char *text, hst_error *error);

bool cli_add_operand(cli_args *args, const char *text, hst_error *error);

/* Reads flags and operands from the NULL-terminated words after the command's name. *help says
 * whether -h or --help was among the flags. */
bool cli_parse_flags(cli_args *args, const char *const *words, bool *help, hst_error *error);

#endif
