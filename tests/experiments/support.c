#include "tests/experiments/support.h"

#include "bench/experiments/registry.h"
#include "cli/flags.h"

#include <stdlib.h>
#include <string.h>

static void free_arena(void *arena) {
    hst_arena_free(arena);
    free(arena);
}

hst_ledger *measured(const char *command) {
    enum { MOST_WORDS = 32 };
    hst_arena *const arena = test_own(calloc(1, sizeof *arena), free_arena);
    char *rest = hst_arena_printf(arena, "%s", command);
    const char *words[MOST_WORDS] = {NULL};
    for (size_t i = 0; rest != NULL; i++) {
        words[i] = strsep(&rest, " ");
    }
    hst_error error;
    const hst_experiment *const experiment = hst_find_experiment(words[0], &error);
    hst_usage usage = {.name = words[0]};
    hst_usage_add(&usage, experiment->options, HST_MAX_OPTION_GROUPS);
    hst_args *const args = hst_args_new(&usage, NULL, NULL, arena, &error);
    hst_job *const job = hst_arena_alloc(arena, 1, sizeof *job);
    bool help = false;
    REQUIRE(
        cli_parse_flags(args, words + 1, &help, &error) &&
            hst_job_plan(job, experiment,
                         &(hst_planning){.args = args, .arena = arena, .inputs = &(hst_inputs){0}},
                         (hst_shard){0, 1}, arena, &error) &&
            hst_job_measure(job, words[0], NULL, &error),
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

void write_genome(const char *path, size_t run) {
    hst_buffer text = {0};
    for (size_t i = 0; i < 62500; i++) {
        hst_buffer_add_string(&text, "ACGTTGCAAGTCCATG");
    }
    for (size_t i = 0; i < run; i++) {
        hst_buffer_add_char(&text, 'N');
    }
    write_bytes(path, text.data, text.size);
    hst_buffer_free(&text);
}
