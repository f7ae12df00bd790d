#include "results/columns.h"
#include "results/csv.h"
#include "results/glossary.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

static const char *written(const hst_layout *layout) {
    hst_buffer out = {0};
    ck_assert(hst_table_write(test_own(hst_table_new(layout), hst_table_free), HST_FORMAT_CSV, &out,
                              NULL));
    const char *const copy = test_format("%s", out.data);
    hst_buffer_free(&out);
    return copy;
}

static const hst_table *parsed(const char *text) {
    return test_own(hst_csv_parse(hst_bytes_of(text), NULL), hst_table_free);
}

TEST(released_columns_keep_their_order_and_are_recognised) {
    char *rest = test_own(strdup(read_file(source_path("tests/data/released_headers.txt"))), free);
    size_t checked = 0;
    for (; *rest != '\0'; checked++) {
        const char *const command = strsep(&rest, " ");
        const char *const detail = strsep(&rest, " ");
        const char *const header = strsep(&rest, "\n");
        const hst_layout *const layout = hst_layout_find(command, *detail == '-' ? NULL : detail);
        const char *const today = written(layout);
        ck_assert_msg(strncmp(today, header, strlen(header)) == 0 &&
                          strchr(",\n", today[strlen(header)]) != NULL,
                      "%s was %s", today, header);
        ck_assert_ptr_eq(hst_table_layout(parsed(header)), layout);
    }
    ck_assert_uint_eq(checked, 14);
}

static void require_within(const hst_layout *layout, hst_columns columns) {
    for (; columns != NULL && *columns != NULL; columns++) {
        REQUIRE(hst_columns_find(layout->columns, (*columns)->name) == *columns, "%s lacks %s",
                layout->command, (*columns)->name);
    }
}

TEST(a_layout_has_each_column_once_and_all_that_they_refer_to) {
    for (const hst_layout *const *at = hst_layouts; *at != NULL; at++) {
        const hst_layout *const layout = *at;
        require_within(layout, layout->brief);
        require_within(layout, layout->required);
        require_within(layout, HST_COLUMNS(layout->value));
        for (hst_columns column = layout->columns; *column != NULL; column++) {
            const hst_column *const next = *column;
            REQUIRE(next->type != HST_TYPE_ANY && next->meaning != NULL, "%s is bare", next->name);
            require_within(layout, HST_COLUMNS(next->low, next->high));
            require_within(layout, HST_COLUMNS(next->theory));
        }
        /* The reader refuses a name that appears twice. */
        ck_assert_ptr_eq(hst_table_layout(parsed(written(layout))), layout);
    }
}

TEST(a_users_column_is_not_taken_for_another_commands) {
    const hst_table *const table =
        parsed("matcher,pattern,n,mode,mean,seconds\n7,01,9,all,2,few\n");
    ck_assert_ptr_eq(hst_table_layout(table), &hst_layout_cost);
    ck_assert_int_eq(hst_table_find(table, "seconds")->type, HST_TYPE_ANY);
    ck_assert(isnan(hst_table_real(table, 0, &hst_col_matcher)));
    ck_assert_str_eq(hst_table_text(table, 0, &hst_col_pattern), "01");
}

TEST(the_manuals_page_is_in_step_with_the_declarations) {
    hst_buffer page = {0};
    ck_assert(hst_write_glossary(NULL, HST_FORMAT_MARKDOWN, (hst_terminal){0}, &page, NULL));
    ck_assert_msg(strcmp(page.data, read_file(source_path("docs/columns.md"))) == 0,
                  "run: build/haystat help columns --format markdown > docs/columns.md");
    hst_buffer_free(&page);
}
