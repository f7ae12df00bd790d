/* The plan that `count`, `bench` and `cost` share: in each cell, one workload and mode, and all the
 * matchers. */
#ifndef HST_CLI_EXPERIMENT_CONTEST_H
#define HST_CLI_EXPERIMENT_CONTEST_H

#include "cli/options/lineup.h"
#include "cli/options/workloads.h"

typedef struct cli_contest {
    const cli_args *args;
    cli_workloads workloads;
    cli_lineup lineup;
    cli_items modes;
} cli_contest;

bool cli_plan_contest(const cli_planning *planning, cli_need need, void **plan, size_t *cells,
                      hst_error *error);

const hst_workload *cli_contest_workload(const cli_contest *contest, size_t cell);
hst_mode cli_contest_mode(const cli_contest *contest, size_t cell);

/* Sets the cell's columns, and "rows": an array with an object for each matcher. Returns that
 * array. */
json_t *cli_start_contest_record(const cli_contest *contest, size_t cell, json_t *record);

#endif
