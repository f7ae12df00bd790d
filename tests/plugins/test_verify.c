#include "tests/plugins/support.h"

#include <string.h>

static const hst_table *verify(const char *head, const char *body, int status) {
    write_smart("mine.c", test_format(SMART_HEADERS "%s", head), body);
    return table_of(HAYSTAT("verify", "--plugin", "mine.c", "--format", "csv"), status);
}

static const char *cell(const hst_table *table, const hst_column *column) {
    return hst_table_text(table, 0, column);
}

static void assert_repeats(const hst_table *table) {
    const hst_table *const again =
        table_of(SHELL(test_format("%s --format csv", cell(table, &hst_col_repeat))), 1);
    ck_assert_str_eq(cell(again, &hst_col_verify_status), cell(table, &hst_col_verify_status));
    ck_assert_str_eq(cell(again, &hst_col_reach), cell(table, &hst_col_reach));
}

TEST_EACH(verify_tells_the_faults_apart, 6) {
    static const char *const cases[][2] = {{"wrong answer", "ordinary"},
                                           {"out of bounds", "edge"},
                                           {"writes to its input", "ordinary"},
                                           {"crash", "ordinary"},
                                           {"hang", "ordinary"},
                                           {"exit", "ordinary"}};
    const hst_table *const table = table_of(
        HAYSTAT("verify", "--plugin", source_path("tests/data/faulty.c"), "--cflags",
                test_format("-DFAULT=%zu -O1", row + 1), "--max-time", "0.05", "--format", "csv"),
        1);
    ck_assert_str_eq(cell(table, &hst_col_verify_status), cases[row][0]);
    ck_assert_str_eq(cell(table, &hst_col_reach), cases[row][1]);
    ck_assert_uint_eq(hst_table_bytes(table, 0, &hst_col_verify_pattern).size, 8);
    ck_assert_uint_lt(hst_table_bytes(table, 0, &hst_col_verify_text).size, 400);
    assert_repeats(table);
}

TEST_EACH(reach_is_the_most_ordinary_input_that_fails, 5) {
    static const struct {
        const char *fault, *reach, *needs;
    } cases[] = {
        {"count -= count > 20 || n < 3;", "ordinary", ""},
        {"if (n > 65535) count = 0;", "ordinary", ""},
        {"count -= !memcmp(x, y + n - m, m);", "edge", ""},
        {"if (n < 21) count = 0;", "tiny", "n >= 21"},
        {"if (m < 3) return -1; count += n < 2 * m;", "tiny", "m >= 3, n >= 2m"},
    };
    const hst_table *const table = verify("", test_format(NAIVE_SCAN "%s", cases[row].fault), 1);
    ck_assert_str_eq(cell(table, &hst_col_reach), cases[row].reach);
    ck_assert_str_eq(cell(table, &hst_col_needs), cases[row].needs);
    assert_repeats(table);
}

TEST_EACH(needs_are_listed_and_are_no_fault_in_smarts_form, 3) {
    static const struct {
        const char *use, *status, *needs;
    } cases[] = {
        {"if (m < 4) return -1; v = y[-1];", "ok with padding", "padding before, m >= 4"},
        {"v = y[0]; *(volatile unsigned char *)y = v;", "ok with padding", "writable text"},
        {"if ((size_t)y % 16) abort();", "ok if aligned", "alignment"},
    };
    const hst_table *const table =
        verify("volatile int v;", test_format("%s" NAIVE_SCAN, cases[row].use), 0);
    ck_assert_str_eq(cell(table, &hst_col_verify_status), cases[row].status);
    ck_assert_str_eq(cell(table, &hst_col_needs), cases[row].needs);
    ck_assert_str_eq(cell(table, &hst_col_reach), "");
}

TEST_EACH(a_fault_that_comes_and_goes_is_called_so_and_still_repeated, 2) {
    static const char *const cases[][2] = {
        {"volatile int unset[64]; count += unset[m % 8] != 0;", "has not set"},
        {"static int calls; count += ++calls % 100 == 0;", "after other searches"}};
    const hst_table *const table = verify("", test_format(NAIVE_SCAN "%s", cases[row][0]), 1);
    assert_contains(cell(table, &hst_col_verify_note), "comes and goes");
    assert_contains(cell(table, &hst_col_verify_note), cases[row][1]);
    assert_repeats(table);
}

TEST(a_slow_search_is_no_hang) {
    const hst_table *const table =
        verify("#include <unistd.h>", "if (n > 1000000) usleep(500000);" NAIVE_SCAN, 0);
    ck_assert_str_eq(cell(table, &hst_col_verify_status), "ok");
    assert_contains(cell(table, &hst_col_verify_note), "slow");
}

TEST(a_case_is_read_as_the_release_wrote_it) {
    const hst_table *const table = HAYSTAT_CSV("verify", "-a", "kmp", "--case", "6162:616162:64");
    ck_assert_str_eq(cell(table, &hst_col_passed), "1");
    assert_refused(HAYSTAT("verify", "--case", "61:61x99999999.:0"), "PATTERN:TEXT:PLACE");
    assert_refused(HAYSTAT("verify", "--case", "61:6:0"), "PATTERN:TEXT:PLACE");
}
