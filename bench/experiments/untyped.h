/* Hooks for an experiment whose record is still a JSON object. */
#ifndef HST_BENCH_EXPERIMENTS_UNTYPED_H
#define HST_BENCH_EXPERIMENTS_UNTYPED_H

#include "bench/experiments/experiment.h"

#define HST_UNTYPED_HOOKS(fill, summarise_json)                                                    \
    static void *measure_json(void *plan, const hst_piece *piece, hst_arena *arena,                \
                              hst_error *error) {                                                  \
        json_t *const record = hst_arena_own(arena, json_object(), hst_record_free);               \
        return fill(plan, piece->cell, piece->shard, piece->progress, record, error) ? record      \
                                                                                     : NULL;       \
    }                                                                                              \
    static bool summarise_all(const hst_args *args, hst_cell_records records,                      \
                              hst_findings *findings, hst_error *error) {                          \
        json_t *const all = json_array();                                                          \
        for (size_t i = 0; i < records.count; i++) {                                               \
            json_array_append(all, records.at[i]);                                                 \
        }                                                                                          \
        const bool ok = summarise_json(args, all, findings, error);                                \
        json_decref(all);                                                                          \
        findings->asked_for =                                                                      \
            hst_arg_flag(args, &hst_opt_distribution) ? findings->details[0].table : NULL;         \
        return ok;                                                                                 \
    }                                                                                              \
    static json_t *encode_json(const void *record) {                                               \
        return json_deep_copy(record);                                                             \
    }                                                                                              \
    static void *decode_json(json_t *json, hst_arena *arena, hst_error *error) {                   \
        hst_error_memory(error);                                                                   \
        return hst_arena_own(arena, json_incref(json), hst_record_free);                           \
    }                                                                                              \
    static bool merge_json(void *into, const void *from, hst_arena *arena, hst_error *error) {     \
        return hst_record_merge(into, hst_arena_own(arena, json_deep_copy(from), hst_record_free), \
                                error);                                                            \
    }

#define HST_UNTYPED_MEMBERS                                                                        \
    .describe = describe, .measure = measure_json, .summarise = summarise_all,                     \
    .encode = encode_json, .decode = decode_json, .merge = merge_json

#endif
