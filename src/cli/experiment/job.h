/* Driving an experiment: for one command line, or for one section of a study. */
#ifndef HST_CLI_EXPERIMENT_JOB_H
#define HST_CLI_EXPERIMENT_JOB_H

#include "cli/experiment/experiment.h"

typedef struct cli_job {
    const cli_args *args;
    const cli_experiment *experiment;
    void *plan;
    size_t cells;
} cli_job;

bool cli_job_plan(const cli_planning *planning, cli_job *job, hst_error *error);

/* Replaces `name` with the cell's, and returns the seconds that the shard's share should take. */
double cli_job_describe(const cli_job *job, size_t cell, cli_shard shard, hst_buffer *name);

/* The cell's record, or NULL. This is one step of the progress bar, shown after the `label`. */
json_t *cli_job_measure(const cli_job *job, size_t cell, cli_shard shard, const char *label,
                        hst_error *error);

void cli_findings_free(cli_findings *findings);

/* The table and the summary, as the command itself prints them. */
bool cli_findings_print(const cli_args *args, const cli_findings *findings, hst_error *error);

/* Runs an experiment from its command line. */
cli_exit cli_job_run(const cli_args *args, hst_arena *arena, hst_error *error);

#endif
