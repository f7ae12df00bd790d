/* Running a study into a results folder. */
#ifndef HST_BENCH_RUNNER_RUN_H
#define HST_BENCH_RUNNER_RUN_H

#include "bench/runner/output.h"

typedef struct hst_run_settings {
    const char *study;  /* as hst_study_open takes it; NULL for the default, or the resumed one */
    const char *folder; /* NULL for a new one under results/ */
    bool resume;
    hst_shard shard; /* a count of 0 for the whole run, or the resumed shard */
    /* As a user would type them; NULL leaves the study's own. */
    const char *title, *seed, *threads;
} hst_run_settings;

typedef struct hst_run {
    hst_study study;
    hst_shard shard;
    const char *folder; /* known once it is open */
    /* The rest is the runner's own. */
    bool resume;
    hst_arena *arena;
    json_t *manifest;
    struct hst_task *tasks; /* one for each section */
} hst_run;

/* Opens the study and its inputs, and checks all that can be checked. It writes nothing. */
bool hst_run_plan(hst_run *run, const hst_run_settings *settings, const hst_listener *listener,
                  hst_arena *arena, hst_error *error);

/* The seconds that the cells still to do should take, and a new table of those cells. */
double hst_run_seconds(const hst_run *run);
hst_table *hst_run_cells(const hst_run *run);

/* Makes and locks the folder, and reads what an earlier run has left in it. */
bool hst_run_open_folder(hst_run *run, hst_error *error);

/* Measures what is still to do. Unless the run is a shard, each section is then summarised into its
 * files and shown. */
bool hst_run_sections(hst_run *run, const hst_audience *audience, hst_error *error);

#endif
