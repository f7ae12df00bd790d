/* Which figures a section gets. Each is of rows that differ only along its axes. */
#include "report/figure.h"

#include <math.h>
#include <string.h>

enum { MOST_OF_A_KIND = 8, MEASURED = 6, EXACT = 0, FORMULA = 1 };

typedef struct plot plot;
struct plot {
    const char *kind;
    const char *x, *y; /* columns */
    const char *axes;  /* the cell's columns that vary within a figure */
    const char *x_label, *y_label;
    bool log_x, log_y;
    void (*fill)(hst_page *page, const plot *self, hst_rows rows, hst_figure *figure);
};

static void add_column(hst_figure *figure, hst_rows rows, const char *x, const char *y,
                       const char *name, hst_mark mark, size_t look) {
    for (size_t i = 0; i < rows.count; i++) {
        hst_figure_point(figure, hst_value(rows, i, x), hst_value(rows, i, y), NAN, NAN);
    }
    hst_figure_series(figure, name, mark, look);
}

static void fill_windows(hst_page *page, const plot *self, hst_rows rows, hst_figure *figure) {
    (void)page;
    add_column(figure, rows, self->x, "geometric_windows", "geometric model", HST_DASHES, FORMULA);
    add_column(figure, rows, self->x, "exact_windows", "exact model", HST_LINE, EXACT);
    for (size_t i = 0; i < rows.count; i++) {
        hst_figure_point(figure, hst_value(rows, i, self->x), hst_value(rows, i, "mean_windows"),
                         hst_value(rows, i, "windows_low"), hst_value(rows, i, "windows_high"));
    }
    hst_figure_series(figure, "measured, 95 %", HST_POINTS, MEASURED);
}

static void fill_residuals(hst_page *page, const plot *self, hst_rows rows, hst_figure *figure) {
    (void)page;
    for (size_t part = 0; part < 3; part++) {
        for (size_t i = 0; i < rows.count; i++) {
            const double scale = 100 / hst_value(rows, i, "geometric_windows");
            const double y =
                part == 0
                    ? 0
                    : scale * hst_value(rows, i, part == 1 ? "exact_windows" : "mean_windows") -
                          100;
            hst_figure_point(figure, hst_value(rows, i, self->x), y,
                             part == 2 ? scale * hst_value(rows, i, "windows_low") - 100 : y,
                             part == 2 ? scale * hst_value(rows, i, "windows_high") - 100 : y);
        }
        hst_figure_series(
            figure, (const char *[]){"geometric model", "exact model", "measured, 95 %"}[part],
            (hst_mark[]){HST_DASHES, HST_LINE, HST_POINTS}[part],
            (size_t[]){FORMULA, EXACT, MEASURED}[part]);
    }
}

/* Bins differ in width, so each is shown as the probability of one value in it. */
static void fill_distribution(hst_page *page, const plot *self, hst_rows rows, hst_figure *figure) {
    static const char *const columns[] = {"observed", "probability", "geometric", "exact"};
    static const char *const names[] = {"measured", "exact", "geometric model", "exact model"};
    const char *const high_column = strcmp(self->x, "x_low") == 0 ? "x_high" : "cost_high";
    (void)page;
    for (size_t k = 0; k < HST_LENGTH(columns); k++) {
        for (size_t i = 0; i < rows.count; i++) {
            const double low = hst_value(rows, i, self->x);
            const double high = fmax(low, hst_value(rows, i, high_column));
            hst_figure_point(figure, (low + high) / 2,
                             hst_value(rows, i, columns[k]) / (high - low + 1), low, high);
        }
        hst_figure_series(figure, names[k],
                          k < 2    ? HST_BARS
                          : k == 2 ? HST_DASHES
                                   : HST_LINE,
                          k == 0   ? MEASURED
                          : k == 2 ? FORMULA
                                   : EXACT);
    }
}

/* A curve for each matcher. Counts are for each symbol, unless n is the axis; where there is theory
 * it is the line, and the points stand alone. */
static void fill_matchers(hst_page *page, const plot *self, hst_rows rows, hst_figure *figure) {
    const hst_groups matchers = hst_group_by(page, rows, "matcher");
    const bool speed = strcmp(self->y, "gb_per_s") == 0;
    const char *const low = speed ? "search_ns_high" : hst_page_text(page, "%s_low", self->y);
    const char *const high = speed ? "search_ns_low" : hst_page_text(page, "%s_high", self->y);
    const char *const exact = hst_page_text(page, "exact_%s", self->y);
    for (size_t g = 0; g < matchers.count; g++) {
        const hst_rows own = matchers.at[g];
        const size_t look = hst_matcher_look(page, hst_word(own, 0, "matcher"));
        for (size_t i = 0; i < own.count; i++) {
            hst_figure_point(figure, hst_value(own, i, self->x),
                             hst_value(own, i, exact) /
                                 (strcmp(self->x, "n") == 0 ? 1 : hst_value(own, i, "n")),
                             NAN, NAN);
        }
        const bool has_theory = figure->points > 1;
        hst_figure_series(figure, "", HST_LINE, look);
        for (size_t i = 0; i < own.count; i++) {
            const double per = speed || strcmp(self->x, "n") == 0 ? 1 : hst_value(own, i, "n");
            const double y = hst_value(own, i, self->y) / per;
            const double bytes = y * hst_value(own, i, "search_ns");
            hst_figure_point(figure, hst_value(own, i, self->x), y,
                             speed ? bytes / hst_value(own, i, low) : hst_value(own, i, low) / per,
                             speed ? bytes / hst_value(own, i, high)
                                   : hst_value(own, i, high) / per);
        }
        hst_figure_series(figure, hst_word(own, 0, "matcher"),
                          has_theory ? HST_POINTS : HST_JOINED_POINTS, look);
        figure->y_label = has_theory
                              ? hst_page_text(page, "%s (lines: theory, if known)", self->y_label)
                              : figure->y_label;
    }
}

