/* The textbook rules, each put as a number that a cell can give and a bound on it. */
#include "matchers/matcher.h"
#include "matchers/rolling.h"
#include "report/page.h"

#include <math.h>
#include <string.h>

typedef struct rule {
    const char *claim;
    const char *figure;               /* what the number is */
    double (*measure)(hst_rows cell); /* NaN where the cell has no bearing */
    double least, most;
} rule;

static bool is(hst_rows cell, const char *column, const char *word) {
    return strcmp(hst_word(cell, 0, column), word) == 0;
}

static double of(hst_rows cell, const char *matcher, const char *column) {
    return hst_value(cell, hst_find_matcher(cell, matcher), column);
}

static double when(bool applies, double value) {
    return applies ? value : (double)NAN;
}

static bool is_ordinary(hst_rows cell) {
    return !is(cell, "text_kind", "worst-case") && is(cell, "mode", "all") &&
           is(cell, "set_size", "");
}

static double best_time(hst_rows cell, bool skipping) {
    static const char *const names[2][5] = {
        {"kmp", "kmp-strong", "z", "rabin-karp", "automaton"},
        {"boyer-moore", "bm-badchar", "horspool", "sunday", ""}};
    double best = NAN;
    for (size_t i = 0; i < 5; i++) {
        best = fmin(best, of(cell, names[skipping][i], "search_ns"));
    }
    return best;
}

/* Only a matcher that skips is a fair rival. */
static double naive_short(hst_rows cell) {
    return when(is_ordinary(cell) && !isnan(best_time(cell, true)) && hst_value(cell, 0, "m") < 10,
                of(cell, "naive", "search_ns") /
                    fmin(best_time(cell, false), best_time(cell, true)));
}

static double naive_repetitive(hst_rows cell) {
    const double m = hst_value(cell, 0, "m");
    return when((is(cell, "text", "one-symbol") || is(cell, "text", "mismatch-last")) &&
                    is(cell, "mode", "all"),
                of(cell, "naive", "comparisons") / (m * (hst_value(cell, 0, "n") - m + 1)));
}

static double linear_bound(hst_rows cell) {
    return when(is(cell, "set_size", ""), fmax(of(cell, "kmp", "comparisons_max"),
                                               fmax(of(cell, "kmp-strong", "comparisons_max"),
                                                    of(cell, "z", "comparisons_max"))) /
                                              hst_value(cell, 0, "n"));
}

static double hash_average(hst_rows cell) {
    return when(is_ordinary(cell), of(cell, "rabin-karp", "comparisons") / hst_value(cell, 0, "n"));
}

/* With a modulus of 1000 or less, or a base of 1 or one that divides the modulus. */
static bool is_weak_hash(const char *name) {
    hst_matcher *const matcher =
        strncmp(name, "rabin-karp:", 11) == 0 ? hst_matcher_open(name, NULL) : NULL;
    const uint64_t *const given = matcher != NULL ? matcher->parameters : NULL;
    const bool weak =
        given != NULL && given[RABIN_KARP_MOD2] == 0 &&
        (given[RABIN_KARP_MOD] <= 1000 || given[RABIN_KARP_MOD] % given[RABIN_KARP_BASE] == 0);
    hst_matcher_close(matcher);
    return weak;
}

static double hash_degrades(hst_rows cell) {
    double most = NAN;
    for (size_t i = 0; i < cell.count; i++) {
        most = fmax(most, when(is_weak_hash(hst_word(cell, i, "matcher")),
                               hst_value(cell, i, "spurious") / hst_value(cell, i, "windows")));
    }
    return when(hst_value(cell, 0, "m") >= 8,
                most - of(cell, "rabin-karp", "spurious") / of(cell, "rabin-karp", "windows"));
}

static bool suits_skipping(hst_rows cell) {
    return is_ordinary(cell) && hst_value(cell, 0, "m") >= 16 && hst_value(cell, 0, "r") >= 16;
}

static double sublinear(hst_rows cell) {
    return when(suits_skipping(cell), of(cell, "boyer-moore", "reads") / hst_value(cell, 0, "n"));
}

