/* Printing results. */
#ifndef HST_CLI_RESULTS_H
#define HST_CLI_RESULTS_H

#include "bench/runner/output.h"
#include "cli/command.h"

/* Prints a table in the format that --format asks for. */
bool cli_print_table(const hst_args *args, const hst_table *table, hst_error *error);

/* Runs an experiment from its command line, and prints its table and summary. */
cli_exit cli_run_experiment(const hst_experiment *experiment, const hst_args *args,
                            hst_arena *arena, hst_error *error);

/* Shows the sections of a study as they are finished, and sets *negative on a negative finding. */
hst_audience cli_audience(bool *negative);

/* Builds a folder's plots, tables and page, and says where they are. */
bool cli_build_report(const char *folder, hst_error *error);

#endif
