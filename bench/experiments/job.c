#include "bench/experiments/job.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

bool hst_ledger_start(hst_ledger *ledger, const hst_experiment *experiment, const hst_args *args,
                      size_t cells, hst_arena *arena, hst_error *error) {
    if (cells > HST_CELL_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "%zu cells are past the limit of %d; shorten the lists",
                        cells, HST_CELL_LIMIT);
    }
    *ledger = (hst_ledger){.experiment = experiment,
                           .args = args,
                           .cells = cells,
                           .records = hst_arena_alloc(arena, cells, sizeof(void *)),
                           .rounds = hst_arena_alloc(arena, cells, sizeof(size_t)),
                           .arena = arena};
    return (ledger->records != NULL && ledger->rounds != NULL) || HST_FAIL_MEMORY(error);
}

bool hst_ledger_add(hst_ledger *ledger, size_t cell, void *record, hst_error *error) {
    if (ledger->rounds[cell]++ == 0) {
        ledger->records[cell] = record;
        return true;
    }
    if (ledger->experiment->merge == NULL) {
        return HST_FAIL(error, HST_INVALID, "cell %zu has two records", cell);
    }
    return ledger->experiment->merge(ledger->records[cell], record, ledger->arena, error);
}

bool hst_shard_has(hst_shard shard, const hst_experiment *experiment, size_t cell) {
    return experiment->sharding == HST_BY_TRIALS || cell % shard.count == shard.index;
}

bool hst_ledger_due(const hst_ledger *ledger, size_t cell, hst_shard shard) {
    const hst_experiment *const experiment = ledger->experiment;
    if (!hst_shard_has(shard, experiment, cell)) {
        return false;
    }
    return ledger->records[cell] == NULL ||
           (experiment->wants_round != NULL &&
            experiment->wants_round(ledger->args, ledger->records[cell]));
}

bool hst_ledger_summarise(const hst_ledger *ledger, hst_findings *findings, hst_error *error) {
    const hst_cell_records records = {ledger->records, ledger->cells};
    return ledger->experiment->summarise(ledger->args, records, findings, error) &&
           hst_buffer_ok(&findings->summary, error);
}

bool hst_job_plan(hst_job *job, const hst_experiment *experiment, const hst_planning *planning,
                  hst_shard shard, hst_arena *records, hst_error *error) {
    size_t cells = 0;
    *job = (hst_job){.shard = shard};
    return experiment->plan(planning, &job->plan, &cells, error) &&
           hst_ledger_start(&job->ledger, experiment, planning->args, cells, records, error);
}

static size_t planned_rounds(const hst_job *job) {
    const hst_experiment *const experiment = job->ledger.experiment;
    return experiment->planned_rounds != NULL ? experiment->planned_rounds(job->ledger.args) : 1;
}

/* Replaces `name` with the cell's, and returns the seconds that one piece of it should take. */
static double describe_piece(const hst_job *job, size_t cell, hst_buffer *name) {
    const hst_experiment *const experiment = job->ledger.experiment;
    const uint64_t sharers = experiment->sharding == HST_BY_TRIALS ? job->shard.count : 1;
    hst_buffer_truncate(name, 0);
    return experiment->describe(job->plan, cell, name) / (double)(sharers * planned_rounds(job));
}

double hst_job_describe(const hst_job *job, size_t cell, hst_buffer *name) {
    const size_t planned = planned_rounds(job);
    const size_t done = job->ledger.rounds[cell];
    return describe_piece(job, cell, name) * (double)(done < planned ? planned - done : 1);
}

double hst_job_seconds(const hst_job *job) {
    hst_buffer name = {0};
    double seconds = 0;
    for (size_t cell = 0; cell < job->ledger.cells; cell++) {
        if (hst_ledger_due(&job->ledger, cell, job->shard)) {
            seconds += hst_job_describe(job, cell, &name);
        }
    }
    hst_buffer_free(&name);
    return seconds;
}

