#include "tests/support/test.h"

#include "os/file.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_TESTS = 2048, SECONDS_A_TEST = 180 };

static struct {
    const char *file;
    const TTest *test;
    size_t loops;
    const char *tags;
} tests[MOST_TESTS];
static size_t test_count;

static hst_arena lifetime;  /* of the program */
static hst_arena owned;     /* of one test */
static const char *scratch; /* holds each test's working folder */

void test_register(const char *file, const TTest *test, size_t loops, const char *tags) {
    if (test_count == MOST_TESTS) {
        abort();
    }
    tests[test_count].file = file;
    tests[test_count].test = test;
    tests[test_count].tags = tags;
    tests[test_count++].loops = loops;
}

void test_close(double actual, double expected, double relative, const char *what, const char *file,
                int line) {
    REQUIRE(actual == expected || fabs(actual - expected) <= relative * fabs(expected),
            "%s:%d: %s is %.17g, not within %g of %.17g", file, line, what, actual, relative,
            expected);
}

void test_contains(const char *text, const char *part, const char *file, int line) {
    REQUIRE(strstr(text, part) != NULL, "%s:%d: \"%.200s\" is not in:\n%.3000s", file, line, part,
            text);
}

void *test_own(void *object, void (*release)(void *)) {
    ck_assert_ptr_nonnull(object);
    return hst_arena_own(&owned, object, release);
}

const char *test_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return test_own(size >= 0 ? text : NULL, free);
}

const char *source_path(const char *name) {
    return test_format("%s/%s", TEST_SOURCE_ROOT, name);
}

void write_bytes(const char *path, const void *data, size_t size) {
    const char *const folder = test_format("%.*s.", (int)(hst_path_name(path) - path), path);
    ck_assert(hst_folder_make(folder, NULL));
    FILE *const file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert(size == 0 || fwrite(data, size, 1, file) == 1);
    ck_assert_int_eq(fclose(file), 0);
}

void write_file(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

const char *read_file(const char *path) {
    hst_buffer contents = {0};
    hst_error error;
    REQUIRE(hst_file_read(path, SIZE_MAX - 1, &contents, &error), "%s", error.message);
    return contents.data != NULL ? test_own(contents.data, free) : "";
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

static void enter_test(void) {
    char *const folder = hst_arena_printf(&owned, "%s/XXXXXX", scratch);
    ck_assert(folder != NULL && mkdtemp(folder) != NULL && chdir(folder) == 0);
}

static void leave_test(void) {
    hst_arena_free(&owned);
}

static Suite *suite_for(const char *file) {
    const char *const name = hst_path_name(file);
    return suite_create(hst_arena_copy(&lifetime, name, strcspn(name, ".")));
}

int main(void) {
    hst_error error;
    scratch = hst_folder_temporary(&lifetime, &error);
    if (scratch == NULL) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    /* The tests share a cache of plug-ins, and it is not the user's. */
    setenv("HAYSTAT_CACHE", scratch, 1);
    SRunner *const runner = srunner_create(NULL);
    Suite *suite = NULL;
    for (size_t i = 0; i < test_count; i++) {
        if (i == 0 || strcmp(tests[i].file, tests[i - 1].file) != 0) {
            suite = suite_for(tests[i].file);
            srunner_add_suite(runner, suite);
        }
        TCase *const test = tcase_create(tests[i].test->name);
        tcase_set_timeout(test, SECONDS_A_TEST);
        tcase_set_tags(test, tests[i].tags);
        tcase_add_checked_fixture(test, enter_test, leave_test);
        tcase_add_loop_test(test, tests[i].test, 0, (int)tests[i].loops);
        suite_add_tcase(suite, test);
    }
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    hst_arena_free(&lifetime);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

static const hst_column *column_named(const hst_table *table, const char *name) {
    const hst_column *const column = hst_table_find(table, name);
    REQUIRE(column != NULL, "there is no column '%s'", name);
    return column;
}

double cell_real(const hst_table *table, size_t row, const char *column) {
    return hst_table_real(table, row, column_named(table, column));
}

const char *cell_text(const hst_table *table, size_t row, const char *column) {
    return hst_table_text(table, row, column_named(table, column));
}
