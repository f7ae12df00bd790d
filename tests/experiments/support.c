#include "tests/experiments/support.h"

#include <stdlib.h>

static void free_arena(void *arena) {
    hst_arena_free(arena);
    free(arena);
}

hst_ledger *measured(const char *command) {
    hst_arena *const arena = test_own(calloc(1, sizeof *arena), free_arena);
    hst_job *const job = hst_arena_alloc(arena, 1, sizeof *job);
    const hst_experiment *experiment = NULL;
    hst_args *args = NULL;
    hst_error error;
    REQUIRE(
        parse_command(command, &experiment, &args, arena, &error) &&
            hst_job_plan(job, experiment,
                         &(hst_planning){.args = args, .arena = arena, .inputs = &(hst_inputs){0}},
                         (hst_shard){0, 1}, arena, &error) &&
            hst_job_measure(job, experiment->name, NULL, &error),
        "%s", error.message);
    return &job->ledger;
}

static void free_findings(void *findings) {
    hst_findings_free(findings);
    free(findings);
}

const hst_findings *summarised(const hst_ledger *ledger) {
    hst_findings *const findings = test_own(calloc(1, sizeof *findings), free_findings);
    hst_error error;
    REQUIRE(hst_ledger_summarise(ledger, findings, &error), "%s", error.message);
    return findings;
}

bool interval_holds(const hst_table *table, const hst_column *column, double value) {
    return hst_table_real(table, 0, column->low) <= value &&
           value <= hst_table_real(table, 0, column->high);
}
