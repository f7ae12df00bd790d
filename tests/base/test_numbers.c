#include "base/number.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

TEST(whole_numbers_are_read_exactly) {
    static const struct {
        const char *text;
        uint64_t value;
    } cases[] = {{"1_000", 1000},
                 {" 2.5k ", 2500},
                 {"1E+06", 1000000},
                 {"64 KiB", 65536},
                 {"10^9+7", 1000000007},
                 {"2^64-1", UINT64_MAX},
                 {"1.000000000000000001e18", UINT64_C(1000000000000000001)}};
    for (size_t i = 0; i < HST_LENGTH(cases); i++) {
        uint64_t value = 0;
        REQUIRE(hst_parse_count(cases[i].text, &value, NULL) && value == cases[i].value, "%s",
                cases[i].text);
    }
}

TEST(what_might_be_misread_is_refused) {
    static const char *const texts[] = {"",    "-1",   "1.5", "1.000", "1 000", "1__0",
                                        "10m", "0x10", "5-3", "2^64",  "1e400", "1e"};
    for (size_t i = 0; i < HST_LENGTH(texts); i++) {
        uint64_t value = 0;
        REQUIRE(!hst_parse_count(texts[i], &value, NULL), "%s", texts[i]);
    }
    double real = 0;
    hst_error error;
    ck_assert(!hst_parse_real("nan", &real, NULL) && !hst_parse_real("1/0", &real, NULL) &&
              !hst_parse_real("0,5", &real, &error));
    assert_contains(error.message, "decimal point");
}

TEST(a_range_ends_without_overflow) {
    hst_list list;
    ck_assert(hst_parse_list("\"3\", 2^62..2^64-1x2", &list, NULL));
    ck_assert(list.count == 3 && list.values[0] == 3 && list.values[2] == UINT64_C(1) << 63);
    free(list.values);
    ck_assert(!hst_parse_list("4..2", &list, NULL) && !hst_parse_list("0..8x2", &list, NULL) &&
              !hst_parse_list("1,", &list, NULL));
}

TEST(a_name_is_suggested_only_where_it_is_near) {
    static const char *const names[] = {"min-time", "cflags", NULL};
    size_t index = 1;
    hst_error error;
    ck_assert(hst_choose("key", "Min_Time", names, &index, NULL) && index == 0);
    ck_assert(!hst_choose("key", "cfalgs", names, &index, &error));
    assert_contains(error.message, "did you mean 'cflags'");
    ck_assert(!hst_choose("key", "trials", names, &index, &error));
    ck_assert_ptr_null(strstr(error.message, "did you mean"));
}

TEST(utf8_has_no_overlong_forms_surrogates_or_cut_characters) {
    static const char *const invalid[] = {"\xC0\xAF",         "\xE0\x9F\xBF", "\xED\xA0\x80",
                                          "\xF4\x90\x80\x80", "\xE2\x82",     "\x80"};
    for (size_t i = 0; i < HST_LENGTH(invalid); i++) {
        ck_assert_uint_eq(hst_utf8_length((const uint8_t *)invalid[i], strlen(invalid[i])), 0);
    }
    ck_assert_uint_eq(hst_utf8_valid_prefix((const uint8_t *)"a\xF0\x9F\x98\x80\xFF", 6), 5);
}
