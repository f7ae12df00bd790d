/* The three forms of plug-in, in each command. */
#include "tests/plugins/support.h"

TEST_EACH(a_faulty_plugin_loses_only_its_own_cell, 3) {
    static const char *const cases[][2] = {
        {"-DFAULT=1", "wrong"}, {"-DFAULT=4", "crashed"}, {"-DFAULT=6", "exited"}};
    const char *const plugin = source_path("tests/data/faulty.c");
    write_file("text", HAYSTAT("gen", "-n", "5000").out);
    for (size_t k = 0; k < 2; k++) {
        const hst_table *const table =
            table_of(HAYSTAT(k == 0 ? "count" : "bench", k == 0 ? "--trials=9" : "--min-time=1e-4",
                             "--plugin", plugin, "--cflags", cases[row][0], "-a", "kmp", "--text",
                             "text", "-m", "8", "--format", "csv"),
                     1);
        ck_assert_str_eq(hst_table_text(table, 0, "status"), cases[row][1]);
        ck_assert_str_eq(hst_table_text(table, 0, "matches"), "");
        ck_assert_str_eq(hst_table_text(table, 1, "status"), "ok");
    }
}

TEST(the_example_counts_and_its_checksum_is_recorded) {
    write_file("s.ini",
               test_format("[count c]\nplugin = %s\nn = 100\n", source_path("examples/plugin.c")));
    assert_status(HAYSTAT("run", "s.ini", "-o", "out"), 0);
    assert_close(hst_table_real(read_table("out/c.csv"), 0, "windows"), 97, 0);
    assert_contains(read_file("out/manifest.json"), "\"kind\": \"plugin\"");
}

TEST(a_shared_object_is_timed) {
    assert_status(run_program(NULL, (const char *const[]){"cc", "-shared", "-fPIC", "-I",
                                                          source_path("bench/plugins/include"),
                                                          source_path("examples/plugin.c"), "-o",
                                                          "mine.so", NULL}),
                  0);
    const hst_table *const table =
        HAYSTAT_CSV("bench", "--plugin", "mine.so", "--pattern", "ACGT", "--repetitions", "1");
    ck_assert_str_eq(hst_table_text(table, 0, "matcher"), "mine");
    ck_assert(hst_table_real(table, 0, "search_ns") > 0);
}

TEST(a_smart_file_gets_our_headers_and_a_padded_text) {
    write_file("algos/include/main.h", "#error the wrong header\n");
    write_file("algos/include/least.h", "#define LEAST 3\n");
    write_file(
        "algos/guarded.c",
        "#include \"include/define.h\"\n#include \"include/main.h\"\n#include \"include/least.h\"\n"
        "int search(unsigned char *x, int m, unsigned char *y, int n) {\n"
        "  int count = 0; if (m < LEAST) return -1; BEGIN_SEARCHING memcpy(y + n, x, m);\n"
        "  for (int i = 0;; i++) { while (memcmp(y + i, x, m)) i++; if (i > n - m) return count; "
        "OUTPUT(i); } }\n");
    ck_assert_str_eq(
        hst_table_text(HAYSTAT_CSV("verify", "--plugin", "algos/guarded.c"), 0, "status"),
        "ok with padding");
    write_file("text", "abracadabra");
    const hst_table *const table = HAYSTAT_CSV("bench", "--plugin", "algos/guarded.c", "--text",
                                               "text", "-m", "2,4", "--min-time", "1e-4");
    ck_assert_str_eq(hst_table_text(table, 0, "status"), "unsupported");
    ck_assert_str_eq(hst_table_text(table, 1, "status"), "ok");
}

TEST(a_plugin_in_the_words_is_traced_and_searches) {
    const char *const example = source_path("examples/plugin.c");
    write_file("text", "abab");
    assert_contains(HAYSTAT("search", "--plugin", example, "--trace", "ab", "text").out,
                    "ab   at 0: match, shift 1\n==\n ab   at 1, shift 1\n  x\n  ab   at 2: match\n"
                    "  ==\nmatches: 2, windows: 3, comparisons: 5, reads: 5");
    ck_assert_str_eq(HAYSTAT_WITH_INPUT("text", "search", "--plugin", example, "ab").out, "0\n2\n");
    write_file("stray.c", read_file(example));
    edit("stray.c", "s/i \\+ m <= n/i + m <= n + 1/");
    assert_refused(HAYSTAT("search", "--plugin", "stray.c", "--trace", "ab", "text"),
                   "stray goes outside the text");
    const char *const faulty = source_path("tests/data/faulty.c");
    write_file("text", "abcdefghi");
    assert_refused(HAYSTAT("search", "--plugin", faulty, "--cflags=-DFAULT=4", "abcdefgh", "text"),
                   "faulty crashed");
    assert_refused(HAYSTAT("search", "--plugin", faulty, "--cflags=-DFAULT=0", "--trace", "a"),
                   "no steps to draw");
}
