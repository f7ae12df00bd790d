/* Finding and reading a study. */
#ifndef HST_BENCH_RUNNER_OPEN_H
#define HST_BENCH_RUNNER_OPEN_H

#include "bench/runner/study.h"

/* Opens an INI file, a results folder's manifest.json, or a shipped study by its name. */
bool hst_study_open(hst_study *study, const char *name, const hst_listener *listener,
                    hst_arena *arena, hst_error *error);

#endif
