/* A table in each of its formats. */
#include "base/utf8.h"
#include "os/file.h"
#include "results/escape.h"
#include "results/table_cell.h"

#include <csv.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_number(const hst_cell *cell) {
    return cell->kind == HST_CELL_COUNT || cell->kind == HST_CELL_REAL;
}

static bool holds_numbers(const hst_table *table, size_t column) {
    bool any = false;
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        const hst_cell *const cell = hst_table_cell(table, row, column);
        if (cell->kind == HST_CELL_TEXT) {
            return false;
        }
        any = any || is_number(cell);
    }
    return any;
}

static hst_bytes heading(const hst_table *table, size_t column) {
    const hst_column *const declared = hst_table_column(table, column);
    return hst_bytes_of(declared->short_heading != NULL ? declared->short_heading
                                                        : hst_heading(declared));
}

/* ---- For programs ---- */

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
            } else {
                hst_buffer_add(out, cell->text.data, cell->text.size);
            }
            hst_buffer_add_char(out, column + 1 < columns ? ',' : '\n');
        }
    }
}

/* JSON has no infinity, so that goes as text. */
static json_t *json_of(const hst_cell *cell) {
    if (cell->kind == HST_CELL_EMPTY) {
        return json_null();
    }
    if (cell->kind == HST_CELL_COUNT && cell->real < 0x1p63) {
        return json_integer(strtoll((const char *)cell->text.data, NULL, 10));
    }
    if (is_number(cell)) {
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

/* ---- For people ---- */

typedef void (*escaper)(hst_buffer *out, hst_bytes text);

static void add_readable(hst_buffer *out, const hst_table *table, size_t row, size_t column,
                         escaper escape) {
    const hst_cell *const cell = hst_table_cell(table, row, column);
    const int declared = hst_table_column(table, column)->digits;
    const int digits = declared > 0 ? declared : HST_DEFAULT_DIGITS;
    if (cell->kind != HST_CELL_REAL) {
        escape(out, cell->text);
    } else if (fabs(cell->real) < 1e15 && (cell->real == floor(cell->real) ||
                                           fabs(cell->real) >= pow(10, digits - 1) - 0.05)) {
        hst_buffer_printf(out, "%.0f", cell->real);
    } else {
        hst_buffer_printf(out, "%#.*g", digits, cell->real);
    }
}

/* A number's width is split at its point, so that the points of a column line up. */
typedef struct extent {
    size_t before;
    size_t after;
} extent;

static size_t width_of(const hst_buffer *text) {
    return hst_utf8_count(hst_buffer_bytes(text).data, text->size);
}

static extent render(hst_buffer *text, const hst_table *table, size_t row, size_t column,
                     bool numeric) {
    hst_buffer_truncate(text, 0);
    add_readable(text, table, row, column, hst_escape_plain);
    const size_t before = numeric ? strcspn(hst_buffer_string(text), ".") : 0;
    return (extent){before, width_of(text) - before};
}

typedef struct layout {
    extent cells;
    size_t width;
    bool numeric;
} layout;

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static void add_padded(hst_buffer *out, const hst_buffer *text, size_t indent, size_t width) {
    const size_t rest = width - indent - width_of(text) + 2;
    hst_buffer_printf(out, "%*s%s%*s", (int)indent, "", hst_buffer_string(text), (int)rest, "");
}

static void end_line(hst_buffer *out) {
    while (out->size > 0 && out->data[out->size - 1] == ' ') {
        hst_buffer_truncate(out, out->size - 1);
    }
    hst_buffer_add_char(out, '\n');
}

static void write_aligned(const hst_table *table, hst_buffer *out) {
    const size_t columns = hst_table_columns(table);
    layout *const layouts = calloc(columns + 1, sizeof *layouts);
    if (layouts == NULL) {
        out->failed = true;
        return;
    }
    hst_buffer text = {0};
    for (size_t column = 0; column < columns; column++) {
        layout *const place = &layouts[column];
        place->numeric = holds_numbers(table, column);
        for (size_t row = 0; row < hst_table_rows(table); row++) {
            const extent size = render(&text, table, row, column, place->numeric);
            place->cells.before = larger(place->cells.before, size.before);
            place->cells.after = larger(place->cells.after, size.after);
        }
        hst_buffer_truncate(&text, 0);
        hst_escape_plain(&text, heading(table, column));
        place->width = larger(width_of(&text), place->cells.before + place->cells.after);
        add_padded(out, &text, place->numeric ? place->width - width_of(&text) : 0, place->width);
    }
    end_line(out);
    for (size_t row = 0; row < hst_table_rows(table) && !text.failed; row++) {
        for (size_t column = 0; column < columns; column++) {
            const layout *const place = &layouts[column];
            const extent size = render(&text, table, row, column, place->numeric);
            add_padded(out, &text,
                       place->numeric ? place->width - place->cells.after - size.before : 0,
                       place->width);
        }
        end_line(out);
    }
    out->failed = out->failed || text.failed;
    hst_buffer_free(&text);
    free(layouts);
}

/* Markdown and LaTeX differ only in these. */
typedef struct markup {
    escaper escape;
    const char *row_start, *between, *row_end;
    const char *bold_start, *bold_end;
} markup;

static void add_headings(hst_buffer *out, const hst_table *table, const markup *style) {
    for (size_t column = 0; column < hst_table_columns(table); column++) {
        hst_buffer_add_string(out, column == 0 ? style->row_start : style->between);
        style->escape(out, heading(table, column));
    }
    hst_buffer_add_string(out, style->row_end);
}

static void add_rows(hst_buffer *out, const hst_table *table, const markup *style) {
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        for (size_t column = 0; column < hst_table_columns(table); column++) {
            const bool marked = hst_table_cell(table, row, column)->marked;
            hst_buffer_add_string(out, column == 0 ? style->row_start : style->between);
            hst_buffer_add_string(out, marked ? style->bold_start : "");
            add_readable(out, table, row, column, style->escape);
            hst_buffer_add_string(out, marked ? style->bold_end : "");
        }
        hst_buffer_add_string(out, style->row_end);
    }
}

static void write_markdown(const hst_table *table, hst_buffer *out) {
    static const markup style = {hst_escape_markdown, "| ", " | ", " |\n", "**", "**"};
    add_headings(out, table, &style);
    for (size_t column = 0; column < hst_table_columns(table); column++) {
        hst_buffer_add_string(out, holds_numbers(table, column) ? "|--:" : "|---");
    }
    hst_buffer_add_string(out, "|\n");
    add_rows(out, table, &style);
}

static void write_latex(const hst_table *table, hst_buffer *out) {
    static const markup style = {hst_escape_latex, "", " & ", " \\\\\n", "\\textbf{", "}"};
    hst_buffer_add_string(out, "\\begin{tabular}{");
    for (size_t column = 0; column < hst_table_columns(table); column++) {
        hst_buffer_add_char(out, holds_numbers(table, column) ? 'r' : 'l');
    }

    hst_buffer_add_string(out, "}\n\\toprule\n");
    add_headings(out, table, &style);
    hst_buffer_add_string(out, "\\midrule\n");
    add_rows(out, table, &style);
    hst_buffer_add_string(out, "\\bottomrule\n\\end{tabular}\n");
}

static void write_html(const hst_table *table, hst_buffer *out) {
    hst_buffer_add_string(out, "<table>\n<thead><tr>");
    for (size_t column = 0; column < hst_table_columns(table); column++) {
        hst_buffer_printf(out, "<th scope=\"col\"%s>",
                          holds_numbers(table, column) ? " class=\"number\"" : "");
        hst_escape_html(out, heading(table, column));
        hst_buffer_add_string(out, "</th>");
    }
    hst_buffer_add_string(out, "</tr></thead>\n<tbody>\n");
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        hst_buffer_add_string(out, "<tr>");
        for (size_t column = 0; column < hst_table_columns(table); column++) {
            const hst_cell *const cell = hst_table_cell(table, row, column);
            if (is_number(cell)) {
                hst_buffer_printf(out, "<td class=\"number\" data-value=\"%.10g\">", cell->real);
            } else {
                hst_buffer_add_string(out, "<td>");
            }
            hst_buffer_add_string(out, cell->marked ? "<strong>" : "");
            add_readable(out, table, row, column, hst_escape_html);
            hst_buffer_add_string(out, cell->marked ? "</strong></td>" : "</td>");
        }
        hst_buffer_add_string(out, "</tr>\n");
    }
    hst_buffer_add_string(out, "</tbody>\n</table>\n");
}

bool hst_table_write(const hst_table *table, hst_format format, hst_buffer *out, hst_error *error) {
    static void (*const writers[])(const hst_table *, hst_buffer *) = {
        [HST_FORMAT_TABLE] = write_aligned, [HST_FORMAT_CSV] = write_csv,
        [HST_FORMAT_JSON] = write_json,     [HST_FORMAT_MARKDOWN] = write_markdown,
        [HST_FORMAT_LATEX] = write_latex,   [HST_FORMAT_HTML] = write_html};
    if (!hst_table_ok(table, error)) {
        return false;
    }
    const hst_layout *const known = hst_table_layout(table);
    if (known == NULL || format == HST_FORMAT_CSV || format == HST_FORMAT_JSON) {
        writers[format](table, out);
        return hst_buffer_ok(out, error);
    }
    hst_table *const brief = hst_table_view(table, known->brief);
    const bool ok = hst_table_write(brief, format, out, error);
    hst_table_free(brief);
    return ok;
}

bool hst_table_save(const hst_table *table, hst_format format, const char *path, hst_error *error) {
    hst_buffer text = {0};
    const bool ok =
        hst_table_write(table, format, &text, error) && hst_file_write(path, &text, error);
    hst_buffer_free(&text);
    return ok;
}
