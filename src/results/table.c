#include "results/table_cell.h"

#include "base/arena.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_DIGITS = 6, POOL_BLOCK = 1 << 14 };

typedef struct table_column {
    const char *name;
    int digits;
    hst_cell *cells; /* grown as they are filled; those past `filled` are empty */
    size_t filled;
    size_t capacity;
} table_column;

struct hst_table {
    table_column *columns;
    size_t column_count;
    size_t column_capacity;
    size_t rows;
    hst_arena texts; /* in blocks, so that a text never moves */
    uint8_t *pool;
    size_t pool_left;
    hst_error failure;
};

static const hst_cell empty_cell = {{(const uint8_t *)"", 0}, 0, HST_CELL_EMPTY, false};

static const uint8_t *keep_text(hst_table *table, hst_bytes text) {
    if (text.size >= table->pool_left) {
        const size_t size = text.size + POOL_BLOCK;
        table->pool = hst_arena_alloc(&table->texts, size, 1);
        table->pool_left = table->pool != NULL ? size : 0;
    }
    uint8_t *const copy = table->pool;
    if (copy == NULL) {
        hst_error_memory(&table->failure);
        return NULL;
    }
    if (text.size > 0) {
        memcpy(copy, text.data, text.size);
    }
    table->pool += text.size + 1;
    table->pool_left -= text.size + 1;
    return copy;
}

static void add_column(hst_table *table, hst_bytes name) {
    const uint8_t *const copy = keep_text(table, name);
    table_column *const columns =
        hst_grow(table->columns, &table->column_capacity, table->column_count, sizeof *columns);
    table->columns = columns != NULL ? columns : table->columns;
    if (copy == NULL || columns == NULL) {
        hst_error_memory(&table->failure);
        return;
    }
    columns[table->column_count++] =
        (table_column){.name = (const char *)copy, .digits = DEFAULT_DIGITS};
}

/* Takes the next name from a list with commas. */
static hst_bytes next_name(const char **list) {
    const hst_bytes name = {(const uint8_t *)*list, strcspn(*list, ",")};
    *list += name.size + ((*list)[name.size] == ',');
    return name;
}

hst_table *hst_table_new(const char *columns) {
    hst_table *const table = calloc(1, sizeof *table);
    while (table != NULL && *columns != '\0') {
        add_column(table, next_name(&columns));
    }
    return table;
}

void hst_table_free(void *table) {
    hst_table *const self = table;
    if (self == NULL) {
        return;
    }
    for (size_t i = 0; i < self->column_count; i++) {
        free(self->columns[i].cells);
    }
    free(self->columns);
    hst_arena_free(&self->texts);
    free(self);
}

