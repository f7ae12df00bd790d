#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool hst_buffer_reserve(hst_buffer *buffer, size_t extra) {
    if (buffer->failed || extra >= SIZE_MAX / 2 - buffer->size) {
        buffer->failed = true;
        return false;
    }
    const size_t needed = buffer->size + extra + 1;
    if (buffer->data != NULL && needed <= buffer->capacity) {
        return true;
    }
    const size_t roomy = buffer->capacity + buffer->capacity / 2 + 32;
    const size_t capacity = needed > roomy ? needed : roomy;
    char *const data = realloc(buffer->data, capacity);
    if (data == NULL) {
        buffer->failed = true;
        return false;
    }
    data[buffer->size] = '\0';
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void hst_buffer_add(hst_buffer *buffer, const void *data, size_t size) {
    if (size > 0 && hst_buffer_reserve(buffer, size)) {
        memcpy(buffer->data + buffer->size, data, size);
        buffer->size += size;
        buffer->data[buffer->size] = '\0';
    }
}

void hst_buffer_add_char(hst_buffer *buffer, char c) {
    hst_buffer_add(buffer, &c, 1);
}

void hst_buffer_add_string(hst_buffer *buffer, const char *string) {
    hst_buffer_add(buffer, string, strlen(string));
}

void hst_buffer_printf(hst_buffer *buffer, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (size < 0) {
        buffer->failed = true;
        return;
    }
    hst_buffer_add(buffer, text, (size_t)size);
    free(text);
}

void hst_buffer_truncate(hst_buffer *buffer, size_t size) {
    if (size < buffer->size) {
        buffer->size = size;
        buffer->data[size] = '\0';
    }
}

const char *hst_buffer_string(const hst_buffer *buffer) {
    return buffer->data != NULL ? buffer->data : "";
}

hst_bytes hst_buffer_bytes(const hst_buffer *buffer) {
    return (hst_bytes){(const uint8_t *)hst_buffer_string(buffer), buffer->size};
}

bool hst_buffer_ok(const hst_buffer *buffer, hst_error *error) {
    return !buffer->failed || HST_FAIL_MEMORY(error);
}

void hst_buffer_free(hst_buffer *buffer) {
    free(buffer->data);
    *buffer = (hst_buffer){0};
}

hst_bytes hst_bytes_of(const char *string) {
    return (hst_bytes){(const uint8_t *)string, strlen(string)};
}

void *hst_grow(void *items, size_t *capacity, size_t count, size_t item_size) {
    if (count < *capacity) {
        return items;
    }
    const size_t larger = count < 4 ? 8 : 2 * count;
    void *const grown = reallocarray(items, larger, item_size);
    if (grown != NULL) {
        *capacity = larger;
    }
    return grown;
}
