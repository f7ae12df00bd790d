#include "cli/experiment/job.h"

#include "cli/console.h"
#include "cli/options/args.h"
#include "cli/options/shared.h"

#include <inttypes.h>
#include <string.h>

json_t *cli_add_source(const cli_planning *planning, const char *kind, const char *name,
                       const char *sha256) {
    json_t *const entry = json_object();
    if (!hst_record_set_text(entry, "kind", kind) || !hst_record_set_text(entry, "name", name) ||
        !hst_record_set_text(entry, "sha256", sha256)) {
        json_decref(entry);
        return NULL;
    }
    size_t i = 0;
    json_t *known = NULL;
    json_array_foreach (planning->inputs->sources, i, known) {
        if (json_equal(json_object_get(known, "name"), json_object_get(entry, "name")) &&
            json_equal(json_object_get(known, "sha256"), json_object_get(entry, "sha256"))) {
            json_decref(entry);
            return known;
        }
    }
    return json_array_append_new(planning->inputs->sources, entry) == 0 ? entry : NULL;
}

hst_range cli_shard_trials(cli_shard shard, uint64_t trials) {
    const uint64_t first = (uint64_t)((hst_u128)trials * shard.index / shard.count);
    const uint64_t end = (uint64_t)((hst_u128)trials * (shard.index + 1) / shard.count);
    return (hst_range){first, end - first};
}

bool cli_job_plan(const cli_planning *planning, cli_job *job, hst_error *error) {
    *job = (cli_job){planning->args, cli_args_command(planning->args)->experiment, NULL, 0};
    if (!job->experiment->plan(planning, &job->plan, &job->cells, error)) {
        return false;
    }
    return job->cells <= CLI_CELL_LIMIT ||
           HST_FAIL(error, HST_LIMIT, "%zu cells are past the limit of %d; shorten the lists",
                    job->cells, CLI_CELL_LIMIT);
}

double cli_job_describe(const cli_job *job, size_t cell, cli_shard shard, hst_buffer *name) {
    hst_buffer_truncate(name, 0);
    const double seconds = job->experiment->describe(job->plan, cell, name);
    return job->experiment->sharding == CLI_BY_TRIALS ? seconds / (double)shard.count : seconds;
}

json_t *cli_job_measure(const cli_job *job, size_t cell, cli_shard shard, const char *label,
                        hst_error *error) {
    hst_buffer name = {0};
    const double seconds = cli_job_describe(job, cell, shard, &name);
    char step[200];
    snprintf(step, sizeof step, "%.60s: %.120s", label, hst_buffer_string(&name));
    hst_buffer_free(&name);
    const cli_shard trials = job->experiment->sharding == CLI_BY_TRIALS ? shard : (cli_shard){0, 1};
    json_t *const record = json_object();
    if (record == NULL) {
        hst_error_memory(error);
    } else if (job->experiment->measure(job->plan, cell, trials, cli_progress_step(step, seconds),
                                        record, error)) {
        return record;
    }
    hst_error_prefix(error, "%s", step);
    json_decref(record);
    return NULL;
}

void cli_findings_free(cli_findings *findings) {
    hst_table_free(findings->table);
    for (size_t i = 0; i < CLI_MAX_DETAILS; i++) {
        hst_table_free(findings->details[i].table);
        json_decref(findings->details[i].json);
    }
    hst_buffer_free(&findings->summary);
}

static const hst_table *distribution_of(const cli_findings *findings) {
    for (size_t i = 0; i < CLI_MAX_DETAILS; i++) {
        const char *const name = findings->details[i].name;
        if (name != NULL && strcmp(name, "distribution") == 0) {
            return findings->details[i].table;
        }
    }
    return NULL;
}

/* For people, without the columns that are empty throughout. */
static bool print_distribution(const cli_args *args, const hst_table *table, hst_error *error) {
    hst_buffer columns = {0};
    for (size_t i = 0; i < hst_table_columns(table); i++) {
        hst_buffer_printf(&columns, "%s,", hst_table_column_name(table, i));
    }
    const bool ok =
        hst_buffer_ok(&columns, error) && cli_print_table(args, table, columns.data, error);
    hst_buffer_free(&columns);
    return ok;
}

bool cli_findings_print(const cli_args *args, const cli_findings *findings, hst_error *error) {
    const hst_table *const distribution =
        cli_flag(args, &cli_opt_distribution) ? distribution_of(findings) : NULL;
    cli_progress_hide();
    if (distribution != NULL ? !print_distribution(args, distribution, error)
                             : !cli_print_table(args, findings->table, findings->brief, error)) {
        return false;
    }
    if (findings->summary.size > 0) {
        const bool for_people = cli_choice(args, &cli_opt_format) == HST_FORMAT_TABLE;
        fputs(for_people ? "\n" : "", stdout);
        fflush(stdout);
        cli_print_paragraphs(for_people ? stdout : stderr, findings->summary.data, 0);
    }
    return hst_buffer_ok(&findings->summary, error);
}

static bool measure_all(const cli_job *job, json_t *records, hst_error *error) {
    const cli_shard whole = {0, 1};
    hst_buffer name = {0};
    double seconds = 0;
    for (size_t cell = 0; cell < job->cells; cell++) {
        seconds += cli_job_describe(job, cell, whole, &name);
    }
    hst_buffer_free(&name);
    cli_progress_start(seconds);
    for (size_t cell = 0; cell < job->cells; cell++) {
        json_t *const record =
            cli_job_measure(job, cell, whole, cli_args_command(job->args)->name, error);
        if (record == NULL) {
            return false;
        }
        if (json_array_append_new(records, record) != 0) {
            return HST_FAIL_MEMORY(error);
        }
    }
    return true;
}

cli_exit cli_job_run(const cli_args *args, hst_arena *arena, hst_error *error) {
    const cli_planning planning = {args, arena, CLI_NO_INPUTS(arena)};
    json_t *const records = hst_arena_own(arena, json_array(), hst_record_free);
    cli_job job;
    if (!cli_job_plan(&planning, &job, error)) {
        return CLI_ERROR;
    }
    if (cli_has(args, &cli_opt_seed)) {
        cli_note("seed %" PRIu64, cli_count(args, &cli_opt_seed));
    }
    cli_findings findings = {0};
    const bool ok = measure_all(&job, records, error) &&
                    job.experiment->summarise(args, records, &findings, error) &&
                    cli_findings_print(args, &findings, error);
    cli_findings_free(&findings);
    return !ok ? CLI_ERROR : findings.negative ? CLI_NEGATIVE : CLI_SUCCESS;
}
