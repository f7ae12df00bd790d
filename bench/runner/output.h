/* Writing a results folder, for `run` and `merge`. results/folder.h gives its layout. */
#ifndef HST_BENCH_RUNNER_OUTPUT_H
#define HST_BENCH_RUNNER_OUTPUT_H

#include "bench/experiments/job.h"
#include "bench/runner/study.h"

/* Makes results/STUDY-DATE-TIME, for a run that names no folder. */
const char *hst_output_new_folder(const char *study, hst_arena *arena, hst_error *error);

/* Makes the folder and locks it until the arena is freed, so that two runs cannot write to it.
 * *occupied says whether there is anything in it. */
bool hst_output_claim(const char *folder, hst_arena *arena, bool *occupied, hst_error *error);

/* Writes the manifest, and makes the folders beside it. */
bool hst_output_start(const char *folder, const json_t *manifest, hst_arena *arena,
                      hst_error *error);

/* Is shown each section's findings, once its files are written. */
typedef struct hst_audience {
    bool (*show)(void *context, const hst_study_section *section, const hst_findings *findings,
                 hst_error *error);
    void *context;
} hst_audience;

/* Summarises a section's records into its files. `audience` may be NULL. */
bool hst_output_section(const char *folder, const hst_study_section *section,
                        const hst_ledger *ledger, const hst_audience *audience, hst_error *error);

#endif
