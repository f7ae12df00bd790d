/* The driver and its journal, on an experiment whose record counts its rounds. */
#include "bench/experiments/options/args.h"
#include "bench/runner/journal.h"
#include "tests/support/test.h"

#include <string.h>

enum { CELLS = 2, ROUNDS = 3 };

static char cells_measured[16];

static bool plan(const hst_planning *planning, void **result, size_t *cells, hst_error *error) {
    (void)planning;
    (void)error;
    *result = NULL;
    *cells = CELLS;
    return true;
}

static double describe(const void *context, size_t cell, hst_buffer *name) {
    (void)context;
    hst_buffer_printf(name, "%zu", cell);
    return ROUNDS;
}

static void *new_record(uint64_t rounds, hst_arena *arena) {
    uint64_t *const record = hst_arena_alloc(arena, 1, sizeof *record);
    *record = rounds;
    return record;
}

static void *measure(void *context, const hst_piece *piece, hst_arena *arena, hst_error *error) {
    (void)context;
    (void)error;
    cells_measured[strlen(cells_measured)] = (char)('0' + piece->cell);
    return new_record(1, arena);
}

static json_t *encode(const void *record) {
    return json_pack("{s:i}", "rounds", (int)*(const uint64_t *)record);
}

static void *decode(json_t *json, hst_arena *arena, hst_error *error) {
    (void)error;
    return new_record((uint64_t)hst_record_count(json, "rounds"), arena);
}

static bool merge(void *into, const void *from, hst_arena *arena, hst_error *error) {
    (void)arena;
    (void)error;
    *(uint64_t *)into += *(const uint64_t *)from;
    return true;
}

static size_t planned_rounds(const hst_args *args) {
    (void)args;
    return ROUNDS;
}

static bool wants_round(const hst_args *args, const void *record) {
    (void)args;
    return *(const uint64_t *)record < ROUNDS;
}

/* Finishes what the journal lacks, and returns the cells that it measured, in order. */
static const char *resume(const char *contents, hst_error *error) {
    static const hst_experiment counting = {.name = "rounds",
                                            .plan = plan,
                                            .describe = describe,
                                            .measure = measure,
                                            .encode = encode,
                                            .decode = decode,
                                            .merge = merge,
                                            .planned_rounds = planned_rounds,
                                            .wants_round = wants_round};
    hst_arena arena = {0};
    const hst_planning planning = {.args = hst_args_new(&(hst_usage){0}, NULL, NULL, &arena, NULL),
                                   .arena = &arena};
    hst_job job;
    hst_journal journal;
    const hst_keeper keeper = hst_journal_keeper(&journal);
    memset(cells_measured, 0, sizeof cells_measured);
    write_file("j", contents);
    const bool ok = hst_job_plan(&job, &counting, &planning, (hst_shard){0, 1}, &arena, error) &&
                    hst_journal_read(&journal, "j", &job.ledger, error) &&
                    hst_job_measure(&job, "test", &keeper, error);
    hst_arena_free(&arena);
    return ok ? cells_measured : NULL;
}

#define LINE(place) "{" place ",\"record\":{\"rounds\":1}}\n"

TEST(each_round_goes_over_all_the_cells) {
    ck_assert_str_eq(resume("", NULL), "010101");
    ck_assert_str_eq(resume(read_file("j"), NULL), "");
}

TEST(a_line_that_was_cut_short_is_measured_again) {
    ck_assert_str_eq(resume(LINE("\"cell\":0") "{\"cell\":1,\"rec", NULL), "10101");
    assert_contains(read_file("j"), LINE("\"cell\":0") LINE("\"cell\":1"));
}

TEST(the_rounds_after_a_deleted_line_are_measured_again) {
    ck_assert_str_eq(resume(LINE("\"cell\":0") LINE("\"cell\":0,\"round\":2"), NULL), "10101");
    ck_assert_str_eq(resume(read_file("j"), NULL), "");
}

TEST(a_repeated_line_is_named) {
    hst_error error;
    ck_assert_ptr_null(resume(LINE("\"cell\":1") LINE("\"cell\":1"), &error));
    assert_contains(error.message, "j:2: the record is damaged");
}
