/* A study's INI syntax. */
#ifndef HST_BENCH_RUNNER_INI_H
#define HST_BENCH_RUNNER_INI_H

#include "bench/runner/study.h"

/* Fills a started study from the decoded text of an INI file. */
bool hst_study_parse(hst_study *study, const char *text, hst_arena *arena, hst_error *error);

#endif
