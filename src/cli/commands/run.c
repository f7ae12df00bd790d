/* `haystat run`: a whole study, into a results folder. */
#include "cli/console.h"
#include "cli/options/shared.h"
#include "cli/study/output.h"
#include "os/file.h"
#include "results/folder.h"
#include "results/journal.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { SHARD_LIMIT = 100000 };

static const cli_option resume = {
    .name = "resume", .kind = CLI_FLAG, .help = "finish the run that -o names"};
static const cli_option dry_run = {
    .name = "dry-run", .kind = CLI_FLAG, .help = "list the cells and estimate the time"};
static const cli_option shard_option = {.name = "shard",
                                        .kind = CLI_TEXT,
                                        .value_name = "I/K",
                                        .help = "do share I of K, from 0, for `merge` to join"};
static const cli_option title = {
    .name = "title", .kind = CLI_TEXT, .value_name = "TEXT", .help = "replace the study's title"};

/* A section while it runs. */
typedef struct task {
    cli_job job;
    const char *journal;
    size_t intact;
    json_t *records;
} task;

typedef struct run {
    const cli_args *args;
    hst_arena *arena;
    cli_study study;
    cli_shard shard;
    task *tasks;
    json_t *manifest;
    const char *folder;
} run;

static bool read_shard(run *self, hst_error *error) {
    const char *const text = cli_text(self->args, &shard_option);
    if (text == NULL) {
        return true;
    }
    const size_t slash = strcspn(text, "/");
    const char *const index = hst_arena_copy(self->arena, text, slash);
    return (index != NULL && text[slash] == '/' &&
            hst_parse_count(index, &self->shard.index, NULL) &&
            hst_parse_count(text + slash + 1, &self->shard.count, NULL) &&
            self->shard.index < self->shard.count && self->shard.count <= SHARD_LIMIT) ||
           CLI_FAIL(self->args, &shard_option, error,
                    "'%.40s' is not I/K with I from 0 to K - 1, and K at most %d", text,
                    SHARD_LIMIT);
}

static bool open_study(run *self, hst_error *error) {
    const cli_items operands = cli_operands(self->args);
    if (operands.count > 1) {
        return HST_FAIL(error, HST_INVALID, "run takes one study; name the folder with -o");
    }
    if (cli_flag(self->args, &resume) && self->folder == NULL) {
        return CLI_FAIL(self->args, &resume, error, "name the run's folder with -o");
    }
    const char *name = operands.count > 0 ? operands.at[0].text : "default";
    if (operands.count == 0 && cli_flag(self->args, &resume)) {
        const char *const path = hst_arena_printf(self->arena, "%s/manifest.json", self->folder);
        const json_t *const earlier =
            path != NULL ? hst_manifest_read(path, self->arena, error) : NULL;
        if (earlier == NULL) {
            return false;
        }
        name = path;
        self->shard =
            cli_manifest_shard(earlier).count > 0 ? cli_manifest_shard(earlier) : self->shard;
    }
    return cli_study_open(&self->study, name, self->arena, error) && read_shard(self, error);
}

static bool plan(run *self, hst_error *error) {
    cli_study *const study = &self->study;
    cli_inputs *const inputs = CLI_NO_INPUTS(self->arena);
    study->title = cli_has(self->args, &title) ? cli_text(self->args, &title) : study->title;
    study->seed =
        cli_has(self->args, &cli_opt_seed) ? cli_text(self->args, &cli_opt_seed) : study->seed;
    self->tasks = hst_arena_alloc(self->arena, study->count, sizeof *self->tasks);
    if (self->tasks == NULL || inputs->sources == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < study->count; i++) {
        cli_section *const section = &study->sections[i];
        if (!cli_set_default(section->args, &cli_opt_seed, study->seed, error) ||
            !cli_set_default(section->args, &cli_opt_threads,
                             cli_text(self->args, &cli_opt_threads), error) ||
            !cli_job_plan(&(cli_planning){section->args, self->arena, inputs}, &self->tasks[i].job,
                          error)) {
            /* An error in one key already names its line. */
            if (strncmp(error->message, study->origin.file, strlen(study->origin.file)) != 0) {
                hst_error_prefix(error, "%s:%zu: section '%s'", study->origin.file, section->line,
                                 section->name);
            }
            return false;
        }
        section->cells = self->tasks[i].job.cells;
    }
    self->manifest = cli_manifest_new(study, inputs->sources, self->shard, self->arena, error);
    return self->manifest != NULL;
}

static bool is_due(const run *self, size_t section, size_t cell) {
    return cli_shard_has(self->shard, &self->study.sections[section], cell) &&
           !json_is_object(json_array_get(self->tasks[section].records, cell));
}

/* The seconds that the cells still to do should take. They are listed in `table`, if there is one.
 */
static double estimate(const run *self, hst_table *table) {
    hst_buffer name = {0};
    double total = 0;
    for (size_t i = 0; i < self->study.count; i++) {
        const cli_section *const section = &self->study.sections[i];
        for (size_t cell = 0; cell < section->cells; cell++) {
            if (is_due(self, i, cell)) {
                const double seconds =
                    cli_job_describe(&self->tasks[i].job, cell, self->shard, &name);
                total += seconds;
                hst_table_add_row(table);
                hst_table_put_text(table, "section", section->name);
                hst_table_put_text(table, "command", cli_args_command(section->args)->name);
                hst_table_put_bytes(table, "cell", hst_buffer_bytes(&name));
                hst_table_put_real(table, "seconds", seconds);
            }
        }
    }
    hst_buffer_free(&name);
    return total;
}

