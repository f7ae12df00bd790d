/* Filling in an hst_error. */
#ifndef HST_BASE_ERROR_H
#define HST_BASE_ERROR_H

#include "haystat.h"

#define HST_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define HST_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* `error` may be NULL, here and below. */
void hst_error_set(hst_error *error, hst_status status, const char *format, ...) HST_PRINTF(3);

/* Puts "context: " before the message. */
void hst_error_prefix(hst_error *error, const char *format, ...) HST_PRINTF(2);

/* HST_SYSTEM, with errno's description after the message. */
void hst_error_errno(hst_error *error, const char *format, ...) HST_PRINTF(2);

void hst_error_memory(hst_error *error);

/* The same as expressions that are false: `return HST_FAIL(error, HST_INVALID, "...");`. */
#define HST_FAIL(...) (hst_error_set(__VA_ARGS__), false)
#define HST_FAIL_IN(...) (hst_error_prefix(__VA_ARGS__), false)
#define HST_FAIL_ERRNO(...) (hst_error_errno(__VA_ARGS__), false)
#define HST_FAIL_MEMORY(error) (hst_error_memory(error), false)

#endif