bool hst_table_ok(const hst_table *table, hst_error *error) {
    if (table == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    return table->failure.status == HST_OK ||
           HST_FAIL(error, table->failure.status, "%s", table->failure.message);
}

void hst_table_add_column(hst_table *table, const char *name) {
    if (table != NULL) {
        add_column(table, hst_bytes_of(name));
    }
}

void hst_table_add_row(hst_table *table) {
    if (table != NULL) {
        table->rows++;
    }
}

size_t hst_table_rows(const hst_table *table) {
    return table != NULL ? table->rows : 0;
}

size_t hst_table_columns(const hst_table *table) {
    return table != NULL ? table->column_count : 0;
}

const char *hst_table_column_name(const hst_table *table, size_t index) {
    return table->columns[index].name;
}

int hst_table_digits(const hst_table *table, size_t column) {
    return table->columns[column].digits;
}

/* The number of columns where there is no such column. */
static size_t find(const hst_table *table, hst_bytes name) {
    const char *const wanted = (const char *)name.data;
    size_t i = 0;
    for (; i < hst_table_columns(table); i++) {
        const char *const candidate = table->columns[i].name;
        if ((name.size == 0 || candidate[0] == wanted[0]) &&
            strncmp(candidate, wanted, name.size) == 0 && candidate[name.size] == '\0') {
            break;
        }
    }
    return i;
}

bool hst_table_has(const hst_table *table, const char *column) {
    return find(table, hst_bytes_of(column)) < hst_table_columns(table);
}

static size_t find_to_change(hst_table *table, const char *column) {
    const size_t index = find(table, hst_bytes_of(column));
    if (table != NULL && index == table->column_count && table->failure.status == HST_OK) {
        hst_error_set(&table->failure, HST_INVALID, "internal error: no column '%s'", column);
    }
    return index;
}

const hst_cell *hst_table_cell(const hst_table *table, size_t row, size_t column) {
    return column < hst_table_columns(table) && row < table->columns[column].filled
               ? &table->columns[column].cells[row]
               : &empty_cell;
}

static const hst_cell *named_cell(const hst_table *table, size_t row, const char *column) {
    return hst_table_cell(table, row, find(table, hst_bytes_of(column)));
}

static void set_cell(hst_table *table, size_t row, size_t column, hst_cell cell) {
    if (column >= hst_table_columns(table) || row >= table->rows) {
        return;
    }
    table_column *const into = &table->columns[column];
    if (cell.text.size == 0) {
        if (row < into->filled) {
            into->cells[row] = empty_cell;
        }
        return;
    }
    cell.text.data = keep_text(table, cell.text);
    while (cell.text.data != NULL && into->filled <= row) {
        hst_cell *const cells = hst_grow(into->cells, &into->capacity, into->filled, sizeof *cells);
        if (cells == NULL) {
            hst_error_memory(&table->failure);
            return;
        }
        into->cells = cells;
        cells[into->filled++] = empty_cell;
    }
    if (cell.text.data != NULL) {
        into->cells[row] = cell;
    }
}

void hst_table_put(hst_table *table, size_t column, hst_cell cell) {
    set_cell(table, hst_table_rows(table) - 1, column, cell);
}

void hst_table_put_bytes(hst_table *table, const char *column, hst_bytes bytes) {
    hst_table_put(table, find_to_change(table, column), (hst_cell){bytes, 0, HST_CELL_TEXT, false});
}

void hst_table_put_text(hst_table *table, const char *column, const char *text) {
    hst_table_put_bytes(table, column, hst_bytes_of(text != NULL ? text : ""));
}

void hst_table_put_count(hst_table *table, const char *column, uint64_t count) {
    char digits[HST_U128_DIGITS];
    const hst_bytes text = hst_bytes_of(hst_u128_format(count, digits));
    hst_table_put(table, find_to_change(table, column),
                  (hst_cell){text, (double)count, HST_CELL_COUNT, false});
}

void hst_table_put_real(hst_table *table, const char *column, double real) {
    char digits[32] = "";
    real += 0.0; /* turns -0 into 0 */
    if (!isnan(real)) {
        snprintf(digits, sizeof digits, "%.15g", real);
    }
    hst_table_put(table, find_to_change(table, column),
                  (hst_cell){hst_bytes_of(digits), real, HST_CELL_REAL, false});
}

void hst_table_put_cell(hst_table *table, const char *column, const hst_table *from, size_t row,
                        const char *from_column) {
    hst_table_put(table, find_to_change(table, column), *named_cell(from, row, from_column));
}

void hst_table_mark(hst_table *table, size_t row, const char *column) {
    const size_t index = find_to_change(table, column);
    if (index < hst_table_columns(table) && row < table->columns[index].filled) {
        table->columns[index].cells[row].marked = true;
    }
}

void hst_table_set_digits(hst_table *table, const char *column, int digits) {
    const size_t index = find_to_change(table, column);
    if (index < hst_table_columns(table)) {
        table->columns[index].digits = digits;
    }
}

hst_bytes hst_table_bytes(const hst_table *table, size_t row, const char *column) {
    return named_cell(table, row, column)->text;
}

const char *hst_table_text(const hst_table *table, size_t row, const char *column) {
    return (const char *)hst_table_bytes(table, row, column).data;
}

double hst_table_real(const hst_table *table, size_t row, const char *column) {
    const hst_cell *const cell = named_cell(table, row, column);
    return cell->kind == HST_CELL_COUNT || cell->kind == HST_CELL_REAL ? cell->real : (double)NAN;
}

hst_table *hst_table_view(const hst_table *table, const char *columns) {
    hst_table *const view = table != NULL ? hst_table_new("") : NULL;
    if (view == NULL) {
        return NULL;
    }
    view->rows = table->rows;
    view->failure = table->failure;
    while (*columns != '\0') {
        const hst_bytes item = next_name(&columns);
        const uint8_t *const sign = memchr(item.data, '=', item.size);
        const hst_bytes name = {item.data, sign != NULL ? (size_t)(sign - item.data) : item.size};
        const size_t from = find(table, name);
        if (from == table->column_count || table->columns[from].filled == 0) {
            continue;
        }
        const size_t to = view->column_count;
        add_column(view, sign != NULL ? (hst_bytes){sign + 1, item.size - name.size - 1} : name);
        for (size_t row = 0; to < view->column_count && row < table->rows; row++) {
            view->columns[to].digits = table->columns[from].digits;
            set_cell(view, row, to, *hst_table_cell(table, row, from));
        }
    }
    return view;
}
