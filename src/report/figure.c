#include "report/figure.h"

#include "base/utf8.h"
#include "os/data.h"
#include "os/file.h"
#include "os/process.h"
#include "results/escape.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gnuplot string. What it could expand or run is in octal, and so is a digit after that, which it
 * would take for part of the number. */
static void add_quoted(hst_buffer *out, const char *text) {
    bool octal = false;
    hst_buffer_add_char(out, '"');
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        octal = *at < ' ' || strchr("\"'`\\@$", *at) != NULL || (octal && isdigit(*at));
        hst_buffer_printf(out, octal ? "\\%03o" : "%c", *at);
    }
    hst_buffer_add_char(out, '"');
}

static void set_text(hst_buffer *out, const char *variable, const char *text) {
    hst_buffer plain = {0};
    hst_escape_plain(&plain, hst_bytes_of(text));
    hst_buffer_printf(out, "%s = ", variable);
    add_quoted(out, hst_buffer_string(&plain));
    hst_buffer_add_char(out, '\n');
    hst_buffer_free(&plain);
}

/* In PNG and PDF, gnuplot draws a character that no font has as a box larger than the plot. So
 * there, scripts that DejaVu Sans lacks are given by number. */
static const char *within_the_font(hst_page *page, const char *text) {
    hst_buffer drawn = {0};
    for (hst_bytes rest = hst_bytes_of(text); rest.size > 0;) {
        const size_t length = hst_utf8_length(rest.data, rest.size);
        const size_t size = length > 0 ? length : 1;
        unsigned point = rest.data[0] & 0xFFU >> size;
        for (size_t i = 1; i < size; i++) {
            point = point << 6 | (rest.data[i] & 0x3FU);
        }
        if (point >= 0x2C00 || (point >= 0x700 && point < 0x1E00)) {
            hst_buffer_printf(&drawn, "<U+%04X>", point);
        } else {
            hst_buffer_add(&drawn, rest.data, size);
        }
        rest = (hst_bytes){rest.data + size, rest.size - size};
    }
    return hst_page_take(page, &drawn);
}

void hst_figure_point(hst_figure *figure, double x, double y, double low, double high) {
    if (!isfinite(x) || !isfinite(y) || (figure->log_x && x <= 0) || (figure->log_y && y <= 0)) {
        return;
    }
    double(*const grown)[4] =
        hst_grow(figure->pending, &figure->capacity, figure->points, sizeof *grown);
    if (grown == NULL) {
        figure->data.failed = true;
        return;
    }
    figure->pending = grown;
    const double point[4] = {x, y, !isfinite(low) || (figure->log_y && low <= 0) ? y : low,
                             isfinite(high) ? high : y};
    memcpy(grown[figure->points++], point, sizeof point);
}

