/* A table in CSV and JSON, and the choice among all the formats. */
#include "os/file.h"
#include "results/escape.h"
#include "results/table_show.h"

#include <csv.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_csv_text(hst_buffer *out, hst_bytes text) {
    hst_buffer field = {0};
    hst_escape_field(&field, text);
    const char *const plain = hst_buffer_string(&field);
    if (field.size > 0 &&
        (strpbrk(plain, ",;\"") != NULL || plain[0] == ' ' || plain[field.size - 1] == ' ')) {
        const size_t room = 2 * field.size + 2;
        if (hst_buffer_reserve(out, room)) {
            out->size += csv_write(out->data + out->size, room, plain, field.size);
            out->data[out->size] = '\0';
        }
    } else {
        hst_buffer_add_string(out, plain);
    }
    out->failed = out->failed || field.failed;
    hst_buffer_free(&field);
}

static void write_csv(const hst_table *table, hst_buffer *out) {
    const size_t columns = hst_table_columns(table);
    for (size_t column = 0; column < columns; column++) {
        add_csv_text(out, hst_bytes_of(hst_table_column(table, column)->name));
        hst_buffer_add_char(out, column + 1 < columns ? ',' : '\n');
    }
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        for (size_t column = 0; column < columns; column++) {
            const hst_cell *const cell = hst_table_cell(table, row, column);
            if (cell->kind == HST_CELL_TEXT) {
                add_csv_text(out, cell->text);
            } else if (hst_is_number(cell)) {
                hst_buffer_add(out, cell->text.data, cell->text.size);
            }
            hst_buffer_add_char(out, column + 1 < columns ? ',' : '\n');
        }
    }
}

/* JSON has no infinity, so that goes as text. */
static json_t *json_of(const hst_cell *cell) {
    if (cell->kind == HST_CELL_EMPTY || cell->kind == HST_CELL_GAP) {
        return json_null();
    }
    if (cell->kind == HST_CELL_COUNT && cell->real < 0x1p63) {
        return json_integer(strtoll((const char *)cell->text.data, NULL, 10));
    }
    if (hst_is_number(cell)) {
        return isfinite(cell->real) ? json_real(cell->real)
                                    : json_string((const char *)cell->text.data);
    }
    hst_buffer field = {0};
    hst_escape_field(&field, cell->text);
    json_t *const string = field.failed ? NULL : json_string(hst_buffer_string(&field));
    hst_buffer_free(&field);
    return string;
}

static void write_json(const hst_table *table, hst_buffer *out) {
    hst_buffer_add_char(out, '[');
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        json_t *const object = json_object();
        for (size_t column = 0; column < hst_table_columns(table); column++) {
            if (json_object_set_new(object, hst_table_column(table, column)->name,
                                    json_of(hst_table_cell(table, row, column))) != 0) {
                out->failed = true;
            }
        }
        char *const line = json_dumps(object, JSON_REAL_PRECISION(15));
        out->failed = out->failed || line == NULL;
        hst_buffer_printf(out, "%s\n  %s", row > 0 ? "," : "", line != NULL ? line : "");
        free(line);
        json_decref(object);
    }
    hst_buffer_add_string(out, "\n]\n");
}

static void write_all(const hst_table *table, hst_format format, hst_terminal terminal,
                      hst_buffer *out) {
    static void (*const writers[])(const hst_table *,
                                   hst_buffer *) = {[HST_FORMAT_CSV] = write_csv,
                                                    [HST_FORMAT_JSON] = write_json,
                                                    [HST_FORMAT_MARKDOWN] = hst_write_markdown,
                                                    [HST_FORMAT_LATEX] = hst_write_latex,
                                                    [HST_FORMAT_HTML] = hst_write_html};
    if (format == HST_FORMAT_TABLE) {
        hst_write_terminal(table, terminal, out);
    } else {
        writers[format](table, out);
    }
}

bool hst_table_write_for(const hst_table *table, hst_format format, hst_terminal terminal,
                         hst_buffer *out, hst_error *error) {
    const bool shortened = hst_table_layout(table) != NULL && !hst_is_for_programs(format);
    hst_table *const brief = shortened ? hst_table_brief(table) : NULL;
    const hst_table *const shown = shortened ? brief : table;
    const bool ok = hst_table_ok(shown, error);
    if (ok) {
        write_all(shown, format, terminal, out);
    }
    hst_table_free(brief);
    return ok && hst_buffer_ok(out, error);
}

bool hst_table_write(const hst_table *table, hst_format format, hst_buffer *out, hst_error *error) {
    return hst_table_write_for(table, format, (hst_terminal){.width = HST_TERMINAL_WIDTH}, out,
                               error);
}

bool hst_table_save(const hst_table *table, hst_format format, const char *path, hst_error *error) {
    hst_buffer text = {0};
    const bool ok =
        hst_table_write(table, format, &text, error) && hst_file_write(path, &text, error);
    hst_buffer_free(&text);
    return ok;
}
