/* A generated text of any length, drawn on several cores and handed over in order. */
#ifndef HST_BENCH_LONG_TEXT_H
#define HST_BENCH_LONG_TEXT_H

#include "generators/workload.h"

/* Takes the next piece. Calls come from any thread, but one at a time. */
typedef struct hst_text_sink {
    bool (*take)(void *context, hst_bytes piece, hst_error *error);
    void *context;
} hst_text_sink;

/* The text of the workload's first trial, with its pattern if that is planted. Not for a corpus. */
bool hst_pour_text(const hst_workload *workload, unsigned threads, hst_text_sink sink,
                   hst_error *error);

/* That trial's pattern. */
bool hst_pour_pattern(const hst_workload *workload, hst_text_sink sink, hst_error *error);

#endif
