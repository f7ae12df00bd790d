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
