/* Driving an experiment: for one command line, or for one section of a study. */
#ifndef HST_BENCH_EXPERIMENTS_JOB_H
#define HST_BENCH_EXPERIMENTS_JOB_H

#include "bench/experiments/experiment.h"

/* The records of an experiment's cells, as far as they are measured. */
typedef struct hst_ledger {
    const hst_experiment *experiment;
    const hst_args *args;
    size_t cells;
    void **records;   /* NULL for a cell that is not begun */
    size_t *rounds;   /* how many pieces each record was merged from */
    hst_arena *arena; /* that holds the records */
} hst_ledger;

bool hst_ledger_start(hst_ledger *ledger, const hst_experiment *experiment, const hst_args *args,
                      size_t cells, hst_arena *arena, hst_error *error);

/* Takes a cell's first record, or merges a later one into it. */
bool hst_ledger_add(hst_ledger *ledger, size_t cell, void *record, hst_error *error);

/* Whether the shard has work left in this cell. */
bool hst_ledger_due(const hst_ledger *ledger, size_t cell, hst_shard shard);

bool hst_shard_has(hst_shard shard, const hst_experiment *experiment, size_t cell);

/* Every cell must have its record. */
bool hst_ledger_summarise(const hst_ledger *ledger, hst_findings *findings, hst_error *error);

/* A planned experiment. */
typedef struct hst_job {
    hst_ledger ledger;
    void *plan;
    hst_shard shard;
} hst_job;

/* The records will go in `records`, an arena that may be freed before the plan's. */
bool hst_job_plan(hst_job *job, const hst_experiment *experiment, const hst_planning *planning,
                  hst_shard shard, hst_arena *records, hst_error *error);

/* Replaces `name` with the cell's, and returns the seconds that the rest of it should take. */
double hst_job_describe(const hst_job *job, size_t cell, hst_buffer *name);

/* The seconds that all that is due should take. */
double hst_job_seconds(const hst_job *job);

/* Is handed each piece's own record as soon as it is measured. */
typedef struct hst_keeper {
    bool (*keep)(void *context, size_t cell, size_t round, const void *record, hst_error *error);
    void *context;
} hst_keeper;

/* Measures all that is due. The steps of progress are named after `label`; `keeper` may be NULL. */
bool hst_job_measure(hst_job *job, const char *label, const hst_keeper *keeper, hst_error *error);

#endif
