/* A growing string of bytes. It starts as {0}. A failed allocation is remembered, so that a writer
 * appends freely and asks hst_buffer_ok once. */
#ifndef HST_BASE_BUFFER_H
#define HST_BASE_BUFFER_H

#include "base/error.h"

typedef struct hst_buffer {
    char *data; /* NUL-terminated, or NULL while nothing has been added */
    size_t size;
    size_t capacity;
    bool failed;
} hst_buffer;

/* Makes room for `extra` more bytes and a NUL. */
bool hst_buffer_reserve(hst_buffer *buffer, size_t extra);
void hst_buffer_add(hst_buffer *buffer, const void *data, size_t size);
void hst_buffer_add_char(hst_buffer *buffer, char c);
void hst_buffer_add_string(hst_buffer *buffer, const char *string);
void hst_buffer_printf(hst_buffer *buffer, const char *format, ...) HST_PRINTF(2);
void hst_buffer_truncate(hst_buffer *buffer, size_t size);

/* The contents; never NULL. */
const char *hst_buffer_string(const hst_buffer *buffer);
hst_bytes hst_buffer_bytes(const hst_buffer *buffer);

bool hst_buffer_ok(const hst_buffer *buffer, hst_error *error);

/* Frees the contents and leaves an empty buffer. */
void hst_buffer_free(hst_buffer *buffer);

/* A C string without its NUL. */
hst_bytes hst_bytes_of(const char *string);

/* Makes room in a malloc'ed array for item number `count`, doubling its capacity when it is full.
 * Returns the array, or NULL with the old one left as it was. */
void *hst_grow(void *items, size_t *capacity, size_t count, size_t item_size);

#endif
