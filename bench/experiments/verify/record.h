/* What `verify` keeps of one matcher. */
#ifndef HST_BENCH_EXPERIMENTS_VERIFY_RECORD_H
#define HST_BENCH_EXPERIMENTS_VERIFY_RECORD_H

#include "bench/experiments/experiment.h"

/* The members are the columns of those names. A text that does not apply is NULL or empty. */
typedef struct hst_verify_record {
    const char *matcher, *status, *without_padding, *reach, *needs, *note, *repeat;
    uint64_t passed, declined;
    hst_bytes pattern, text;
} hst_verify_record;

json_t *hst_verify_encode(const void *record);
void *hst_verify_decode(json_t *json, hst_arena *arena, hst_error *error);

bool hst_verify_summarise(const hst_args *args, hst_cell_records records, hst_findings *findings,
                          hst_error *error);

#endif
