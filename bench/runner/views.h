/* A study's [plot] and [table] sections. They measure nothing: the report draws them from the
 * results of other sections, so a resumed run may change them. */
#ifndef HST_BENCH_RUNNER_VIEWS_H
#define HST_BENCH_RUNNER_VIEWS_H

#include "bench/runner/study.h"

/* The keys of such a section; false for any other command. */
bool hst_view_usage(const char *command, hst_usage *usage);

/* Has a view show the section above it, unless it names others. */
bool hst_view_follow(const hst_study_section *view, const hst_study_section *above,
                     hst_error *error);

/* Checks that the sections and columns which each view names exist. */
bool hst_check_views(const hst_study *study, hst_arena *arena, hst_error *error);

#endif
