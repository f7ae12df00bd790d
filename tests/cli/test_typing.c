/* What people type, and may not mean. */
#include "tests/support/program.h"

#include <string.h>

static const struct {
    const char *flag, *list, *meant;
} lists[] = {{"-n", "65,536", "65_536"},     {"-n", "100,200,300", "100_200_300"},
             {"-n", "20, 65,536", "65_536"}, {"-n", "10,500k", "10_500k"},
             {"-n", "65, 536", NULL},        {"-n", "1000,200", NULL},
             {"-n", "16,32,64,128", NULL},   {"-r", "2,256", NULL}};

TEST_EACH(a_list_that_reads_as_one_grouped_number_gets_a_note, HST_LENGTH(lists)) {
    const outcome result = HAYSTAT("model", lists[row].flag, lists[row].list, "--format", "csv");
    ck_assert_uint_ge(hst_table_rows(table_of(result, 0)), 2);
    if (lists[row].meant != NULL) {
        assert_contains(result.err, test_format("write %s", lists[row].meant));
    } else {
        ck_assert_ptr_null(strstr(result.err, "note"));
    }
}

TEST(a_grouped_number_in_a_study_is_noted_with_its_line) {
    write_file("s.ini", "[model m]\nn = 65,536\n");
    assert_contains(HAYSTAT("run", "s.ini", "--dry-run").err, "note: s.ini:2: n: 65,536 is a list");
}

static const struct {
    const char *pattern, *flags;
} strangers[] = {{"abab", "--symbols ab or --alphabet lower"},
                 {"0110", "--symbols 01 or --alphabet binary"},
                 {"MKV", "--symbols KMV or --alphabet protein"},
                 {"a -b", "--symbols=' -ab' or --alphabet bytes"},
                 {"caf\xC3\xA9", "such as --alphabet bytes"}};

TEST_EACH(a_pattern_outside_the_alphabet_is_told_a_flag_that_works, HST_LENGTH(strangers)) {
    const outcome refusal = HAYSTAT("cost", "-a", "naive", "--pattern", strangers[row].pattern);
    assert_refused(refusal, strangers[row].flags);
    const char *const flags = strstr(refusal.err, "such as ") + strlen("such as ");
    const char *const end = strstr(flags, " or ");
    const int length = (int)(end != NULL ? (size_t)(end - flags) : strcspn(flags, "\n"));
    assert_status(SHELL(test_format("haystat cost -a naive --pattern '%s' %.*s",
                                    strangers[row].pattern, length, flags)),
                  0);
}
