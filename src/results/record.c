/* What JSON's numbers cannot hold is stored as a string with a sign: "+inf", "-inf", and counts of
 * 2^63 or more. Escaped text never starts with a sign. */
#include "results/record.h"

#include "os/file.h"
#include "results/escape.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool set(json_t *object, const char *key, json_t *value) {
    return json_object_set_new(object, key, value) == 0;
}

bool hst_record_set_bytes(json_t *object, const char *key, hst_bytes bytes) {
    hst_buffer field = {0};
    hst_escape_field(&field, bytes);
    const bool ok = !field.failed && set(object, key, json_string(hst_buffer_string(&field)));
    hst_buffer_free(&field);
    return ok;
}

bool hst_record_set_text(json_t *object, const char *key, const char *text) {
    return hst_record_set_bytes(object, key, hst_bytes_of(text != NULL ? text : ""));
}

bool hst_record_set_real(json_t *object, const char *key, double real) {
    if (isinf(real)) {
        return set(object, key, json_string(real > 0 ? "+inf" : "-inf"));
    }
    return set(object, key, isnan(real) ? json_null() : json_real(real));
}

bool hst_record_set_count(json_t *object, const char *key, hst_u128 count) {
    char digits[HST_U128_DIGITS];
    return set(object, key,
               count <= INT64_MAX ? json_integer((json_int_t)count)
                                  : json_sprintf("+%s", hst_u128_format(count, digits)));
}

static bool as_count(const json_t *value, hst_u128 *count) {
    const char *const string = json_string_value(value);
    if (string != NULL) {
        return string[0] == '+' && hst_u128_parse(string + 1, count);
    }
    *count = (hst_u128)json_integer_value(value);
    return json_is_integer(value) && json_integer_value(value) >= 0;
}

static bool is_text(const json_t *value) {
    const char *const string = json_string_value(value);
    return string != NULL && string[0] != '+' && string[0] != '-';
}

static void hst_record_text(const json_t *object, const char *key, hst_buffer *out) {
    const json_t *const value = json_object_get(object, key);
    if (json_is_string(value)) {
        hst_unescape_field(out, hst_bytes_of(json_string_value(value)));
    }
}

hst_bytes hst_record_bytes(const json_t *object, const char *key, hst_arena *arena) {
    hst_buffer text = {0};
    hst_record_text(object, key, &text);
    const char *const copy = text.failed ? NULL : hst_arena_copy(arena, text.data, text.size);
    const hst_bytes bytes = {(const uint8_t *)copy, text.size};
    hst_buffer_free(&text);
    return bytes;
}

const char *hst_record_string(const json_t *object, const char *key, hst_arena *arena) {
    return (const char *)hst_record_bytes(object, key, arena).data;
}

double hst_record_real(const json_t *object, const char *key) {
    const json_t *const value = json_object_get(object, key);
    const char *const string = json_string_value(value);
    hst_u128 count = 0;
    if (json_is_number(value)) {
        return json_number_value(value);
    }
    if (string != NULL && !is_text(value) && strcmp(string + 1, "inf") == 0) {
        return string[0] == '+' ? HUGE_VAL : -HUGE_VAL;
    }
    return as_count(value, &count) ? (double)count : (double)NAN;
}

hst_u128 hst_record_count(const json_t *object, const char *key) {
    hst_u128 count = 0;
    return as_count(json_object_get(object, key), &count) ? count : 0;
}

bool hst_record_says(const json_t *object, const char *key, const char *word) {
    const char *const text = json_string_value(json_object_get(object, key));
    return text != NULL && strcmp(text, word) == 0;
}

json_t *hst_record_element(json_t *array) {
    json_t *const element = json_object();
    return json_array_append_new(array, element) == 0 ? element : NULL;
}

json_t *hst_record_child(json_t *object, const char *key) {
    if (!json_is_object(json_object_get(object, key))) {
        set(object, key, json_object());
    }
    return json_object_get(object, key);
}

bool hst_record_set_tally(json_t *object, const char *key, const hst_tally *tally) {
    json_t *const child = hst_record_child(object, key);
    return hst_record_set_count(child, "count", tally->count) &&
           hst_record_set_count(child, "sum", tally->sum) &&
           hst_record_set_count(child, "squares", tally->squares);
}

hst_tally hst_record_tally(const json_t *object, const char *key) {
    const json_t *const child = json_object_get(object, key);
    return (hst_tally){(uint64_t)hst_record_count(child, "count"), hst_record_count(child, "sum"),
                       hst_record_count(child, "squares")};
}

bool hst_record_set_histogram(json_t *object, const char *key, const uint64_t *counts,
                              size_t size) {
    json_t *const child = hst_record_child(object, key);
    char digits[HST_U128_DIGITS];
    bool ok = child != NULL;
    for (size_t i = 0; ok && i < size; i++) {
        ok = counts[i] == 0 || hst_record_set_count(child, hst_u128_format(i, digits), counts[i]);
    }
    return ok;
}

uint64_t *hst_record_histogram(const json_t *object, const char *key, size_t size,
                               hst_arena *arena) {
    uint64_t *const counts = hst_arena_alloc(arena, size, sizeof *counts);
    char digits[HST_U128_DIGITS];
    for (size_t i = 0; counts != NULL && i < size; i++) {
        counts[i] =
            (uint64_t)hst_record_count(json_object_get(object, key), hst_u128_format(i, digits));
    }
    return counts;
}

json_t *hst_json_unless_failed(json_t *json, bool ok) {
    if (!ok) {
        json_decref(json);
    }
    return ok ? json : NULL;
}

static int add_json(const char *text, size_t size, void *buffer) {
    hst_buffer_add(buffer, text, size);
    return 0;
}

void hst_json_add_line(hst_buffer *out, const json_t *json, size_t flags) {
    if (json_dump_callback(json, add_json, out, flags) != 0) {
        out->failed = true;
    }
    hst_buffer_add_char(out, '\n');
}

bool hst_json_write(const char *path, const json_t *json, hst_error *error) {
    hst_buffer text = {0};
    hst_json_add_line(&text, json, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    const bool ok = hst_file_write(path, &text, error);
    hst_buffer_free(&text);
    return ok;
}

void hst_record_free(void *record) {
    json_decref(record);
}
