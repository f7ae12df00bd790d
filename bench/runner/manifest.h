/* What a manifest says about the build, the machine, the inputs and the shard. */
#ifndef HST_BENCH_RUNNER_MANIFEST_H
#define HST_BENCH_RUNNER_MANIFEST_H

#include "bench/runner/study.h"

const char *hst_manifest_path(const char *folder, hst_arena *arena, hst_error *error);

/* A new manifest for this study, build and machine. */
json_t *hst_manifest_new(const hst_study *study, const hst_inputs *inputs, hst_shard shard,
                         hst_arena *arena, hst_error *error);

/* For --resume, before planning: what the study leaves unsaid gets the value that the folder's run
 * was begun with, since an earlier haystat may have had other defaults. */
bool hst_manifest_lend_defaults(hst_study *study, const char *folder, hst_arena *arena,
                                hst_error *error);

/* For --resume: the folder's manifest, if that is of the same run as the new one. */
json_t *hst_manifest_earlier(json_t *manifest, const char *folder, hst_arena *arena,
                             hst_error *error);

/* How far a run has come with the cells that depend on the CPU. */
typedef struct hst_run_state {
    bool timing_begun;
    bool timing_due;
} hst_run_state;

/* Replaces the new manifest with the earlier, unless the run would then have two CPUs' timings. */
bool hst_manifest_adopt(json_t **manifest, json_t *earlier, hst_run_state state,
                        const hst_listener *listener, hst_error *error);

/* The shard that a manifest describes; a count of 0 where that is damaged. */
hst_shard hst_manifest_shard(const json_t *manifest);

#endif