static bool measure_piece(hst_job *job, size_t cell, const char *label, const hst_keeper *keeper,
                          hst_error *error) {
    hst_ledger *const ledger = &job->ledger;
    hst_buffer name = {0};
    const double seconds = describe_piece(job, cell, &name);
    char step[200];
    snprintf(step, sizeof step, "%.60s: %.120s", label, hst_buffer_string(&name));
    hst_buffer_free(&name);
    const bool shares_trials = ledger->experiment->sharding == HST_BY_TRIALS;
    const hst_piece piece = {.cell = cell,
                             .shard = shares_trials ? job->shard : (hst_shard){0, 1},
                             .so_far = ledger->records[cell],
                             .progress =
                                 hst_tell_step(hst_args_listener(ledger->args), step, seconds)};
    void *const record = ledger->experiment->measure(job->plan, &piece, ledger->arena, error);
    if (record == NULL) {
        return HST_FAIL_IN(error, "%s", step);
    }
    return (keeper == NULL ||
            keeper->keep(keeper->context, cell, ledger->rounds[cell], record, error)) &&
           hst_ledger_add(ledger, cell, record, error);
}

/* Cells that are measured side by side. The lock is for the ledger and the keeper. */
typedef struct batch {
    hst_job *job;
    const char *label;
    const hst_keeper *keeper;
    pthread_mutex_t lock;
} batch;

static void free_arena(void *arena) {
    hst_arena_free(arena);
    free(arena);
}

static unsigned cells_at_once(const hst_job *job, size_t cell) {
    const hst_experiment *const experiment = job->ledger.experiment;
    return experiment->cells_at_once != NULL ? experiment->cells_at_once(job->plan, cell) : 1;
}

static bool is_in_batch(const hst_job *job, size_t cell) {
    return cells_at_once(job, cell) > 1 && hst_ledger_due(&job->ledger, cell, job->shard);
}

static bool measure_beside_others(void *context, unsigned worker, hst_range cells,
                                  hst_error *error) {
    batch *const self = context;
    hst_ledger *const ledger = &self->job->ledger;
    const size_t cell = (size_t)cells.first;
    (void)worker;
    if (!is_in_batch(self->job, cell)) {
        return true;
    }
    pthread_mutex_lock(&self->lock);
    hst_arena *const arena = hst_arena_own(ledger->arena, calloc(1, sizeof *arena), free_arena);
    pthread_mutex_unlock(&self->lock);
    if (arena == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    const hst_piece piece = {.cell = cell, .shard = {0, 1}};
    void *const record = ledger->experiment->measure(self->job->plan, &piece, arena, error);
    if (record == NULL) {
        hst_buffer name = {0};
        describe_piece(self->job, cell, &name);
        hst_error_prefix(error, "%.60s: %.120s", self->label, hst_buffer_string(&name));
        hst_buffer_free(&name);
        return false;
    }
    const hst_keeper *const keeper = self->keeper;
    pthread_mutex_lock(&self->lock);
    const bool ok = (keeper == NULL || keeper->keep(keeper->context, cell, 0, record, error)) &&
                    hst_ledger_add(ledger, cell, record, error);
    pthread_mutex_unlock(&self->lock);
    return ok;
}

/* Measures all the cells that may go side by side, as one step of progress. */
static bool measure_batch(hst_job *job, const char *label, const hst_keeper *keeper,
                          hst_error *error) {
    hst_buffer name = {0};
    double seconds = 0;
    unsigned threads = 1;
    for (size_t cell = 0; cell < job->ledger.cells; cell++) {
        if (is_in_batch(job, cell)) {
            seconds += describe_piece(job, cell, &name);
            threads = cells_at_once(job, cell);
        }
    }
    hst_buffer_free(&name);
    if (threads == 1) {
        return true;
    }
    batch self = {.job = job, .label = label, .keeper = keeper, .lock = PTHREAD_MUTEX_INITIALIZER};
    const hst_progress *const progress =
        hst_tell_step(hst_args_listener(job->ledger.args), label, seconds);
    return hst_parallel_for((hst_range){0, job->ledger.cells}, 1, threads, measure_beside_others,
                            &self, progress, error);
}

/* A resumed job first completes the round that was under way. */
bool hst_job_measure(hst_job *job, const char *label, const hst_keeper *keeper, hst_error *error) {
    if (!measure_batch(job, label, keeper, error)) {
        return false;
    }
    bool any_due = true;
    for (size_t round = 0; any_due; round++) {
        any_due = false;
        for (size_t cell = 0; cell < job->ledger.cells; cell++) {
            if (job->ledger.rounds[cell] > round) {
                any_due = true;
            } else if (hst_ledger_due(&job->ledger, cell, job->shard)) {
                any_due = true;
                if (!measure_piece(job, cell, label, keeper, error)) {
                    return false;
                }
            }
        }
    }
    return true;
}
