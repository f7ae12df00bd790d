/* Check tests that register themselves. Each folder of tests is one program and each file one
 * suite: CK_RUN_SUITE=test_number or CK_RUN_CASE=name picks some. Each test runs in a process and
 * an empty working folder of its own. */
#ifndef HST_TESTS_SUPPORT_TEST_H
#define HST_TESTS_SUPPORT_TEST_H

#include "results/table.h"

#include <check.h>
#include <math.h>

void test_register(const char *file, const TTest *test, size_t loops, const char *tags);

#define TAGGED_TEST(name, loops, tags)                                                             \
    static void name##_body(size_t row);                                                           \
    START_TEST(name) {                                                                             \
        name##_body((size_t)_i);                                                                   \
    }                                                                                              \
    END_TEST                                                                                       \
    __attribute__((constructor)) static void name##_register(void) {                               \
        test_register(__FILE__, name, loops, tags);                                                \
    }                                                                                              \
    static void name##_body(__attribute__((unused)) size_t row)

/* A test that runs `loops` times, with `row` counting from 0. */
#define TEST_EACH(name, loops) TAGGED_TEST(name, loops, NULL)
#define TEST(name) TEST_EACH(name, 1)

/* One of several seconds, which ./test.sh leaves out unless it is given --slow. */
#define SLOW_TEST(name) TAGGED_TEST(name, 1, "slow")

/* As ck_assert_msg, but free when it holds: Check writes to a file for each assertion that passes,
 * which is too slow for a long loop. */
#define REQUIRE(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))

#define assert_close(actual, expected, relative)                                                   \
    test_close(actual, expected, relative, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) test_contains(text, part, __FILE__, __LINE__)

void test_close(double actual, double expected, double relative, const char *what, const char *file,
                int line);
void test_contains(const char *text, const char *part, const char *file, int line);

/* A table's cell, by the name of its column as users know it. A missing column fails the test. */
double cell_real(const hst_table *table, size_t row, const char *column);
const char *cell_text(const hst_table *table, size_t row, const char *column);

/* These and all other helpers' results are freed when the test ends. */
void *test_own(void *object, void (*release)(void *));
const char *test_format(const char *format, ...) HST_PRINTF(1);

/* The absolute path of a file in the source tree, such as "tests/data/x". */
const char *source_path(const char *name);

/* Files in the working folder; missing folders are made. */
void write_bytes(const char *path, const void *data, size_t size);
void write_file(const char *path, const char *text);
const char *read_file(const char *path);
bool file_exists(const char *path);

#endif
