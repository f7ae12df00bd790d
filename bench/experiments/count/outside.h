/* A plug-in's theory and trials, each in a child process. Whatever goes wrong there becomes the
 * entry's status and note, and costs no other matcher anything. */
#ifndef HST_BENCH_EXPERIMENTS_COUNT_OUTSIDE_H
#define HST_BENCH_EXPERIMENTS_COUNT_OUTSIDE_H

#include "bench/experiments/count/measure.h"

/* As hst_predict. The note goes in the arena. */
bool hst_predict_outside(const hst_count_settings *settings, const hst_matcher *matcher,
                         hst_count_entry *entry, hst_distribution *distribution, hst_arena *arena,
                         hst_error *error);

/* Runs the settings' share of the trials, unless the entry has a status already. */
bool hst_count_outside(const hst_count_settings *settings, hst_counted *counted,
                       hst_count_entry *entry, hst_arena *arena, hst_error *error);

#endif
