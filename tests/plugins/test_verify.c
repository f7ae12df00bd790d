#include "tests/plugins/support.h"

#include <string.h>

static void assert_repeats(const hst_table *table, size_t row) {
    const char *const command = hst_table_text(table, row, &hst_col_repeat);
    const hst_table *const again = table_of(SHELL(test_format("%s --format csv", command)), 1);
    ck_assert_str_eq(hst_table_text(again, 0, &hst_col_verify_status),
                     hst_table_text(table, row, &hst_col_verify_status));
    ck_assert_str_eq(hst_table_text(again, 0, &hst_col_reach),
                     hst_table_text(table, row, &hst_col_reach));
}

SLOW_TEST(verify_tells_the_faults_apart_and_shrinks_each) {
    enum { FAULTS = 6 };
    for (size_t fault = 1; fault <= FAULTS; fault++) {
        write_file(test_format("it's/%zu.c", fault),
                   test_format("#define FAULT %zu\n#include \"%s\"\n", fault,
                               source_path("tests/data/faulty.c")));
    }
    const hst_table *const table =
        table_of(HAYSTAT("verify", "--plugin", "it's", "--max-time", "0.05", "--format", "csv"), 1);
    ck_assert_str_eq(column_of(table, &hst_col_verify_status),
                     "wrong answer out of bounds writes to its input crash hang exit");
    ck_assert_str_eq(column_of(table, &hst_col_reach),
                     "ordinary edge ordinary ordinary ordinary ordinary");
    ck_assert_str_eq(hst_table_text(table, 1, &hst_col_needs), "padding after");
    for (size_t i = 0; i < FAULTS; i++) {
        ck_assert_uint_eq(hst_table_bytes(table, i, &hst_col_verify_pattern).size, 8);
        ck_assert_uint_lt(hst_table_bytes(table, i, &hst_col_verify_text).size, 400);
        assert_repeats(table, i);
    }
}

/* The naive matcher in SMART's form, with a flaw, and what verify must say of it. */
typedef struct flawed {
    const char *flaw, *status, *reach, *needs, *note;
} flawed;

/* They decline most lengths, which keeps the test short. */
static void assert_verdicts(const flawed *cases, size_t count, int status) {
    for (size_t i = 0; i < count; i++) {
        write_smart(test_format("algos/%zu.c", i),
                    SMART_HEADERS "#include <unistd.h>\nvolatile int v;",
                    test_format("if (m > 4) return -1;" NAIVE_SCAN "%s", cases[i].flaw));
    }
    const hst_table *const table =
        table_of(HAYSTAT("verify", "--plugin", "algos", "--format", "csv"), status);
    for (size_t i = 0; i < count; i++) {
        ck_assert_str_eq(hst_table_text(table, i, &hst_col_verify_status), cases[i].status);
        ck_assert_str_eq(hst_table_text(table, i, &hst_col_reach), cases[i].reach);
        assert_contains(hst_table_text(table, i, &hst_col_verify_note), cases[i].note);
        if (cases[i].needs != NULL) {
            ck_assert_str_eq(hst_table_text(table, i, &hst_col_needs), cases[i].needs);
        }
        if (status != 0) {
            assert_repeats(table, i);
        }
    }
}

SLOW_TEST(reach_is_the_most_ordinary_input_that_fails_and_the_command_repeats_it) {
    static const flawed cases[] = {
        {"count -= count > 2 || n < 3;", "wrong answer", "ordinary", NULL, "ordinary cases"},
        {"if (n > 65535) count = 0;", "wrong answer", "ordinary", NULL, "fails 2 of"},
        {"count -= !memcmp(x, y + n - m, m);", "wrong answer", "edge", NULL, "edge cases"},
        {"if (n < 21) count = 0;", "wrong answer", "tiny", "n >= 21", ""},
        {"if (m < 2) return -1; count += n < 3 * m;", "wrong answer", "tiny", "m >= 2, n >= 3m",
         ""},
        {"volatile int unset[64]; count += unset[m] != 0;", "wrong answer", "ordinary", NULL,
         "comes and goes: it reads a variable that it has not set"},
        {"static int calls; count += ++calls == 9;", "wrong answer", "ordinary", NULL,
         "comes and goes: the case fails only after other searches"},
    };
    assert_verdicts(cases, HST_LENGTH(cases), 1);
}

TEST(needs_and_slowness_are_no_faults_in_smarts_form) {
    static const flawed cases[] = {
        {"if (m < 3) return -1; v = y[-1];", "ok with padding", "", "padding before, m >= 3", ""},
        {"v = y[0]; *(volatile char *)y = v;", "ok with padding", "", "writable text", ""},
        {"if ((size_t)y % 16) abort();", "ok if aligned", "", "alignment", ""},
        {"if (n == 70000) usleep(300000);", "ok", "", "", "slow"},
    };
    assert_verdicts(cases, HST_LENGTH(cases), 0);
}

TEST(a_case_is_read_as_the_release_wrote_it) {
    const hst_table *const table = HAYSTAT_CSV("verify", "-a", "kmp", "--case", "6162:616162:64");
    ck_assert_str_eq(hst_table_text(table, 0, &hst_col_passed), "1");
    assert_refused(HAYSTAT("verify", "--case", "61:61x99999999.:0"), "PATTERN:TEXT:PLACE");
    assert_refused(HAYSTAT("verify", "--case", "61:6:0"), "PATTERN:TEXT:PLACE");
}
