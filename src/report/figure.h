/* One figure: its data, a script that draws it without haystat, and SVG, PNG and PDF. */
#ifndef HST_REPORT_FIGURE_H
#define HST_REPORT_FIGURE_H

#include "report/page.h"

/* plots/figure.gp knows these by number. */
typedef enum hst_mark { HST_POINTS, HST_JOINED_POINTS, HST_LINE, HST_DASHES, HST_BARS } hst_mark;

typedef struct hst_figure {
    const char *section, *kind, *title, *x_label, *y_label;
    bool log_x, log_y;
    size_t series;
    hst_buffer settings, data;
    size_t points; /* of the series in hand; they are sorted by x when it ends */
    double (*pending)[4];
    size_t capacity;
} hst_figure;

/* A point that an axis cannot show is left out. `low` and `high` may be NaN. */
void hst_figure_point(hst_figure *figure, double x, double y, double low, double high);

/* Ends a series. `look` picks its colour and marker; an empty name keeps it out of the key. */
void hst_figure_series(hst_figure *figure, const char *name, hst_mark mark, size_t look);

/* A built-in matcher has the same look in every report, and any other throughout one. */
size_t hst_matcher_look(hst_page *page, const char *matcher);

/* Draws the figure, puts it on the page, and frees its contents. */
void hst_figure_finish(hst_figure *figure, hst_page *page);

#endif
