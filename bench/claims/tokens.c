#include "bench/claims/tokens.h"

#include "base/buffer.h"
#include "base/utf8.h"

#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* With the spellings that come of pasting a formula from a paper. A sign stands before any shorter
 * one that it starts with. */
static const struct {
    const char *spelling;
    hst_token_kind kind;
} signs[] = {
    {"+", HST_TOKEN_PLUS},          {"-", HST_TOKEN_MINUS},        {"\u2212", HST_TOKEN_MINUS},
    {"\u2013", HST_TOKEN_MINUS},    {"**", HST_TOKEN_POWER},       {"^", HST_TOKEN_POWER},
    {"*", HST_TOKEN_TIMES},         {"\u00D7", HST_TOKEN_TIMES},   {"\u00B7", HST_TOKEN_TIMES},
    {"\u22C5", HST_TOKEN_TIMES},    {"/", HST_TOKEN_OVER},         {"\u00F7", HST_TOKEN_OVER},
    {"(", HST_TOKEN_OPEN},          {"[", HST_TOKEN_OPEN},         {"{", HST_TOKEN_OPEN},
    {")", HST_TOKEN_CLOSE},         {"]", HST_TOKEN_CLOSE},        {"}", HST_TOKEN_CLOSE},
    {",", HST_TOKEN_COMMA},         {"==", HST_TOKEN_EQUAL},       {"=", HST_TOKEN_EQUAL},
    {"<=", HST_TOKEN_AT_MOST},      {"\u2264", HST_TOKEN_AT_MOST}, {">=", HST_TOKEN_AT_LEAST},
    {"\u2265", HST_TOKEN_AT_LEAST},
};

static size_t prefix_size(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
}

/* Also the no-break and the thin space. */
static const char *skip_space(const char *text) {
    size_t size = 0;
    do {
        text += size;
        size = strspn(text, " \t\r\n") + prefix_size(text, "\u00A0") + prefix_size(text, "\u2009");
    } while (size > 0);
    return text;
}

/* Digits, with underscores between them. */
static size_t digits_size(const char *text) {
    size_t size = strspn(text, DIGITS);
    while (size > 0 && text[size] == '_' && strspn(text + size + 1, DIGITS) > 0) {
        size += 1 + strspn(text + size + 1, DIGITS);
    }
    return size;
}

/* As in 12, 1_000, 0.5, .5 and 1e-3; 0 where no number starts. */
static size_t number_size(const char *text) {
    size_t size = digits_size(text);
    if (text[size] == '.' && size + digits_size(text + size + 1) > 0) {
        size += 1 + digits_size(text + size + 1);
    }
    if (size > 0 && (text[size] == 'e' || text[size] == 'E')) {
        const size_t marks = text[size + 1] == '-' || text[size + 1] == '+' ? 2 : 1;
        const size_t exponent = strspn(text + size + marks, DIGITS);
        size += exponent > 0 ? marks + exponent : 0;
    }
    return size;
}

/* 0 for a byte that starts no character. */
static size_t character_size(const char *text) {
    return hst_utf8_length((const uint8_t *)text, strnlen(text, 4));
}

hst_token hst_token_at(const char *text) {
    const char *const start = skip_space(text);
    if (*start == '\0') {
        return (hst_token){.kind = HST_TOKEN_END, .start = start};
    }
    if (number_size(start) > 0) {
        return (hst_token){.kind = HST_TOKEN_NUMBER, .start = start, .size = number_size(start)};
    }
    if (strspn(start, LETTERS) > 0) {
        return (hst_token){
            .kind = HST_TOKEN_NAME, .start = start, .size = strspn(start, LETTERS DIGITS "_")};
    }
    for (size_t i = 0; i < HST_LENGTH(signs); i++) {
        const size_t size = prefix_size(start, signs[i].spelling);
        if (size > 0) {
            return (hst_token){.kind = signs[i].kind, .start = start, .size = size};
        }
    }
    const size_t size = character_size(start);
    return (hst_token){.kind = HST_TOKEN_STRAY, .start = start, .size = size > 0 ? size : 1};
}

/* Adds one character in a form that takes one column and cannot steer a terminal. Returns the next.
 */
static const char *show_character(const char *text, hst_buffer *out) {
    const size_t size = character_size(text);
    const char *const after_space = skip_space(text);
    const hst_token_kind kind = hst_token_at(text).kind;
    if (after_space > text) {
        hst_buffer_add_char(out, ' ');
    } else if (kind != HST_TOKEN_STRAY || (size == 1 && *text >= ' ' && *text <= '~')) {
        hst_buffer_add(out, text, size);
    } else {
        hst_buffer_add_char(out, '?');
    }
    return text + (size > 0 ? size : 1);
}

void hst_point_at(const char *text, const char *place, hst_error *error) {
    enum { BYTES_BEFORE = 60, MOST_COLUMNS = 88 };
    if (error == NULL) {
        return;
    }
    const char *at = text;
    while (place - at > BYTES_BEFORE) {
        at += character_size(at) > 0 ? character_size(at) : 1;
    }
    hst_buffer line = {0};
    hst_buffer_add_string(&line, at > text ? "..." : "");
    int columns = (int)line.size;
    for (; at < place; columns++) {
        at = show_character(at, &line);
    }
    const int caret = columns;
    for (; *at != '\0' && columns < MOST_COLUMNS; columns++) {
        at = show_character(at, &line);
    }
    const hst_error cause = *error;
    hst_error_set(error, cause.status, "%.500s\n    %s%s\n    %*s^", cause.message,
                  hst_buffer_string(&line), *at != '\0' ? "..." : "", caret, "");
    hst_buffer_free(&line);
}
