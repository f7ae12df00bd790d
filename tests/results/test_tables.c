#include "results/columns.h"
#include "results/csv.h"
#include "results/record.h"
#include "tests/support/test.h"

#include <string.h>

static const hst_table *parsed(const char *text) {
    return test_own(hst_csv_parse(hst_bytes_of(text), NULL), hst_table_free);
}

static const char *written(hst_bytes text, hst_format format) {
    hst_table *const table = test_own(hst_table_new(NULL), hst_table_free);
    hst_table_add_column(table, &hst_col_pattern);
    hst_table_add_column(table, &hst_col_m);
    hst_buffer out = {0};
    hst_table_add_row(table);
    hst_table_put_bytes(table, &hst_col_pattern, text);
    hst_table_put_count(table, &hst_col_m, text.size);
    ck_assert(hst_table_write(table, format, &out, NULL));
    const char *const copy = test_format("%s", out.data);
    hst_buffer_free(&out);
    return copy;
}

TEST_EACH(any_bytes_read_back_whole_from_csv, 4) {
    uint8_t bytes[258] = {(uint8_t) " =\"\\"[row], 'x'};
    for (size_t i = 2; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)i;
    }
    const hst_bytes back = hst_table_bytes(
        parsed(written((hst_bytes){bytes, sizeof bytes}, HST_FORMAT_CSV)), 0, &hst_col_pattern);
    ck_assert(back.size == sizeof bytes && memcmp(back.data, bytes, sizeof bytes) == 0);
}

TEST(text_stays_text_in_each_format) {
    const hst_bytes text = hst_bytes_of("@<b>_%|\n");
    assert_contains(written(text, HST_FORMAT_CSV), "\\x40<b>_%|\\x0a,8");
    assert_contains(written(text, HST_FORMAT_HTML), "@&lt;b&gt;_%|\\x0a");
    assert_contains(written(text, HST_FORMAT_MARKDOWN), "@&lt;b&gt;\\_%\\|");
    assert_contains(written(text, HST_FORMAT_LATEX),
                    "@\\textless{}b\\textgreater{}\\_\\%\\textbar{}");
}

TEST_EACH(a_spreadsheets_csv_gives_the_same_numbers, 5) {
    static const char *const saved[] = {
        "n,search_ns\n1000000000000000000,2.5\n", "sep=;\nN;Search ns\n\n1E+18;2,5",
        "\"n\"\t\"search_ns\"\n 1e18 \t\"2.5\"\n", "Results\n,n,search_ns\n0,1E+18,\"2,5\"\n,,\n",
        "n;search_ns;entropy;cycles\n1E+18;2,5;0.125;−1\n"};
    const hst_table *const table = parsed(saved[row]);
    ck_assert_uint_eq(hst_table_rows(table), 1);
    ck_assert_str_eq(cell_text(table, 0, "n"), "1000000000000000000");
    assert_close(cell_real(table, 0, "search_ns"), 2.5, 0);
}

TEST_EACH(a_csv_that_could_be_misread_is_refused, 6) {
    static const char *const saved[][2] = {
        {"n;m\n2.000;4\n", "thousands"},   {"n;m\n2,000;4\n", "thousands"},
        {"n;m\n2.000;4,5\n", "thousands"}, {"n,m\n1,2,3\n", "row 2 has 3 cells"},
        {"n,text\n1,caf\xE9\n", "UTF-8"},  {"n,N\n1,2\n", "twice"}};
    hst_error error;
    ck_assert_ptr_null(hst_csv_parse(hst_bytes_of(saved[row][0]), &error));
    assert_contains(error.message, saved[row][1]);
}
