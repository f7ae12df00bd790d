#include "bench/runner/run.h"

#include "bench/experiments/options/shared.h"
#include "bench/runner/journal.h"
#include "bench/runner/manifest.h"
#include "bench/runner/open.h"
#include "results/columns.h"
#include "results/folder.h"

#include <string.h>

/* A section while it runs. */
typedef struct hst_task {
    hst_job job;
    hst_journal journal;
    hst_arena records;
} task;

static bool open_study(hst_run *run, const hst_run_settings *settings, const hst_listener *listener,
                       hst_error *error) {
    const char *name = settings->study != NULL ? settings->study : "default";
    if (settings->study == NULL && settings->resume) {
        name = hst_manifest_path(settings->folder, run->arena, error);
        const json_t *const earlier =
            name != NULL ? hst_manifest_read(name, run->arena, error) : NULL;
        if (earlier == NULL) {
            return false;
        }
        if (run->shard.count == 0) {
            run->shard = hst_manifest_shard(earlier);
        }
    }
    if (run->shard.count == 0) {
        run->shard = (hst_shard){0, 1};
    }
    if (!hst_study_open(&run->study, name, listener, run->arena, error)) {
        return false;
    }
    run->study.title = settings->title != NULL ? settings->title : run->study.title;
    run->study.seed = settings->seed != NULL ? settings->seed : run->study.seed;
    return true;
}

static void free_records(void *records) {
    hst_arena_free(records);
}

static bool plan_section(hst_run *run, size_t index, const char *threads, hst_inputs *inputs,
                         hst_error *error) {
    hst_study_section *const section = &run->study.sections[index];
    task *const own = &run->tasks[index];
    const char *const file = run->study.origin.file;
    if (hst_arena_own(run->arena, &own->records, free_records) == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    if (hst_arg_set_default(section->args, &hst_opt_seed, run->study.seed, error) &&
        hst_arg_set_default(section->args, &hst_opt_threads, threads, error) &&
        hst_job_plan(
            &own->job, section->experiment,
            &(hst_planning){
                .args = section->args, .arena = run->arena, .inputs = inputs, .for_folder = true},
            run->shard, &own->records, error)) {
        section->cells = own->job.ledger.cells;
        return true;
    }
    /* An error in one key already names its line. */
    if (strncmp(error->message, file, strlen(file)) != 0) {
        hst_error_prefix(error, "%s:%zu: section '%s'", file, section->line, section->name);
    }
    return false;
}

bool hst_run_plan(hst_run *run, const hst_run_settings *settings, const hst_listener *listener,
                  hst_arena *arena, hst_error *error) {
    *run = (hst_run){.shard = settings->shard,
                     .folder = settings->folder,
                     .resume = settings->resume,
                     .arena = arena};
    hst_error_memory(error); /* the cause of any failure that gives none */
    if (!open_study(run, settings, listener, error) ||
        (run->resume && !hst_manifest_lend_defaults(&run->study, run->folder, arena, error))) {
        return false;
    }
    run->tasks = hst_arena_alloc(arena, run->study.count, sizeof *run->tasks);
    hst_inputs inputs = {0};
    bool ok = run->tasks != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < run->study.count; i++) {
        ok = plan_section(run, i, settings->threads, &inputs, error);
    }
    run->manifest = ok ? hst_manifest_new(&run->study, &inputs, run->shard, arena, error) : NULL;
    return run->manifest != NULL;
}

double hst_run_seconds(const hst_run *run) {
    double seconds = 0;
    for (size_t i = 0; i < run->study.count; i++) {
        seconds += hst_job_seconds(&run->tasks[i].job);
    }
    return seconds;
}

hst_table *hst_run_cells(const hst_run *run) {
    hst_table *const table = hst_table_new(&hst_layout_run);
    hst_buffer name = {0};
    for (size_t i = 0; i < run->study.count; i++) {
        const hst_study_section *const section = &run->study.sections[i];
        const hst_job *const job = &run->tasks[i].job;
        for (size_t cell = 0; cell < section->cells; cell++) {
            if (hst_ledger_due(&job->ledger, cell, run->shard)) {
                hst_table_add_row(table);
                hst_table_put_real(table, &hst_col_seconds, hst_job_describe(job, cell, &name));
                hst_table_put_text(table, &hst_col_section, section->name);
                hst_table_put_text(table, &hst_col_command, section->experiment->name);
                hst_table_put_bytes(table, &hst_col_cell, hst_buffer_bytes(&name));
            }
        }
    }
    hst_buffer_free(&name);
    return table;
}

static bool read_journals(hst_run *run, hst_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < run->study.count; i++) {
        task *const own = &run->tasks[i];
        const char *const path =
            hst_journal_path(run->folder, run->study.sections[i].name, run->arena, error);
        ok = path != NULL && hst_journal_read(&own->journal, path, &own->job.ledger, error);
    }
    return ok;
}

static hst_run_state state_of(const hst_run *run) {
    hst_run_state state = {0};
    for (size_t i = 0; i < run->study.count; i++) {
        const hst_ledger *const ledger = &run->tasks[i].job.ledger;
        if (ledger->experiment->sharding != HST_BY_TIMED_CELLS) {
            continue;
        }
        for (size_t cell = 0; cell < ledger->cells; cell++) {
            state.timing_begun = state.timing_begun || ledger->records[cell] != NULL;
            state.timing_due = state.timing_due || hst_ledger_due(ledger, cell, run->shard);
        }
    }
    return state;
}

static bool resume(hst_run *run, hst_error *error) {
    json_t *const earlier = hst_manifest_earlier(run->manifest, run->folder, run->arena, error);
    return earlier != NULL && read_journals(run, error) &&
           hst_manifest_adopt(&run->manifest, earlier, state_of(run), run->study.listener, error);
}

bool hst_run_open_folder(hst_run *run, hst_error *error) {
    bool occupied = false;
    if (run->folder == NULL) {
        run->folder = hst_output_new_folder(run->study.origin.file, run->arena, error);
    }
    if (run->folder == NULL || !hst_output_claim(run->folder, run->arena, &occupied, error)) {
        return false;
    }
    if (occupied && !run->resume) {
        return HST_FAIL(error, HST_INVALID,
                        "%s is not empty; name a new folder, or add --resume to finish its run",
                        run->folder);
    }
    if (occupied && !resume(run, error)) {
        return HST_FAIL_IN(error, "cannot resume %s", run->folder);
    }
    return (occupied || read_journals(run, error)) &&
           hst_output_start(run->folder, run->manifest, run->arena, error);
}

bool hst_run_sections(hst_run *run, const hst_audience *audience, hst_error *error) {
    hst_tell_start(run->study.listener, hst_run_seconds(run));
    bool ok = true;
    for (size_t i = 0; ok && i < run->study.count; i++) {
        const hst_study_section *const section = &run->study.sections[i];
        task *const own = &run->tasks[i];
        const hst_keeper keeper = hst_journal_keeper(&own->journal);
        ok = hst_job_measure(&own->job, section->name, &keeper, error) &&
             (run->shard.count > 1 ||
              hst_output_section(run->folder, section, &own->job.ledger, audience, error));
        hst_arena_free(&own->records);
    }
    return ok;
}