static void add_plot(hst_page *page, const hst_section *section, const hst_table *table,
                     const plot *self) {
    const hst_groups groups =
        hst_group_cells(page, hst_rows_with(page, table, self->y), self->axes);
    const bool is_distribution = self->fill == fill_distribution;
    const size_t most = is_distribution ? 2 : MOST_OF_A_KIND;
    size_t drawable = 0;
    for (size_t g = 0; g < groups.count; g++) {
        const hst_rows rows = groups.at[g];
        if ((is_distribution ? rows.count : hst_group_by(page, rows, self->x).count) < 3 ||
            ++drawable > most) {
            continue;
        }
        hst_figure figure = {
            .section = section->name,
            .kind = self->kind,
            .title = hst_cell_name(page, rows, self->axes),
            .x_label = self->x_label != NULL
                           ? self->x_label
                           : hst_page_text(page, "%s in one search", hst_word(rows, 0, "counter")),
            .y_label = self->y_label,
            .log_x = self->log_x,
            .log_y = self->log_y};
        self->fill(page, self, rows, &figure);
        hst_figure_finish(&figure, page);
    }
    if (drawable > most) {
        hst_page_element(&page->body, "p",
                         hst_page_text(page, "Only the first %zu of %zu %s plots are drawn.", most,
                                       drawable, self->kind));
    }
}

void hst_add_plots(hst_page *page, const hst_section *section) {
    static const char m[] = "pattern length m (symbols)";
    static const char n[] = "text length n (symbols)";
    static const char r[] = "alphabet size r (symbols)";
    static const char set[] = "patterns in the set";
    /* Each is drawn where the table has its columns. */
    static const plot plots[] = {{"windows", "n", "geometric_windows", " n ", n, "mean X (windows)",
                                  true, true, fill_windows},
                                 {"residuals", "n", "mean_windows", " n ", n,
                                  "mean X against the formula (%)", true, false, fill_residuals},
                                 {"comparisons-by-m", "m", "comparisons", " matcher m counter ", m,
                                  "comparisons / symbol", true, false, fill_matchers},
                                 {"reads-by-m", "m", "reads", " matcher m counter ", m,
                                  "reads / symbol", true, true, fill_matchers},
                                 {"comparisons-by-r", "r", "comparisons", " matcher r counter ", r,
                                  "comparisons / symbol", true, false, fill_matchers},
                                 {"comparisons-by-n", "n", "comparisons", " matcher n counter ", n,
                                  "comparisons", true, true, fill_matchers},
                                 {"reads-by-set", "set_size", "reads", " matcher set_size counter ",
                                  set, "reads / symbol", true, true, fill_matchers},
                                 {"cost-by-m", "m", "mean", " matcher m ", m, "exact cost / symbol",
                                  true, true, fill_matchers},
                                 {"throughput-by-m", "m", "gb_per_s", " matcher m ", m,
                                  "throughput (GB/s)", true, true, fill_matchers},
                                 {"throughput-by-r", "r", "gb_per_s", " matcher r ", r,
                                  "throughput (GB/s)", true, true, fill_matchers},
                                 {"throughput-by-set", "set_size", "gb_per_s", " matcher set_size ",
                                  set, "throughput (GB/s)", true, true, fill_matchers},
                                 {"time-by-n", "n", "search_ns", " matcher n ", n,
                                  "search time (ns)", true, true, fill_matchers}};
    static const plot distributions[] = {{"distribution", "x_low", "x_low", " ",
                                          "X, the window of the first match", "probability", false,
                                          false, fill_distribution},
                                         {"distribution", "cost_low", "cost_low", " ", NULL,
                                          "probability", false, false, fill_distribution},
                                         {"distribution", "cost", "cost", " ", NULL, "probability",
                                          false, false, fill_distribution}};
    const hst_table *detail = NULL;
    hst_error cause;
    if (!hst_results_detail(page->results, section, "distribution", &detail, &cause)) {
        page->failure = cause;
    }
    for (size_t i = 0; i < HST_LENGTH(plots); i++) {
        add_plot(page, section, section->table, &plots[i]);
    }
    for (size_t i = 0; i < HST_LENGTH(distributions); i++) {
        add_plot(page, section, detail, &distributions[i]);
    }
}
