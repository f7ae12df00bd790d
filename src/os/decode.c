#include "os/decode.h"

#include <iconv.h>
#include <string.h>

const char *hst_marked_encoding(hst_bytes start, size_t *mark) {
    /* UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
    } marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xEF\xBB\xBF", 3, "UTF-8"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    for (size_t i = 0; i < HST_LENGTH(marks); i++) {
        if (start.size >= marks[i].size && memcmp(start.data, marks[i].bytes, marks[i].size) == 0) {
            *mark = marks[i].size;
            return marks[i].encoding;
        }
    }
    *mark = 0;
    return NULL;
}

/* Mostly-ASCII text in UTF-16 has a NUL in most of its even bytes, or most of its odd ones. */
bool hst_looks_like_utf16(hst_bytes text) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < text.size; i++) {
        zeros[i % 2] += text.data[i] == '\0';
    }
    return text.size >= 4 && (zeros[0] > text.size / 4) != (zeros[1] > text.size / 4);
}

static bool convert(hst_buffer *text, const char *encoding, hst_error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return HST_FAIL_ERRNO(error, "cannot decode %s", encoding);
    }
    hst_buffer result = {0};
    size_t room = 2 * text->size; /* two bytes become at most three */
    bool ok = hst_buffer_reserve(&result, room) || HST_FAIL_MEMORY(error);
    char *from = text->data;
    char *to = result.data;
    size_t left = text->size;
    if (ok && iconv(converter, &from, &left, &to, &room) == (size_t)-1) {
        ok = HST_FAIL(error, HST_INVALID, "byte %zu is not valid %s; save the file as UTF-8",
                      text->size - left, encoding);
    }
    iconv_close(converter);
    if (ok) {
        *to = '\0';
        result.size = (size_t)(to - result.data);
    }
    hst_buffer_free(text);
    *text = result;
    return ok;
}

bool hst_decode_text(hst_buffer *text, hst_error *error) {
    size_t mark = 0;
    const char *const encoding = hst_marked_encoding(hst_buffer_bytes(text), &mark);
    if (encoding == NULL && hst_looks_like_utf16(hst_buffer_bytes(text))) {
        return HST_FAIL(error, HST_INVALID,
                        "this looks like UTF-16 without a byte-order mark; save it as UTF-8");
    }
    if (encoding != NULL && strcmp(encoding, "UTF-8") != 0) {
        if (!convert(text, encoding, error)) {
            return false;
        }
        hst_marked_encoding(hst_buffer_bytes(text), &mark);
    }
    size_t size = 0;
    for (size_t i = mark; i < text->size; i++) {
        if (text->data[i] != '\r') {
            text->data[size++] = text->data[i];
        } else if (text->data[i + 1] != '\n') {
            text->data[size++] = '\n';
        }
    }
    hst_buffer_truncate(text, size);
    return true;
}
