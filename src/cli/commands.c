#include "cli/commands.h"

#include "base/spelling.h"

static const cli_command *const commands[] = {
    &cli_run,    &cli_model,   &cli_validate, &cli_count_command, &cli_cost,
    &cli_bench,  &cli_gen,     &cli_search,   &cli_string,        &cli_verify,
    &cli_report, &cli_compare, &cli_merge,    &cli_list_command,  &cli_help};

const cli_command *cli_command_at(size_t index) {
    return index < HST_LENGTH(commands) ? commands[index] : NULL;
}

const cli_command *cli_find_command(const char *name, bool experiments_only, hst_error *error) {
    const cli_command *candidates[HST_LENGTH(commands)];
    const char *names[HST_LENGTH(commands) + 1] = {NULL};
    size_t count = 0;
    for (size_t i = 0; cli_command_at(i) != NULL; i++) {
        if (!experiments_only || cli_command_at(i)->experiment != NULL) {
            candidates[count] = cli_command_at(i);
            names[count++] = cli_command_at(i)->name;
        }
    }
    size_t index = 0;
    return hst_choose("command", name, names, &index, error) ? candidates[index] : NULL;
}
