/* `search` on pipes that stay open, or come slowly. */
#include "tests/support/program.h"

static const struct {
    const char *writer, *flags, *first_line;
} logs[] = {
    {"printf ERROR", "ERROR", "0"},
    {"printf E", "E", "0"},
    {"echo ' ERROR one'", "ERROR", "1"},
    {"echo '> make'; echo ERROR", "ERROR", "7"},
    {"echo '@ ERROR'", "--offsets chars ERROR", "2"},
    {"printf 'an ERROR'", "-f list", "3\t0"},
    {"printf '>s\\nGAAT\\nTC'", "GAATTC", "s\t0"},
    {"echo 'an ERROR' | gzip", "ERROR", "3"},
    {"printf '\\377\\376E\\0R\\0'", "ER", "0"},
    {"head -c 70000 /dev/zero; sleep 0.1; printf ERROR", "--text-format raw ERROR", "70000"}};

/* The writer holds its end open until the first line of output has been read. */
TEST_EACH(a_match_is_printed_before_its_pipe_ends, HST_LENGTH(logs)) {
    write_file("list", "ERROR\nsomething a good deal longer\n");
    const outcome result = SHELL(test_format("mkfifo seen; (%s; cat seen) | haystat search %s |"
                                             "(timeout 20 head -n 1; : > seen)",
                                             logs[row].writer, logs[row].flags));
    ck_assert_str_eq(result.out, test_format("%s\n", logs[row].first_line));
}

TEST(quiet_returns_at_the_first_match_of_a_pipe_that_stays_open) {
    write_file("list", "ERROR\nERRORS\n");
    assert_status(SHELL("mkfifo log; exec 3<> log; printf '> ERROR' >&3;"
                        "timeout 20 \"$0\" search -q -f list log"),
                  0);
}

static const char *const slow[] = {"echo '# note'; sleep 0.3; printf '>s\\nGAAT\\nTC\\n'",
                                   "printf '@s\\nGAATTC\\n'; sleep 0.3; printf '+\\nIIIIII\\n'",
                                   "printf '>s\\nGAAT\\nTC\\n' | xz -0 > packed;"
                                   "head -c 2 packed; sleep 0.3; tail -c +3 packed"};

TEST_EACH(a_pause_does_not_change_how_a_text_is_read, HST_LENGTH(slow)) {
    ck_assert_str_eq(SHELL(test_format("(%s) | haystat search GAATTC", slow[row])).out, "s\t0\n");
}

TEST(a_pause_does_not_change_the_order_of_a_sets_matches) {
    write_file("list", "abcd\nb\nab\n");
    ck_assert_str_eq(SHELL("(printf 'b ab'; sleep 0.3; printf cd) | haystat search -f list").out,
                     "0\t1\n2\t0\n2\t2\n3\t1\n");
}

TEST(standard_input_is_read_only_once) {
    assert_refused(SHELL("haystat search -f - < <(echo foo)"), "both the patterns and the text");
    assert_refused(SHELL("haystat search -f /dev/stdin - < <(echo foo)"), "both the patterns");
    assert_refused(SHELL("haystat search foo - - < <(echo foo)"), "only once");
}
