/* The members of a record's JSON, which is how an experiment keeps what it learnt about one cell.
 *
 * The setters accept a NULL object, and return false where that or lack of memory stops them. */
#ifndef HST_RESULTS_RECORD_H
#define HST_RESULTS_RECORD_H

#include "base/arena.h"
#include "base/number.h"
#include "results/table.h"
#include "stats/tally.h"

#include <jansson.h>

/* Text is stored escaped, so any bytes will do. NaN is stored as null. */
bool hst_record_set_bytes(json_t *object, const char *key, hst_bytes bytes);
bool hst_record_set_text(json_t *object, const char *key, const char *text);
bool hst_record_set_real(json_t *object, const char *key, double real);
bool hst_record_set_count(json_t *object, const char *key, hst_u128 count);

/* A copy of the text: empty where it is missing, and NULL without memory. */
hst_bytes hst_record_bytes(const json_t *object, const char *key, hst_arena *arena);
const char *hst_record_string(const json_t *object, const char *key, hst_arena *arena);
double hst_record_real(const json_t *object, const char *key);    /* NaN where missing */
hst_u128 hst_record_count(const json_t *object, const char *key); /* 0 where missing */

/* Whether the member is this word. */
bool hst_record_says(const json_t *object, const char *key, const char *word);

bool hst_record_set_tally(json_t *object, const char *key, const hst_tally *tally);
hst_tally hst_record_tally(const json_t *object, const char *key);

/* A histogram is an object with a count for each index that has one. */
bool hst_record_set_histogram(json_t *object, const char *key, const uint64_t *counts, size_t size);
uint64_t *hst_record_histogram(const json_t *object, const char *key, size_t size,
                               hst_arena *arena);

/* The member object of that name, made if need be. */
json_t *hst_record_child(json_t *object, const char *key);

/* A new object at the end of an array. */
json_t *hst_record_element(json_t *array);

/* For the end of a function that builds JSON: returns it, or frees it and returns NULL. */
json_t *hst_json_unless_failed(json_t *json, bool ok);

/* Appends JSON and a line end. `flags` are Jansson's. */
void hst_json_add_line(hst_buffer *out, const json_t *json, size_t flags);

/* Writes indented JSON, atomically. */
bool hst_json_write(const char *path, const json_t *json, hst_error *error);

/* json_decref in the form that an arena can own. */
void hst_record_free(void *record);

#endif
