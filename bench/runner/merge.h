/* Joining the shards of a run into the folder that a single run would have written. */
#ifndef HST_BENCH_RUNNER_MERGE_H
#define HST_BENCH_RUNNER_MERGE_H

#include "bench/runner/output.h"

typedef struct hst_merge_settings {
    hst_arg_items shards; /* their folders; at least one */
    const char *folder;   /* to write */
    const hst_listener *listener;
} hst_merge_settings;

/* The folder stays locked until the arena is freed. */
bool hst_merge_shards(const hst_merge_settings *settings, const hst_audience *audience,
                      hst_arena *arena, hst_error *error);

#endif
