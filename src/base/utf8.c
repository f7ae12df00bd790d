#include "base/utf8.h"

size_t hst_utf8_length(const uint8_t *s, size_t size) {
    if (size == 0 || s[0] > 0xF4 || (s[0] >= 0x80 && s[0] < 0xC2)) {
        return 0;
    }
    if (s[0] < 0x80) {
        return 1;
    }
    const size_t length = s[0] < 0xE0 ? 2 : s[0] < 0xF0 ? 3 : 4;
    /* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
    const uint8_t low = s[0] == 0xE0 ? 0xA0 : s[0] == 0xF0 ? 0x90 : 0x80;
    const uint8_t high = s[0] == 0xED ? 0x9F : s[0] == 0xF4 ? 0x8F : 0xBF;
    if (size < length || s[1] < low || s[1] > high) {
        return 0;
    }
    for (size_t i = 2; i < length; i++) {
        if ((s[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

size_t hst_utf8_valid_prefix(const uint8_t *s, size_t size) {
    size_t at = 0;
    for (size_t length = 1; at < size && length > 0; at += length) {
        length = hst_utf8_length(s + at, size - at);
    }
    return at;
}

size_t hst_utf8_count(const uint8_t *s, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        count += (s[i] & 0xC0) != 0x80;
    }
    return count;
}

uint32_t hst_utf8_code(const uint8_t *s, size_t length) {
    uint32_t code = length == 1 ? s[0] : s[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        code = code << 6 | (s[i] & 0x3FU);
    }
    return code;
}

static size_t width_of(uint32_t code) {
    static const struct {
        uint32_t first, last;
        size_t width;
    } ranges[] = {{0x300, 0x36F, 0},   {0x1100, 0x115F, 2},   {0x200B, 0x200F, 0},
                  {0x2E80, 0xA4CF, 2}, {0xAC00, 0xD7A3, 2},   {0xF900, 0xFAFF, 2},
                  {0xFE00, 0xFE0F, 0}, {0xFE30, 0xFE6F, 2},   {0xFF00, 0xFF60, 2},
                  {0xFFE0, 0xFFE6, 2}, {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges && code >= ranges[i].first; i++) {
        if (code <= ranges[i].last) {
            return ranges[i].width;
        }
    }
    return 1;
}

size_t hst_utf8_width(const uint8_t *s, size_t size) {
    size_t width = 0;
    for (size_t at = 0; at < size;) {
        const size_t length = hst_utf8_length(s + at, size - at);
        width += length > 1 ? width_of(hst_utf8_code(s + at, length)) : 1;
        at += length > 0 ? length : 1;
    }
    return width;
}
