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

/* For --resume: replaces a new manifest with the folder's, if that is of the same run. */
bool hst_manifest_adopt(json_t **manifest, const hst_study *study, const char *folder,
                        hst_arena *arena, hst_error *error);

/* The shard that a manifest describes; a count of 0 where that is damaged. */
hst_shard hst_manifest_shard(const json_t *manifest);

#endif
