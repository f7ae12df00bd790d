#include "bench/verify/case.h"

#include "base/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { SHORTEST_RUN = 10, LONGEST_ABBREVIATION = 32, HEXADECIMAL = 16 };

bool hst_answer_add(void *answer, size_t offset, size_t index) {
    hst_answer *const self = answer;
    self->first = self->count++ == 0 ? offset : self->first;
    self->signature = (self->signature ^ (offset + index + 1)) * UINT64_C(0x100000001B3);
    return self->count <= HST_LONGEST_CASE_TEXT;
}

void hst_case_solve(hst_case *self) {
    const hst_bytes pattern = self->pattern;
    self->answer = HST_NO_MATCHES;
    for (size_t i = 0; i + pattern.size <= self->text.size; i++) {
        size_t j = 0;
        while (j < pattern.size && self->text.data[i + j] == pattern.data[j]) {
            j++;
        }
        if (j == pattern.size) {
            hst_answer_add(&self->answer, i, 0);
        }
    }
}

const char *hst_reach_name(hst_reach reach) {
    static const char *const names[HST_REACHES] = {"ordinary", "edge", "tiny"};
    return names[reach];
}

static bool lacks(hst_bytes pattern, int symbol) {
    return memchr(pattern.data, symbol, pattern.size) == NULL;
}

hst_reach hst_case_reach(const hst_case *self) {
    const size_t n = self->text.size;
    if (n < hst_long_text(self->pattern.size)) {
        return HST_TINY;
    }
    bool inside = self->place >= HST_IN_THE_OPEN;
    for (size_t i = 0; inside && i < hst_margin(self->pattern.size); i++) {
        inside = lacks(self->pattern, self->text.data[i]) &&
                 lacks(self->pattern, self->text.data[n - 1 - i]);
    }
    return inside ? HST_ORDINARY : HST_EDGE;
}

int hst_filler_for(hst_bytes pattern) {
    for (int step = 0; step <= UINT8_MAX; step++) {
        const uint8_t symbol = (uint8_t)('.' + step);
        if (lacks(pattern, symbol)) {
            return symbol;
        }
    }
    return -1;
}

/* The length of the run at `at`, where it is worth writing as one; else 1. */
static size_t run_at(hst_bytes bytes, size_t at) {
    size_t length = 1;
    while (at + length < bytes.size && bytes.data[at + length] == bytes.data[at]) {
        length++;
    }
    return length >= SHORTEST_RUN ? length : 1;
}

static void write_bytes(hst_bytes bytes, hst_buffer *out) {
    for (size_t at = 0, run = 0; at < bytes.size; at += run) {
        run = run_at(bytes, at);
        hst_buffer_printf(out, "%02x", bytes.data[at]);
        if (run > 1) {
            hst_buffer_printf(out, "x%zu.", run);
        }
    }
}

void hst_case_write(const hst_case *self, hst_buffer *out) {
    write_bytes(self->pattern, out);
    hst_buffer_add_char(out, ':');
    write_bytes(self->text, out);
    hst_buffer_printf(out, ":%u", self->place);
    if (self->litter != 0) {
        hst_buffer_printf(out, ":%u", self->litter);
    }
}

void hst_abbreviate(hst_bytes text, hst_buffer *out) {
    size_t width = 0;
    size_t at = 0;
    for (size_t run = 0; at < text.size && width < LONGEST_ABBREVIATION; at += run) {
        run = run_at(text, at);
        hst_buffer_add(out, text.data + at, 1);
        width += isprint(text.data[at]) ? 1 : strlen("\\xff");
        if (run > 1) {
            hst_buffer_printf(out, "{%zu}", run);
            width += strlen("{100}");
        }
    }
    if (at < text.size) {
        hst_buffer_printf(out, " and %zu more", text.size - at);
    }
}

static bool read_bytes(const char *words, size_t limit, hst_bytes *bytes, hst_arena *arena) {
    uint8_t *const room = hst_arena_alloc(arena, limit, 1);
    size_t size = 0;
    while (room != NULL && words != NULL && isxdigit((uint8_t)words[0]) &&
           isxdigit((uint8_t)words[1])) {
        const long byte = strtol((const char[]){words[0], words[1], '\0'}, NULL, HEXADECIMAL);
        unsigned long run = 1;
        words += 2;
        if (*words == 'x') {
            char *end = NULL;
            run = strtoul(words + 1, &end, 10);
            words = *end == '.' ? end + 1 : NULL;
        }
        if (run > limit - size) {
            return false;
        }
        memset(room + size, (int)byte, run);
        size += run;
    }
    *bytes = (hst_bytes){room, size};
    return room != NULL && words != NULL && *words == '\0';
}

static bool read_number(const char *word, unsigned bound, uint8_t *number) {
    uint64_t value = 0;
    const bool ok = word != NULL && hst_parse_count(word, &value, NULL) && value < bound;
    *number = (uint8_t)value;
    return ok;
}

bool hst_case_read(const char *words, hst_case *self, hst_arena *arena, hst_error *error) {
    char *rest = hst_arena_printf(arena, "%s", words);
    *self = (hst_case){0};
    if (!read_bytes(strsep(&rest, ":"), HST_LONGEST_CASE_PATTERN, &self->pattern, arena) ||
        !read_bytes(strsep(&rest, ":"), HST_LONGEST_CASE_TEXT, &self->text, arena) ||
        !read_number(strsep(&rest, ":"), HST_PLACES, &self->place) ||
        (rest != NULL && !read_number(rest, UINT8_MAX + 1, &self->litter))) {
        return HST_FAIL(error, HST_INVALID, "write PATTERN:TEXT:PLACE, as a failure prints it");
    }
    hst_case_solve(self);
    return true;
}