static bool list_cells(const run *self, hst_error *error) {
    hst_table *const table =
        hst_arena_own(self->arena, hst_table_new("section,command,cell,seconds"), hst_table_free);
    const double seconds = estimate(self, table);
    hst_table_set_digits(table, "seconds", 2);
    if (!cli_print_table(self->args, table, NULL, error)) {
        return false;
    }
    cli_note("%zu cells, estimated at %s", hst_table_rows(table), cli_duration_of(seconds).text);
    return true;
}

static bool open_folder(run *self, hst_error *error) {
    bool occupied = false;
    self->folder = self->folder != NULL
                       ? self->folder
                       : cli_output_new_folder(self->study.origin.file, self->arena, error);
    if (self->folder == NULL || !cli_output_claim(self->folder, self->arena, &occupied, error)) {
        return false;
    }
    if (occupied && !cli_flag(self->args, &resume)) {
        return HST_FAIL(error, HST_INVALID,
                        "%s is not empty; name a new folder, or add --resume to finish its run",
                        self->folder);
    }
    if (occupied &&
        !cli_manifest_adopt(&self->manifest, &self->study, self->folder, self->arena, error)) {
        return HST_FAIL_IN(error, "cannot resume %s", self->folder);
    }
    bool ok = cli_output_start(self->folder, self->manifest, self->arena, error);
    for (size_t i = 0; ok && i < self->study.count; i++) {
        task *const next = &self->tasks[i];
        next->journal =
            cli_journal_path(self->folder, self->study.sections[i].name, self->arena, error);
        next->records = hst_arena_own(self->arena, json_array(), hst_record_free);
        ok = next->journal != NULL &&
             hst_journal_read(next->journal, next->job.cells, next->records, &next->intact, error);
    }
    return ok;
}

static bool run_section(run *self, size_t index, bool *negative, hst_error *error) {
    const cli_section *const section = &self->study.sections[index];
    task *const current = &self->tasks[index];
    for (size_t cell = 0; cell < section->cells; cell++) {
        if (!is_due(self, index, cell)) {
            continue;
        }
        json_t *const record =
            cli_job_measure(&current->job, cell, self->shard, section->name, error);
        if (record == NULL || json_array_set_new(current->records, cell, record) != 0 ||
            !hst_journal_append(current->journal, &current->intact, cell, record, error)) {
            return false;
        }
    }
    const bool ok = self->shard.count > 1 ||
                    cli_output_section(self->folder, section, current->records, negative, error);
    json_array_clear(current->records);
    return ok;
}

/* Every finished cell is on the disk already, so there is nothing to do but say so. */
static void on_interrupt(int number) {
    static const char message[] = "\nhaystat: interrupted; the finished cells are kept, and "
                                  "`haystat run -o DIR --resume` does the rest\n";
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    signal(number, SIG_DFL);
    raise(number);
}

static cli_exit run_study(const cli_args *args, hst_arena *arena, hst_error *error) {
    run self = {
        .args = args, .arena = arena, .shard = {0, 1}, .folder = cli_text(args, &cli_opt_output)};
    hst_error_memory(error); /* the cause of any failure that gives none */
    if (!open_study(&self, error) || !plan(&self, error)) {
        return CLI_ERROR;
    }
    if (cli_flag(args, &dry_run)) {
        return list_cells(&self, error) ? CLI_SUCCESS : CLI_ERROR;
    }
    if (!open_folder(&self, error)) {
        return CLI_ERROR;
    }
    signal(SIGINT, on_interrupt);
    const double seconds = estimate(&self, NULL);
    cli_note("%s: seed %s, about %s, into %s", self.study.title, self.study.seed,
             cli_duration_of(seconds).text, self.folder);
    cli_progress_start(seconds);
    bool negative = false;
    for (size_t i = 0; i < self.study.count; i++) {
        if (!run_section(&self, i, &negative, error)) {
            cli_note("The finished cells are kept in %s; --resume does the rest.", self.folder);
            return CLI_ERROR;
        }
    }
    if (self.shard.count > 1) {
        cli_note("This shard is done; `haystat merge` joins it with the others.");
    } else if (!cli_output_report(self.folder, error)) {
        return CLI_ERROR;
    }
    return negative ? CLI_NEGATIVE : CLI_SUCCESS;
}

const cli_command cli_run = {
    .name = "run",
    .operands = "[STUDY]",
    .summary = "run a whole study, with plots and a report",
    .description =
        "Runs each section of a study and writes its tables, plots and report.html to a folder: a "
        "new one under results/, unless -o names it. STUDY is an INI file, the manifest.json of an "
        "earlier run, or a shipped study: default, quick, probability, alphabets, worst-case, "
        "hashing, corpora or many-patterns.",
    .examples = "haystat run\n"
                "haystat run probability --dry-run\n"
                "haystat run mine.ini -o results/mine --resume\n"
                "haystat run mine.ini -o parts/3 --shard 3/16\n",
    .options = {(const cli_use[]){{&cli_opt_output, NULL},
                                  {&resume, NULL},
                                  {&dry_run, NULL},
                                  {&shard_option, NULL},
                                  {&title, NULL},
                                  {&cli_opt_seed, NULL},
                                  {&cli_opt_threads, NULL},
                                  {&cli_opt_format, "table"},
                                  {0}}},
    .run = run_study,
};
