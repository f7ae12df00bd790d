#include "bench/verify/spot_check.h"

enum { SECONDS = 5, PIECES = 16 };

/* The pattern after prefixes and suffixes of itself, so that matches lie at many offsets. */
static void make_text(hst_bytes pattern, hst_buffer *text) {
    for (size_t piece = 0; piece < PIECES; piece++) {
        const size_t length = (piece + 1) / 2 % pattern.size;
        hst_buffer_add(text, pattern.data + (piece % 2 == 0 ? 0 : pattern.size - length), length);
        hst_buffer_add(text, pattern.data, pattern.size);
    }
}

hst_outcome hst_spot_check(const hst_matcher *matcher, const hst_workload *workload) {
    if (workload->m > HST_LONGEST_CASE_PATTERN || workload->set_size > 0 ||
        (workload->corpus == NULL && workload->sampler != HST_SAMPLE_RANDOM)) {
        return HST_UNTRIED;
    }
    const hst_records records =
        workload->corpus != NULL ? workload->corpus->records : (hst_records){0};
    uint8_t pattern[HST_LONGEST_CASE_PATTERN];
    hst_arena arena = {0};
    hst_buffer text = {0};
    hst_examiner examiner;
    hst_outcome outcome = HST_UNTRIED;
    if (hst_workload_patterns(workload, 0, records, pattern, NULL) &&
        hst_examiner_new(&examiner, matcher, SECONDS, &arena, NULL)) {
        hst_case one = {.pattern = {pattern, workload->m}};
        make_text(one.pattern, &text);
        one.text = hst_buffer_bytes(&text);
        hst_case_solve(&one);
        outcome = hst_try_case_for(&examiner, &one, HST_GENEROUS, SECONDS);
    }
    hst_buffer_free(&text);
    hst_arena_free(&arena);
    return outcome;
}
