/* The inputs that a timed cell rotates through, and their right answers. */
#ifndef HST_BENCH_TIMING_ROTATION_H
#define HST_BENCH_TIMING_ROTATION_H

#include "generators/workload.h"

typedef struct hst_rotation {
    const hst_workload *workload;
    hst_mode mode;
    /* Search i looks in the text of trials[i] for the pattern of trials[i % patterns]. */
    hst_trial *trials;
    size_t searches, patterns;
    uint64_t matches;   /* over one pass through all the searches */
    uint64_t signature; /* of the matches' offsets */
    double symbols;     /* that a pass covers: in mode first, up to each match's end */
} hst_rotation;

/* How many searches make a pass. */
size_t hst_rotation_searches(const hst_workload *workload, hst_mode mode, size_t patterns);

bool hst_rotation_new(hst_rotation *rotation, const hst_workload *workload, hst_mode mode,
                      size_t patterns, hst_arena *arena, hst_error *error);

/* A matcher with a searcher for each of the rotation's patterns. */
typedef struct hst_runner {
    const hst_rotation *rotation;
    const hst_matcher *matcher;
    hst_searcher **searchers;
} hst_runner;

bool hst_runner_new(hst_runner *runner, const hst_rotation *rotation, const hst_matcher *matcher,
                    hst_arena *arena, hst_error *error);

/* Whether the runner reports the right offsets, if it reports any. */
bool hst_runner_is_right(const hst_runner *runner);

/* What is timed, given a runner: a pass of searches, which returns its matches; and preparing and
 * freeing each pattern. */
size_t hst_search_pass(const void *runner);
size_t hst_prepare_pass(const void *runner);

#endif
