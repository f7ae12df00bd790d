#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The message becomes the formatted text, then ": " and `tail` if there is one. */
__attribute__((format(printf, 3, 0))) static void compose(hst_error *error, const char *tail,
                                                          const char *format, va_list arguments) {
    char message[sizeof error->message] = "";
    vsnprintf(message, sizeof message, format, arguments);
    if (tail != NULL) {
        strncat(message, ": ", sizeof message - 1 - strlen(message));
        strncat(message, tail, sizeof message - 1 - strlen(message));
    }
    memcpy(error->message, message, sizeof message);
}

void hst_error_set(hst_error *error, hst_status status, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    compose(error, NULL, format, arguments);
    va_end(arguments);
    error->status = status;
}

void hst_error_prefix(hst_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    compose(error, error->message, format, arguments);
    va_end(arguments);
}

void hst_error_errno(hst_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    const int number = errno;
    char cause[128] = "";
    va_list arguments;
    va_start(arguments, format);
    compose(error, strerror_r(number, cause, sizeof cause), format, arguments);
    va_end(arguments);
    error->status = number == ENOMEM ? HST_NO_MEMORY : HST_SYSTEM;
}

void hst_error_memory(hst_error *error) {
    hst_error_set(error, HST_NO_MEMORY, "out of memory: try a smaller text, pattern or study");
}