static int by_x(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void hst_figure_series(hst_figure *figure, const char *name, hst_mark mark, size_t look) {
    if (figure->points == 0) {
        return;
    }
    qsort(figure->pending, figure->points, sizeof *figure->pending, by_x);
    for (size_t i = 0; i < figure->points; i++) {
        const double *const point = figure->pending[i];
        hst_buffer_printf(&figure->data, "%.9g %.6g %.6g %.6g\n", point[0], point[1], point[2],
                          point[3]);
    }
    hst_buffer_add_string(&figure->data, "\n\n");
    figure->points = 0;
    figure->series++;
    hst_buffer_printf(&figure->settings, "marks[%zu] = %d; looks[%zu] = %zu; names[%zu]",
                      figure->series, (int)mark, figure->series, look, figure->series);
    set_text(&figure->settings, "", name);
}

size_t hst_matcher_look(hst_page *page, const char *matcher) {
    json_t *const looks = hst_record_child(page->results->manifest, "looks");
    for (size_t i = json_object_size(looks); hst_matcher_at(i) != NULL; i++) {
        hst_record_set_count(looks, hst_matcher_at(i), i);
    }
    if (json_object_get(looks, matcher) == NULL) {
        hst_record_set_count(looks, matcher, json_object_size(looks));
    }
    return (size_t)hst_record_count(looks, matcher);
}

static bool write_script(const hst_figure *figure, hst_page *page, const char *folder,
                         const char *name) {
    const char *const layout = hst_data_path(page->arena, "plots/figure.gp", &page->failure);
    hst_buffer script = {0};
    hst_buffer_printf(&script, "# Draw it again with: gnuplot %s.gp\n", name);
    set_text(&script, "stem", name);
    set_text(&script, "heading", figure->title);
    set_text(&script, "drawn_heading", within_the_font(page, figure->title));
    set_text(&script, "x_label", figure->x_label);
    set_text(&script, "y_label", figure->y_label);
    hst_buffer_printf(&script,
                      "log_x = %d; log_y = %d; series = %zu\narray marks[series]; array "
                      "looks[series]; array names[series]\n%s\n",
                      figure->log_x, figure->log_y, figure->series,
                      hst_buffer_string(&figure->settings));
    const bool ok =
        layout != NULL && hst_file_read(layout, 1 << 20, &script, &page->failure) &&
        hst_file_write(hst_page_text(page, "%s/%s.gp", folder, name), &script, &page->failure) &&
        hst_file_write(hst_page_text(page, "%s/%s.dat", folder, name), &figure->data,
                       &page->failure);
    hst_buffer_free(&script);
    return ok;
}

static bool draw(hst_page *page, const char *folder, const char *name) {
    hst_buffer complaints = {0};
    hst_buffer enter = {0};
    hst_buffer_add_string(&enter, "cd ");
    add_quoted(&enter, hst_page_text(page, "%s%s", *folder == '/' ? "" : "./", folder));
    const hst_process gnuplot = {.argv = (const char *const[]){"gnuplot", "--default-settings",
                                                               "-e", hst_page_take(page, &enter),
                                                               hst_page_text(page, "%s.gp", name),
                                                               NULL},
                                 .errors = &complaints};
    int status = 0;
    hst_error cause;
    if (!hst_process_run(&gnuplot, &status, &cause)) {
        page->without_gnuplot = true;
        hst_buffer_printf(page->notes,
                          "note: %s, so there are no plots. Install it (Debian: gnuplot-nox), then "
                          "run `haystat report`.\n",
                          cause.message);
    } else if (status != 0) {
        hst_buffer_printf(page->notes,
                          "warning: gnuplot failed on %s/%s.gp, so that plot is missing: %s\n",
                          folder, name, hst_buffer_string(&complaints));
    }
    hst_buffer_free(&complaints);
    return !page->without_gnuplot && status == 0;
}

/* gnuplot leaves a > as it is, which after ]] is not XML. */
static void mend_svg(hst_page *page, const char *path, hst_buffer *svg) {
    size_t size = 0;
    uint8_t *const mended = hst_replace(hst_buffer_bytes(svg), hst_bytes_of("]]>"),
                                        hst_bytes_of("]]&gt;"), &size, &page->failure);
    if (mended != NULL && size != svg->size) {
        hst_buffer_truncate(svg, 0);
        hst_buffer_add(svg, mended, size);
        hst_file_write(path, svg, &page->failure);
    }
    free(mended);
}

/* As an image, so that nothing in it can run or clash with the page. */
static void embed(hst_page *page, const char *path, const char *title) {
    hst_buffer svg = {0};
    hst_file_read(path, 1 << 28, &svg, &page->failure);
    mend_svg(page, path, &svg);
    hst_buffer_add_string(&page->body, "<figure><img alt=\"");
    hst_escape_html(&page->body, hst_bytes_of(title));
    hst_buffer_add_string(&page->body, "\" src=\"data:image/svg+xml,");
    for (size_t i = 0; i < svg.size; i++) {
        const unsigned char c = (unsigned char)svg.data[i];
        if (c >= ' ' && c <= '~' && strchr("\"#%&<>", c) == NULL) {
            hst_buffer_add_char(&page->body, svg.data[i]);
        } else {
            hst_buffer_printf(&page->body, "%%%02X", c);
        }
    }
    hst_buffer_add_string(&page->body, "\"></figure>\n");
    hst_buffer_free(&svg);
}

void hst_figure_finish(hst_figure *figure, hst_page *page) {
    if (figure->series > 0 && page->failure.status == HST_OK) {
        const char *const folder = hst_page_text(page, "%s/plots", page->results->path);
        const char *const name = hst_page_name(page, figure->section, figure->kind);
        if (write_script(figure, page, folder, name) && !page->without_gnuplot &&
            draw(page, folder, name)) {
            embed(page, hst_page_text(page, "%s/%s.svg", folder, name), figure->title);
        }
    }
    hst_buffer_free(&figure->settings);
    hst_buffer_free(&figure->data);
    free(figure->pending);
}
