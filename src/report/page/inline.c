/* gnuplot escapes every < in a text, so each one that is left starts a tag of its own. */
#include "report/page/inline.h"

#include "report/chart/draw.h"
#include "report/page/page.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 4, MOST_VALUES = 24 };

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *past_space(const char *text) {
    return text + strspn(text, " \t\n");
}

/* Copies a tag without what report.css says for all, and returns where it ends. */
static const char *copy_tag(hst_buffer *out, const char *tag) {
    static const char *const defaults[] = {" fill=\"none\" color=\"black\" stroke=\"currentColor\"",
                                           " stroke-linecap=\"round\" stroke-linejoin=\"round\"",
                                           " font-family=\"Helvetica\"",
                                           " font-size=\"8.00\"",
                                           " stroke-width=\"1.00\"",
                                           " class=\"gridline\"",
                                           " shape-rendering='crispEdges'"};
    const char *at = tag;
    while (*at != '\0' && *at != '>') {
        size_t k = 0;
        while (k < HST_LENGTH(defaults) && !starts_with(at, defaults[k])) {
            k++;
        }
        if (k < HST_LENGTH(defaults)) {
            at += strlen(defaults[k]);
            continue;
        }
        if (strchr("\t\n", *at) == NULL && !starts_with(at, "  ")) {
            hst_buffer_add_char(out, *at);
        }
        at++;
    }
    hst_buffer_add_char(out, '>');
    return at + (*at == '>');
}

static const char *value_on(hst_scratch *scratch, const hst_axis *axis, double value) {
    return axis->categories.count > 0 ? axis->categories.at[(size_t)value]
                                      : hst_say(scratch, value, axis->notation, DIGITS);
}

static const char *reading_of(hst_scratch *scratch, const hst_chart *chart, const hst_layer *layer,
                              const hst_point *point) {
    const bool along_x = layer->mark == HST_MARK_RANGES;
    const hst_axis *const axis = along_x ? &chart->x : &chart->y;
    hst_buffer out = {0};
    if (!along_x) {
        hst_buffer_printf(&out, "%s = %s: ", chart->x.symbol != NULL ? chart->x.symbol : "x",
                          value_on(scratch, &chart->x, point->x));
    }
    hst_buffer_add_string(&out, value_on(scratch, axis, along_x ? point->x : point->y));
    if (point->low < point->high && layer->mark != HST_MARK_BARS) {
        hst_buffer_printf(&out, " (%s to %s)", value_on(scratch, axis, point->low),
                          value_on(scratch, axis, point->high));
    }
    return hst_scratch_take(scratch, &out);
}

/* Opens a layer's group. Its values are a title, which a browser shows even without the script. */
static void open_layer(hst_scratch *scratch, const hst_chart *chart, const hst_layer *layer,
                       hst_buffer *out) {
    if (layer == NULL || layer->series == NULL) {
        hst_buffer_add_string(out, "<g>");
        return;
    }
    const char *const name = hst_html(scratch, layer->series);
    hst_buffer_printf(out, "<g data-series=\"%s\"%s>", name,
                      layer->look.colour == HST_GREY ? " class=\"faint\"" : "");
    if (layer->naming == HST_UNNAMED && layer->mark != HST_MARK_RANGES) {
        return;
    }
    hst_buffer_printf(out, "<title>%s", name);
    const size_t stride = (layer->points.count + MOST_VALUES - 1) / MOST_VALUES;
    for (size_t i = 0; i < layer->points.count; i += stride) {
        hst_buffer_printf(
            out, "\n%s",
            hst_html(scratch, reading_of(scratch, chart, layer, &layer->points.at[i])));
    }
    hst_buffer_add_string(out, "</title>");
}

static const char *past(const char *text, const char *mark) {
    const char *const found = strstr(text, mark);
    return found != NULL ? found + strlen(mark) : text + strlen(text);
}

static void copy_drawing(hst_scratch *scratch, const hst_chart *chart, hst_layers layers,
                         const char *drawing, hst_buffer *out) {
    static const char layer_tag[] = "<g id=\"gnuplot_plot_";
    for (const char *at = past_space(drawing); *at != '\0'; at = past_space(at)) {
        const char *const after_tag = past_space(past(at, ">"));
        if (starts_with(at, layer_tag)) {
            const size_t number = strtoul(at + strlen(layer_tag), NULL, 10);
            open_layer(scratch, chart,
                       number >= 1 && number <= layers.count ? &layers.at[number - 1] : NULL, out);
            at = starts_with(after_tag, "<title>") ? past(after_tag, "</title>") : after_tag;
        } else if (starts_with(at, "<g ") && starts_with(after_tag, "</g>")) {
            at = past(after_tag, ">");
        } else if (*at == '<') {
            at = copy_tag(out, at);
        } else {
            hst_buffer_add(out, at, strcspn(at, "<"));
            at += strcspn(at, "<");
        }
    }
}

bool hst_inline_panel(hst_scratch *scratch, const hst_chart *chart, const hst_sheet *sheet,
                      hst_buffer *markers, hst_buffer *out, hst_error *error) {
    hst_buffer svg = {0};
    const bool drawn = hst_draw_svg(scratch, sheet, &svg, error);
    const char *const definitions = past(hst_scratch_take(scratch, &svg), "<defs>");
    const char *const drawing = past(definitions, "</defs>");
    if (!drawn || !hst_scratch_ok(scratch, error)) {
        return false;
    }
    if (markers->size == 0) {
        hst_buffer_printf(markers, "<svg class=\"markers\" aria-hidden=\"true\"><defs>%.*s</svg>\n",
                          (int)(drawing - definitions), definitions);
    }
    const hst_frame *const frame = &sheet->frames.at[0];
    /* The drawing closes this group, and the svg element too. */
    hst_buffer_printf(out,
                      "<div class=\"panel\"><svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" "
                      "aria-label=\"%s\" data-panel=\"%s\"><g>",
                      ceil(sheet->width), ceil(sheet->height), hst_html(scratch, chart->title),
                      hst_html(scratch, frame->title));
    copy_drawing(scratch, chart, frame->layers, drawing, out);
    hst_buffer_add_string(out, "</div>\n");
    return hst_scratch_ok(scratch, error);
}
