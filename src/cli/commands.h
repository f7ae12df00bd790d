/* All the commands, and the help that is made from their tables. */
#ifndef HST_CLI_COMMANDS_H
#define HST_CLI_COMMANDS_H

#include "cli/command.h"

/* The command number `index`, or NULL past the last. */
const cli_command *cli_command_at(size_t index);

/* The command of this name, or only the experiment; otherwise the error gives the nearest. */
const cli_command *cli_find_command(const char *name, bool experiments_only, hst_error *error);

extern const cli_command cli_help;

/* The help of one command, or with NULL the list of them. */
void cli_print_help(const cli_command *command);

#endif
