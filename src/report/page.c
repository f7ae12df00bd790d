#include "report/page.h"

#include "results/escape.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS_SHOWN = 2000, FEW_ROWS = 24, LONGEST_SHOWN = 60 };

static const char *const cell_columns[] = {"matcher", "text",     "r",    "m",      "n",
                                           "pattern", "set_size", "mode", "counter"};

static const char *keep(hst_page *page, char *text) {
    if (hst_arena_own(page->arena, text, free) == NULL) {
        hst_error_memory(&page->failure);
        return "";
    }
    return text;
}

const char *hst_page_text(hst_page *page, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return keep(page, size >= 0 ? text : NULL);
}

const char *hst_page_take(hst_page *page, hst_buffer *text) {
    hst_buffer_ok(text, &page->failure);
    const char *const copy = hst_page_text(page, "%s", hst_buffer_string(text));
    hst_buffer_free(text);
    return copy;
}

const char *hst_page_name(hst_page *page, const char *section, const char *kind) {
    hst_buffer name = {0};
    hst_buffer_printf(&name, "%02zu-%.40s-%s", ++page->files, section, kind);
    for (size_t i = 0; i < name.size; i++) {
        name.data[i] = (char)(isalnum((unsigned char)name.data[i]) ? name.data[i] : '-');
    }
    return hst_page_take(page, &name);
}

void hst_page_element(hst_buffer *out, const char *tag, const char *text) {
    hst_buffer_printf(out, "<%s>", tag);
    while (*text != '\0') {
        const size_t size = strcspn(text, "\n");
        hst_escape_html(out, (hst_bytes){(const uint8_t *)text, size});
        text += size + (text[size] == '\n');
        hst_buffer_add_string(out, *text != '\0' ? "<br>\n" : "");
    }
    hst_buffer_printf(out, "</%s>\n", tag);
}

void hst_page_finding(hst_page *page, const char *section, const char *sentence) {
    hst_buffer_add_string(&page->findings, "<li>");
    hst_page_element(&page->findings, "strong", hst_page_text(page, "%s:", section));
    hst_page_element(&page->findings, "span", sentence);
    hst_buffer_add_string(&page->findings, "</li>\n");
}

void hst_page_table(hst_page *page, const char *section, const char *kind, const char *caption,
                    hst_table *table) {
    const size_t rows = hst_table_rows(table);
    if (rows > 0) {
        const char *const stem = hst_page_text(page, "%s/tables/%s", page->results->path,
                                               hst_page_name(page, section, kind));
        hst_table_save(table, HST_FORMAT_LATEX, hst_page_text(page, "%s.tex", stem),
                       &page->failure);
        hst_table_save(table, HST_FORMAT_MARKDOWN, hst_page_text(page, "%s.md", stem),
                       &page->failure);
        hst_buffer_printf(&page->body, "<details%s>", rows <= FEW_ROWS ? " open" : "");
        hst_page_element(&page->body, "summary", caption);
        hst_buffer_add_string(&page->body, "<div class=\"scroll\">");
        if (rows <= MOST_ROWS_SHOWN) {
            hst_table_write(table, HST_FORMAT_HTML, &page->body, &page->failure);
        } else {
            hst_buffer_printf(&page->body,
                              "Its %zu rows are too many to show; they are in tables/.", rows);
        }
        hst_buffer_add_string(&page->body, "</div></details>\n");
    }
    hst_table_free(table);
}

static void *allocate(hst_page *page, size_t count, size_t size) {
    void *const room = hst_arena_alloc(page->arena, count, size);
    if (room == NULL) {
        hst_error_memory(&page->failure);
    }
    return room;
}

hst_rows hst_rows_with(hst_page *page, const hst_table *table, const char *column) {
    hst_rows rows = {table, allocate(page, hst_table_rows(table), sizeof(size_t)), 0};
    for (size_t row = 0; rows.at != NULL && row < hst_table_rows(table); row++) {
        if (!isnan(hst_table_real(table, row, column))) {
            rows.at[rows.count++] = row;
        }
    }
    return rows;
}

static bool is_listed(const char *list, const char *column) {
    const size_t size = strlen(column);
    for (const char *at = list; (at = strstr(at, column)) != NULL; at++) {
        if (at[-1] == ' ' && at[size] == ' ') {
            return true;
        }
    }
    return false;
}

static hst_groups group(hst_page *page, hst_rows rows, const char *list, bool listed) {
    hst_groups groups = {allocate(page, rows.count, sizeof(hst_rows)), 0};
    size_t *const numbers = allocate(page, 2 * rows.count, sizeof *numbers);
    if (groups.at == NULL || numbers == NULL) {
        return groups;
    }
    json_t *const known = json_object();
    hst_buffer key = {0};
    for (size_t i = 0; i < rows.count; i++) {
        hst_buffer_truncate(&key, 0);
        for (size_t k = 0; k < HST_LENGTH(cell_columns); k++) {
            if (is_listed(list, cell_columns[k]) == listed) {
                hst_escape_field(&key, hst_table_bytes(rows.table, rows.at[i], cell_columns[k]));
                hst_buffer_add_char(&key, '\n');
            }
        }
        if (json_object_get(known, hst_buffer_string(&key)) == NULL &&
            !hst_record_set_count(known, hst_buffer_string(&key), groups.count++)) {
            hst_error_memory(&page->failure);
        }
        numbers[i] = (size_t)hst_record_count(known, hst_buffer_string(&key));
        groups.at[numbers[i]].count++;
    }
    for (size_t g = 0, start = rows.count; g < groups.count; g++) {
        const size_t count = groups.at[g].count;
        groups.at[g] = (hst_rows){rows.table, numbers + start, 0};
        start += count;
    }
    for (size_t i = 0; i < rows.count; i++) {
        groups.at[numbers[i]].at[groups.at[numbers[i]].count++] = rows.at[i];
    }
    hst_buffer_free(&key);
    json_decref(known);
    return groups;
}

hst_groups hst_group_cells(hst_page *page, hst_rows rows, const char *except) {
    return group(page, rows, except, false);
}

hst_groups hst_group_by(hst_page *page, hst_rows rows, const char *column) {
    return group(page, rows, hst_page_text(page, " %s ", column), true);
}

const char *hst_cell_name(hst_page *page, hst_rows rows, const char *except) {
    hst_buffer name = {0};
    for (size_t k = 0; k + 1 < HST_LENGTH(cell_columns); k++) {
        const hst_bytes value = hst_table_bytes(rows.table, rows.at[0], cell_columns[k]);
        if (value.size > 0 && !is_listed(except, cell_columns[k])) {
            hst_buffer_printf(&name, "%s%s%s", name.size > 0 ? ", " : "",
                              k < 2 ? "" : cell_columns[k], k < 2 ? "" : " = ");
            size_t shown = value.size < LONGEST_SHOWN ? value.size : LONGEST_SHOWN;
            while (shown < value.size && shown + 3 > LONGEST_SHOWN &&
                   (value.data[shown] & 0xC0) == 0x80) {
                shown--;
            }
            hst_escape_plain(&name, (hst_bytes){value.data, shown});
            hst_buffer_add_string(&name, shown < value.size ? "..." : "");
        }
    }
    return hst_page_take(page, &name);
}

size_t hst_find_matcher(hst_rows rows, const char *matcher) {
    size_t i = 0;
    while (i < rows.count && strcmp(hst_word(rows, i, "matcher"), matcher) != 0) {
        i++;
    }
    return i;
}
