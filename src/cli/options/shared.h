/* Options that commands of different kinds share. Those that describe texts and patterns are in
 * inputs.h, and those that choose matchers in lineup.h. */
#ifndef HST_CLI_OPTIONS_SHARED_H
#define HST_CLI_OPTIONS_SHARED_H

#include "cli/options/options.h"
#include "results/table.h"

#define CLI_DEFAULT_SEED "1"

extern const cli_option cli_opt_seed;
extern const cli_option cli_opt_trials;
extern const cli_option cli_opt_threads;
extern const cli_option cli_opt_mode; /* its choices are in the order of hst_mode */
extern const cli_option cli_opt_alpha;
extern const cli_option cli_opt_distribution;
extern const cli_option cli_opt_format; /* every experiment takes it without saying so */
extern const cli_option cli_opt_output;

/* --threads, or all the CPUs. */
unsigned cli_threads(const cli_args *args);

/* Prints a table on standard output in the --format. The formats that people read show only the
 * `brief` columns, as hst_table_view takes them; NULL shows all. */
bool cli_print_table(const cli_args *args, const hst_table *table, const char *brief,
                     hst_error *error);

#endif
