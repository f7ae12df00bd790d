/* The lines of a sequence file, which end at LF, CR or both. */
#ifndef HST_GENERATORS_CORPUS_LINES_H
#define HST_GENERATORS_CORPUS_LINES_H

#include "os/decode.h"

#include <string.h>

static inline bool hst_is_space(uint8_t c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static inline bool hst_starts_comment(uint8_t c) {
    return c == ';' || c == '#';
}

static inline hst_bytes hst_after(hst_bytes bytes, size_t count) {
    return (hst_bytes){bytes.data + count, bytes.size - count};
}

/* Without a byte-order mark. */
static inline hst_bytes hst_after_mark(hst_bytes bytes) {
    size_t mark = 0;
    hst_marked_encoding(bytes, &mark);
    return hst_after(bytes, mark);
}

static inline hst_bytes hst_after_space(hst_bytes bytes) {
    while (bytes.size > 0 && hst_is_space(bytes.data[0])) {
        bytes = hst_after(bytes, 1);
    }
    return bytes;
}

/* It looks a stretch at a time, or a file without LF would be scanned to its end for each line. */
static inline size_t hst_line_length(hst_bytes bytes) {
    enum { STRETCH = 1024 };
    for (size_t done = 0; done < bytes.size; done += STRETCH) {
        const uint8_t *const from = bytes.data + done;
        const size_t size = bytes.size - done < STRETCH ? bytes.size - done : STRETCH;
        const uint8_t *const feed = memchr(from, '\n', size);
        const uint8_t *const carriage =
            memchr(from, '\r', feed != NULL ? (size_t)(feed - from) : size);
        if (carriage != NULL || feed != NULL) {
            return (size_t)((carriage != NULL ? carriage : feed) - bytes.data);
        }
    }
    return bytes.size;
}

#endif
