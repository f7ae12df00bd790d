#include "bench/experiments/listener.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void hst_tell(const hst_listener *listener, const char *format, ...) {
    if (listener == NULL || listener->note == NULL) {
        return;
    }
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const bool formatted = vasprintf(&text, format, arguments) >= 0;
    va_end(arguments);
    listener->note(formatted ? text : "out of memory");
    if (formatted) {
        free(text);
    }
}

void hst_tell_start(const hst_listener *listener, double seconds) {
    if (listener != NULL && listener->start != NULL) {
        listener->start(seconds);
    }
}

const hst_progress *hst_tell_step(const hst_listener *listener, const char *name, double seconds) {
    return listener != NULL && listener->step != NULL ? listener->step(name, seconds) : NULL;
}