static double skipping_wins(hst_rows cell) {
    return when(suits_skipping(cell), fmin(best_time(cell, false), of(cell, "naive", "search_ns")) /
                                          of(cell, "boyer-moore", "search_ns"));
}

static double automaton_pays(hst_rows cell) {
    return when(is_ordinary(cell) && hst_value(cell, 0, "n") >= 1e4,
                (of(cell, "automaton", "search_ns") + of(cell, "automaton", "prepare_ns")) /
                    (of(cell, "naive", "search_ns") + of(cell, "naive", "prepare_ns")));
}

static double near_worst(hst_rows cell) {
    const double windows = hst_value(cell, 0, "n") - hst_value(cell, 0, "m") + 1;
    return when(pow(hst_value(cell, 0, "effective_r"), hst_value(cell, 0, "m")) >= 10 * windows,
                hst_value(cell, 0, "mean_windows") / windows);
}

static void add_rule(hst_page *page, const rule *self, const hst_groups *sections,
                     hst_table *table) {
    size_t cells = 0;
    size_t held = 0;
    double low = NAN;
    double high = NAN;
    for (size_t s = 0; s < page->results->section_count; s++) {
        for (size_t g = 0; g < sections[s].count; g++) {
            const double value = self->measure(sections[s].at[g]);
            cells += isnan(value) ? 0 : 1;
            held += value >= self->least && value <= self->most;
            low = fmin(low, value);
            high = fmax(high, value);
        }
    }
    hst_table_add_row(table);
    hst_table_put_text(table, "rule", self->claim);
    hst_table_put_text(table, "verdict",
                       cells == 0      ? "not tested"
                       : held == cells ? "holds"
                       : held == 0     ? "fails"
                                       : "holds in part");
    hst_table_put_text(
        table, "measured",
        cells == 0
            ? "The study has no cell for it."
            : hst_page_text(page, "%s is %s %g in %zu of %zu cells; it runs from %.3g to %.3g.",
                            self->figure, isinf(self->most) ? "at least" : "at most",
                            isinf(self->most) ? self->least : self->most, held, cells, low, high));
}

void hst_add_rules(hst_page *page) {
    static const rule rules[] = {
        {"Naive is good enough below m = 10", "Its time over the best classic matcher's",
         naive_short, 0, 2},
        {"Naive is quadratic on repetitive text", "Comparisons / (m W)", naive_repetitive, 0.9,
         HUGE_VAL},
        {"KMP and Z stay within 2n comparisons", "The most comparisons in any trial / n",
         linear_bound, 0, 2},
        {"Rabin-Karp is linear on average", "Comparisons / n", hash_average, 0, 1},
        {"Rabin-Karp degrades with a small modulus or a bad base",
         "The worst variant's extra spurious hits a window", hash_degrades, 0.001, HUGE_VAL},
        {"Boyer-Moore is sublinear for m and r of 16 or more", "Reads / n", sublinear, 0, 1},
        {"Boyer-Moore wins there", "Its speed over the best classic matcher that cannot skip",
         skipping_wins, 1, HUGE_VAL},
        {"The automaton's set-up pays on long texts",
         "For n of 10k or more, its whole time over naive's", automaton_pays, 0, 1},
        {"Unless r and m are small, the mean number of windows is near the worst case",
         "Where r^m is 10 W or more, mean X / W", near_worst, 0.9, HUGE_VAL}};
    hst_groups *const sections =
        hst_arena_alloc(page->arena, page->results->section_count, sizeof *sections);
    if (sections == NULL) {
        hst_error_memory(&page->failure);
        return;
    }
    for (size_t s = 0; s < page->results->section_count; s++) {
        sections[s] = hst_group_cells(
            page, hst_rows_with(page, page->results->sections[s].table, "n"), " matcher counter ");
    }
    hst_table *const table = hst_table_new("rule,verdict,measured");
    for (size_t i = 0; i < HST_LENGTH(rules); i++) {
        add_rule(page, &rules[i], sections, table);
    }
    hst_page_table(page, "study", "rules", "The textbook rules, as this study measured them",
                   table);
}
