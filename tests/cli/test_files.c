/* Texts, pattern lists and studies as people save them. */
#include "tests/support/program.h"

#include <string.h>

TEST(a_pattern_list_may_be_packed_utf16_fasta_or_a_pipe) {
    write_file("text", "USHERS");
    write_file("list", "HE\nSHE\n");
    write_bytes("wide", "\xFF\xFEH\0E\0\r\0\n\0S\0H\0E\0", 16);
    write_file("a", "HE");
    write_file("b", "\xEF\xBB\xBFSHE");
    write_file("list.fa", ">one\nh\ne\n>two\nSHE\n");
    static const char *const commands[] = {"gzip -k list; haystat search -f list.gz text",
                                           "haystat search -f wide text",
                                           "haystat search -f list.fa text",
                                           "haystat search -f - text < list",
                                           "xz -0 < wide | haystat search -f - text",
                                           "zstd -q list.fa; haystat search -f list.fa.zst text",
                                           "zip -q both a b; haystat search -f both.zip text"};
    for (size_t i = 0; i < HST_LENGTH(commands); i++) {
        ck_assert_str_eq(SHELL(commands[i]).out, "1\t1\n2\t0\n");
    }
}

TEST(what_a_list_may_not_mean_gets_a_note) {
    write_file("text", "he said");
    write_file("list", "he \n\"said\"\ncaf\xE9\n");
    const outcome result = HAYSTAT("search", "-f", "list", "text");
    ck_assert_str_eq(result.out, "0\t0\n");
    assert_contains(result.err, "1 of the patterns start or end with a space");
    assert_contains(result.err, "1 of the patterns stand in quotes");
    assert_contains(result.err, "1 of the patterns are not UTF-8");
}

TEST(a_text_that_is_read_as_bytes_against_appearances_gets_a_note) {
    write_file("marked", "\xEF\xBB\xBF"
                         "abc");
    assert_contains(HAYSTAT("search", "a", "marked").err, "byte-order mark");
    ck_assert_str_eq(HAYSTAT("search", "--text-format", "raw", "a", "marked").err, "");
    assert_contains(HAYSTAT("gen", "--symbols", "a\xC3\xA9").err, "an alphabet of 3");
}

TEST(a_pattern_spelt_as_dna_in_rna_gets_a_note) {
    write_file("in", ">one\nGAAUUC\n");
    assert_contains(HAYSTAT("search", "GAATTC", "in").err, "has T where in has U");
    assert_contains(HAYSTAT("count", "-a", "kmp", "--text", "in", "--pattern", "GANUC").err,
                    "ambiguity code N");
}

TEST(fasta_may_open_with_a_comment) {
    write_file("in", "; old style\n>one\nGAA\nTTC\n");
    ck_assert_str_eq(HAYSTAT_WITH_INPUT("in", "search", "GAATTC").out, "one\t0\n");
}

TEST_EACH(what_a_study_may_not_mean_gets_a_note, 6) {
    static const char *const lines[][2] = {{"pattern = ab # site", "the # is part of the value"},
                                           {"pattern = \u201Cab\u201D", "this quote is part"},
                                           {"pattern = \"ab", "this quote is part"},
                                           {"pattern = ab\u00A0", "no-break space"},
                                           {"m = 2 ; 4 ; 8", "a list has commas"},
                                           {"pattern = 'a #' ; 2", "1 cells"}};
    write_file("text", "abracadabra");
    write_file("s.ini", test_format("[count c]\nA = kmp\ntext = text\n%s\n", lines[row][0]));
    const outcome result = HAYSTAT("run", "s.ini", "--dry-run");
    assert_status(result, 0);
    assert_contains(result.err, lines[row][1]);
    ck_assert((result.err[0] == 'n') == (row < 5));
}

TEST(the_sections_of_a_study_share_a_text) {
    write_bytes("wide",
                "\xFF\xFE"
                "a\0b\0c\0d\0",
                10);
    write_file("s.ini", "[count a]\ntext = wide\n[count b]\ntext = wide\n");
    ck_assert_str_eq(SHELL("haystat run s.ini --dry-run 2>&1 | grep -c UTF-16").out, "1\n");
}

TEST(a_list_that_only_looks_like_fasta_stays_a_list) {
    write_file("text", "a >= b");
    write_file("list", ">=\n*\nb\n");
    const outcome result = HAYSTAT("search", "-f", "list", "text");
    ck_assert_str_eq(result.out, "2\t0\n5\t2\n");
    assert_contains(result.err, "look like FASTA headers");
}

/* A C program is in the "C" locale until it asks for another. */
TEST(the_program_never_takes_up_the_users_locale) {
    const outcome imports =
        run_program(NULL, (const char *const[]){"nm", "-Du", haystat_path(), NULL});
    assert_contains(imports.out, "vasprintf");
    ck_assert_ptr_null(strstr(imports.out, "setlocale"));
}
