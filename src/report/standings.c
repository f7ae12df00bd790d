/* What a section of timings comes to: the fastest matcher in each cell, a ranking, and when
 * preparation has paid for itself. */
#include "report/page.h"

#include <math.h>

static size_t fastest(hst_rows cell) {
    size_t best = 0;
    for (size_t i = 1; i < cell.count; i++) {
        best = hst_value(cell, i, "search_ns") < hst_value(cell, best, "search_ns") ? i : best;
    }
    return best;
}

/* The fastest, and each matcher whose interval overlaps its own. */
static const char *winners(hst_page *page, hst_rows cell) {
    const size_t best = fastest(cell);
    hst_buffer names = {0};
    hst_buffer_add_string(&names, hst_word(cell, best, "matcher"));
    for (size_t i = 0; i < cell.count; i++) {
        if (i != best &&
            hst_value(cell, i, "search_ns_low") <= hst_value(cell, best, "search_ns_high")) {
            hst_buffer_printf(&names, " = %s", hst_word(cell, i, "matcher"));
        }
    }
    return hst_page_take(page, &names);
}

static void add_map(hst_page *page, const hst_section *section, hst_rows timed) {
    const hst_groups lines = hst_group_cells(page, timed, " matcher m ");
    hst_table *const map = hst_table_new("input");
    for (size_t g = 0; g < lines.count; g++) {
        const hst_groups cells = hst_group_by(page, lines.at[g], "m");
        hst_table_add_row(map);
        hst_table_put_text(map, "input", hst_cell_name(page, lines.at[g], " matcher m "));
        for (size_t k = 0; k < cells.count; k++) {
            const char *const column = hst_page_text(page, "m = %s", hst_word(cells.at[k], 0, "m"));
            if (!hst_table_has(map, column)) {
                hst_table_add_column(map, column);
            }
            hst_table_put_text(map, column, winners(page, cells.at[k]));
        }
    }
    hst_page_table(page, section->name, "fastest",
                   "The fastest matcher; = marks a tie, where the 95 % intervals overlap", map);
}

/* Only matchers that were timed in every cell are ranked: a cell that one was too slow for must not
 * raise its mean. */
static void add_ranking(hst_page *page, const hst_section *section, hst_rows timed, size_t cells) {
    const hst_groups matchers = hst_group_by(page, timed, "matcher");
    double *const means = hst_arena_alloc(page->arena, matchers.count, sizeof *means);
    for (size_t g = 0; means != NULL && g < matchers.count; g++) {
        for (size_t i = 0; i < matchers.at[g].count; i++) {
            means[g] +=
                log(hst_value(matchers.at[g], i, "gb_per_s")) / (double)matchers.at[g].count;
        }
        means[g] = matchers.at[g].count >= cells ? exp(means[g]) : 0;
    }
    hst_table *const ranking = hst_table_new("matcher,GB/s,cells timed");
    hst_table_set_digits(ranking, "GB/s", 3);
    for (size_t place = 0; means != NULL && place < matchers.count; place++) {
        size_t best = 0;
        for (size_t g = 1; g < matchers.count; g++) {
            best = means[g] > means[best] ? g : best;
        }
        hst_table_add_row(ranking);
        hst_table_put_text(ranking, "matcher", hst_word(matchers.at[best], 0, "matcher"));
        hst_table_put_real(ranking, "GB/s", means[best] > 0 ? means[best] : (double)NAN);
        hst_table_put_count(ranking, "cells timed", matchers.at[best].count);
        means[best] = -1;
    }
    hst_table_mark(ranking, 0, "GB/s");
    if (hst_table_real(ranking, 1, "GB/s") > 0) {
        hst_page_finding(
            page, section->name,
            hst_page_text(page,
                          "By geometric mean over %zu cell%s, %s is fastest at %.3g GB/s, and %s "
                          "next at %.3g.",
                          cells, cells == 1 ? "" : "s", hst_table_text(ranking, 0, "matcher"),
                          hst_table_real(ranking, 0, "GB/s"), hst_table_text(ranking, 1, "matcher"),
                          hst_table_real(ranking, 1, "GB/s")));
    }
    hst_page_table(page, section->name, "ranking",
                   "Ranking by the geometric mean of throughput, of matchers timed in every cell",
                   ranking);
}

static void add_by_cell(hst_page *page, const hst_section *section, hst_groups cells) {
    hst_table *const speeds = hst_table_new("input");
    hst_table *const even = hst_table_new("input");
    for (size_t g = 0; g < cells.count; g++) {
        const hst_rows cell = cells.at[g];
        const size_t naive = hst_find_matcher(cell, "naive");
        const char *const name = hst_cell_name(page, cell, " matcher ");
        hst_table_add_row(speeds);
        hst_table_put_text(speeds, "input", name);
        if (naive < cell.count) {
            hst_table_add_row(even);
            hst_table_put_text(even, "input", name);
        }
        for (size_t i = 0; i < cell.count; i++) {
            const char *const matcher = hst_word(cell, i, "matcher");
            if (!hst_table_has(speeds, matcher)) {
                hst_table_add_column(speeds, matcher);
                hst_table_add_column(even, matcher);
                hst_table_set_digits(speeds, matcher, 3);
            }
            hst_table_put_real(speeds, matcher, hst_value(cell, i, "gb_per_s"));
            const double saved =
                1 / hst_value(cell, naive, "gb_per_s") - 1 / hst_value(cell, i, "gb_per_s");
            if (hst_value(cell, i, "search_ns_high") < hst_value(cell, naive, "search_ns_low")) {
                hst_table_put_real(even, matcher,
                                   ceil(fmax(hst_value(cell, i, "prepare_ns") -
                                                 hst_value(cell, naive, "prepare_ns"),
                                             0) /
                                        saved));
            } else if (naive < cell.count && i != naive) {
                hst_table_put_text(even, matcher,
                                   hst_value(cell, i, "search_ns_low") >
                                           hst_value(cell, naive, "search_ns_high")
                                       ? "never"
                                       : "tie");
            }
        }
        hst_table_mark(speeds, g, hst_word(cell, fastest(cell), "matcher"));
    }
    hst_page_table(page, section->name, "throughput", "Throughput in GB/s; the best is bold",
                   speeds);
    hst_page_table(page, section->name, "break-even",
                   "The text length at which preparation has paid for itself against naive", even);
}

void hst_add_standings(hst_page *page, const hst_section *section) {
    const hst_rows timed = hst_rows_with(page, section->table, "search_ns");
    const hst_groups cells = hst_group_cells(page, timed, " matcher ");
    add_map(page, section, timed);
    add_ranking(page, section, timed, cells.count);
    add_by_cell(page, section, cells);
    if (timed.count < hst_table_rows(section->table)) {
        hst_page_finding(page, section->name,
                         hst_page_text(page, "%zu results have no time; their status says why.",
                                       hst_table_rows(section->table) - timed.count));
    }
}
