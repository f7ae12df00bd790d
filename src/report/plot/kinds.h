/* The kinds of plot, and what they share. */
#ifndef HST_REPORT_PLOT_KINDS_H
#define HST_REPORT_PLOT_KINDS_H

#include "report/plot/plot.h"
#include "report/plot/variable.h"

/* A chart while it is made. */
typedef struct hst_plotter {
    hst_scratch *scratch;
    hst_plot_data data;
    hst_plot_request request;
    hst_chart *chart;
    hst_texts zeros;       /* the series that lose points to a logarithmic axis */
    const char *last_note; /* on the matchers that have no points at all; or NULL */
} hst_plotter;

bool hst_plot_lines(hst_plotter *self, hst_error *error);
bool hst_plot_dots(hst_plotter *self, hst_error *error);
bool hst_plot_ranking(hst_plotter *self, hst_error *error);
bool hst_plot_map(hst_plotter *self, hst_error *error);
bool hst_plot_winners(hst_plotter *self, hst_error *error);
bool hst_plot_scatter(hst_plotter *self, hst_error *error);
bool hst_plot_distribution(hst_plotter *self, hst_error *error);

/* The variable that is asked for, or else the one that the rows are mainly about, when it is shown
 * against `x`. *shown becomes the rows that have it; fails where there are none. */
bool hst_plot_variable(hst_plotter *self, const hst_column *x, hst_variable *variable,
                       hst_rows *shown, hst_error *error);

/* Rows parted into panels. */
typedef struct hst_facets {
    hst_groups groups;
    hst_columns columns; /* that tell them apart */
} hst_facets;

/* Parts rows by the column asked for, and by every key that the columns `within` a panel do not
 * settle, so that nothing is averaged or drawn over. It also names the chart's setting. */
hst_facets hst_plot_facets(hst_plotter *self, hst_rows rows, hst_columns within);

/* The same, by just these columns. */
hst_facets hst_plot_facets_by(hst_plotter *self, hst_rows rows, hst_columns columns);

/* A panel with its title, and nothing in it yet. */
hst_panel hst_plot_panel(hst_plotter *self, hst_facets facets, size_t index);

/* Adds a sentence to the chart's notes, unless they have it or it is empty. */
void hst_plot_note(hst_plotter *self, const char *sentence);

/* Whether an axis is logarithmic: as asked, or else as suits it. */
static inline bool hst_is_log(hst_scaling asked, bool suits) {
    return asked == HST_SCALE_AUTO ? suits : asked == HST_SCALE_LOG;
}

#endif
