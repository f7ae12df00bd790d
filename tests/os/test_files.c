#include "os/decode.h"
#include "os/file.h"
#include "os/process.h"
#include "tests/support/test.h"

#include <unistd.h>

TEST_EACH(every_marked_encoding_and_line_end_comes_out_the_same, 4) {
    static const struct {
        const char *data;
        size_t size;
    } saved[] = {{"\xEF\xBB\xBF\xC3\xA9\r\nx", 8},
                 {"\xFF\xFE\xE9\0\r\0x\0", 8},
                 {"\xFE\xFF\0\xE9\0\n\0x", 8},
                 {"\xFF\xFE\0\0\xE9\0\0\0\n\0\0\0x\0\0\0", 16}};
    hst_buffer text = {0};
    hst_buffer_add(&text, saved[row].data, saved[row].size);
    ck_assert(hst_decode_text(&text, NULL));
    ck_assert_str_eq(text.data, "\xC3\xA9\nx");
    hst_buffer_free(&text);
}

TEST(unmarked_utf16_and_a_file_past_its_limit_are_refused) {
    hst_buffer text = {0};
    hst_error error;
    write_bytes("wide", "a\0b\0c\0", 6);
    ck_assert(!hst_file_read_text("wide", 5, &text, &error) && error.status == HST_LIMIT);
    ck_assert(!hst_file_read_text("wide", 6, &text, &error));
    assert_contains(error.message, "UTF-16");
    hst_buffer_free(&text);
}

TEST(a_write_replaces_a_link_and_never_follows_it) {
    hst_buffer text = {0};
    hst_buffer_add_string(&text, "new");
    write_file("other", "kept");
    ck_assert(symlink("other", "file") == 0 && symlink("other", "file.part") == 0);
    ck_assert(hst_file_write("file", &text, NULL));
    ck_assert_str_eq(read_file("file"), "new");
    ck_assert_str_eq(read_file("other"), "kept");
    hst_buffer_free(&text);
}

TEST(a_child_gets_its_arguments_as_they_are) {
    hst_buffer out = {0};
    hst_error error;
    int status = 1;
    ck_assert(hst_process_run(
                  &(hst_process){.argv = (const char *const[]){"printf", "%s", "$(id) *", NULL},
                                 .output = &out},
                  &status, NULL) &&
              status == 0);
    ck_assert_str_eq(out.data, "$(id) *");
    hst_buffer_free(&out);
    ck_assert(
        !hst_process_run(&(hst_process){.argv = (const char *const[]){"no-such-program", NULL}},
                         &status, &error) &&
        error.status == HST_UNSUPPORTED);
}
