#include "results/row_index.h"

#include <stdlib.h>
#include <string.h>

typedef struct hst_keyed_row {
    const char *key;
    size_t row;
} keyed_row;

static int by_key(const void *a, const void *b) {
    return strcmp(((const keyed_row *)a)->key, ((const keyed_row *)b)->key);
}

bool hst_row_index_new(const hst_table *table, hst_columns keys, hst_row_index *index,
                       hst_arena *arena, hst_error *error) {
    const size_t count = hst_table_rows(table);
    *index = (hst_row_index){
        .keys = keys, .sorted = hst_arena_alloc(arena, count, sizeof(keyed_row)), .count = count};
    hst_buffer key = {0};
    bool ok = index->sorted != NULL;
    for (size_t row = 0; ok && row < count; row++) {
        hst_buffer_truncate(&key, 0);
        hst_row_key(&key, table, row, keys);
        index->sorted[row] =
            (keyed_row){.key = hst_arena_copy(arena, key.data, key.size), .row = row};
        ok = index->sorted[row].key != NULL && !key.failed;
    }
    hst_buffer_free(&key);
    if (!ok) {
        return HST_FAIL_MEMORY(error);
    }
    qsort(index->sorted, count, sizeof(keyed_row), by_key);
    return true;
}

bool hst_row_index_find(const hst_row_index *index, const hst_table *other, size_t row,
                        size_t *found, hst_error *error) {
    hst_buffer key = {0};
    hst_row_key(&key, other, row, index->keys);
    const keyed_row *const match = bsearch(&(keyed_row){.key = hst_buffer_string(&key)},
                                           index->sorted, index->count, sizeof *match, by_key);
    *found = match != NULL ? match->row : HST_NO_ROW;
    const bool ok = hst_buffer_ok(&key, error);
    hst_buffer_free(&key);
    return ok;
}
