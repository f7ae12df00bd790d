#include "report/comparison.h"

#include "results/escape.h"
#include "stats/fit.h"
#include "stats/ranks.h"

#include <math.h>
#include <string.h>

typedef struct difference {
    const hst_section *section;
    const hst_table *table;
    size_t row;
    const char *verdict; /* NULL for a timing that has yet to be judged */
    const char *counter;
    double before, after, machine;
    hst_shift shift;
} difference;

typedef struct comparison {
    hst_arena *arena;
    hst_results *const *runs;
    hst_buffer differences; /* an array */
    hst_comparison *result;
} comparison;

static const char *const cell_columns[] = {"matcher", "text",    "r",        "m",
                                           "n",       "pattern", "set_size", "mode"};

/* An object with an array of row numbers for each cell. Times of preparation are left out. */
static json_t *index_rows(const hst_table *table, hst_arena *arena) {
    json_t *const index = hst_arena_own(arena, json_object(), hst_record_free);
    hst_buffer key = {0};
    for (size_t row = 0; row < hst_table_rows(table); row++) {
        hst_buffer_truncate(&key, 0);
        for (size_t k = 0; k < HST_LENGTH(cell_columns); k++) {
            hst_escape_field(&key, hst_table_bytes(table, row, cell_columns[k]));
            hst_buffer_add_char(&key, '\n');
        }
        if (json_object_get(index, hst_buffer_string(&key)) == NULL) {
            json_object_set_new(index, hst_buffer_string(&key), json_array());
        }
        if (strcmp(hst_table_text(table, row, "phase"), "prepare") != 0) {
            json_array_append_new(json_object_get(index, hst_buffer_string(&key)),
                                  json_integer((json_int_t)row));
        }
    }
    hst_buffer_free(&key);
    return index;
}

static size_t row_at(const json_t *rows, size_t i) {
    return (size_t)json_integer_value(json_array_get(rows, i));
}

/* One run's side of a section. */
typedef struct side {
    const hst_table *table, *repetitions;
    json_t *rows, *repetition_rows;
} side;

static hst_sample sample_of(const side *run, const char *key, double scale, hst_arena *arena) {
    const json_t *const rows = json_object_get(run->repetition_rows, key);
    hst_sample sample = {hst_arena_alloc(arena, json_array_size(rows), sizeof(double)), 0};
    for (; sample.values != NULL && sample.count < json_array_size(rows); sample.count++) {
        sample.values[sample.count] =
            scale * hst_table_real(run->repetitions, row_at(rows, sample.count), "ns");
    }
    return sample;
}

/* The second run's times are first put on the first's machine, by the control workload. */
static bool compare_times(const side sides[2], const size_t rows[2], const char *key,
                          difference *found, hst_arena *arena, hst_error *error) {
    found->counter = "search_ns";
    found->before = hst_table_real(sides[0].table, rows[0], "search_ns");
    found->after = hst_table_real(sides[1].table, rows[1], "search_ns");
    found->machine = hst_table_real(sides[1].table, rows[1], "control_ns") /
                     hst_table_real(sides[0].table, rows[0], "control_ns");
    if (isnan(found->before) || isnan(found->after)) {
        found->verdict = isnan(found->before) ? "not timed before" : "no longer timed";
        return true;
    }
    return hst_compare_samples(sample_of(&sides[0], key, 1, arena),
                               sample_of(&sides[1], key, 1 / found->machine, arena), &found->shift,
                               error) &&
           (found->shift.ratio > 0 ||
            HST_FAIL(error, HST_INVALID,
                     "the repetitions or control times of section '%s' are missing",
                     found->section->name));
}

/* Equal as far as a spreadsheet keeps them: it saves ten digits, and six of a small number. */
static bool same_count(double a, double b) {
    const double size = fmax(fabs(a), fabs(b));
    return a == b || (isnan(a) && isnan(b)) ||
           fabs(a - b) <= fmin(5.1e-10 * fmax(size, 1), 5.1e-6 * size);
}

static void compare_counts(comparison *self, const side sides[2], const size_t rows[2],
                           difference found) {
    static const char *const counters[] = {"trials",
                                           "matches",
                                           "windows",
                                           "comparisons",
                                           "reads",
                                           "spurious",
                                           "prepare_comparisons",
                                           "found_rate",
                                           "mean_windows",
                                           "mean_comparisons",
                                           "geometric_found",
                                           "geometric_windows",
                                           "exact_found",
                                           "exact_windows",
                                           "exact_windows_sd",
                                           "exact_comparisons",
                                           "exact_reads",
                                           "mean",
                                           "variance",
                                           "rate"};
    const size_t before = self->differences.size;
    for (size_t i = 0; i < HST_LENGTH(counters); i++) {
        found.counter = counters[i];
        found.before = hst_table_real(sides[0].table, rows[0], counters[i]);
        found.after = hst_table_real(sides[1].table, rows[1], counters[i]);
        if (!same_count(found.before, found.after)) {
            found.verdict = "count changed";
            found.shift.ratio = found.after / found.before;
            hst_buffer_add(&self->differences, &found, sizeof found);
        }
    }
    self->result->equal_cells += self->differences.size == before;
}

static const hst_section *find_section(const hst_results *run, const hst_section *like) {
    for (size_t i = 0; i < run->section_count; i++) {
        if (strcmp(run->sections[i].name, like->name) == 0 &&
            strcmp(run->sections[i].command, like->command) == 0) {
            return &run->sections[i];
        }
    }
    return NULL;
}

/* The options that change a cell's inputs and have no column. */
static void warn_of_other_inputs(const hst_section *a, const hst_section *b, hst_buffer *warnings) {
    static const char *const keys[] = {"seed",  "sample",  "probs",   "symbols",  "alphabet", "fit",
                                       "order", "windows", "counter", "patterns", "theory"};
    for (size_t i = 0; i < HST_LENGTH(keys); i++) {
        const json_t *const before = json_object_get(a->options, keys[i]);
        const json_t *const after = json_object_get(b->options, keys[i]);
        if (before != after && !json_equal(before, after)) {
            hst_buffer_printf(warnings,
                              "warning: section '%s' has %s = %.60s in A and %.60s in B, so its "
                              "cells do not measure the same thing\n",
                              a->name, keys[i],
                              json_is_string(before) ? json_string_value(before) : "(none)",
                              json_is_string(after) ? json_string_value(after) : "(none)");
        }
    }
}

/* From the first run, every cell; from the second, those that the first lacks. */
static bool compare_section(comparison *self, size_t from, const hst_section *section,
                            hst_error *error) {
    side sides[2] = {{0}};
    for (size_t k = 0; k < 2; k++) {
        const hst_section *const own = find_section(self->runs[k], section);
        if (own != NULL && own->table == NULL) {
            return HST_FAIL(error, HST_INVALID, "section '%s' of %s is not finished", own->name,
                            self->runs[k]->path);
        }
        if (own != NULL &&
            !hst_results_detail(self->runs[k], own, "repetitions", &sides[k].repetitions, error)) {
            return false;
        }
        if (from == 0 && k == 1 && own != NULL) {
            warn_of_other_inputs(section, own, &self->result->warnings);
        }
        sides[k].table = own != NULL ? own->table : NULL;
        sides[k].rows = index_rows(sides[k].table, self->arena);
        sides[k].repetition_rows = index_rows(sides[k].repetitions, self->arena);
    }
    const char *key = NULL;
    json_t *own = NULL;
    json_object_foreach (sides[from].rows, key, own) {
        const json_t *const other = json_object_get(sides[1 - from].rows, key);
        const size_t rows[2] = {row_at(own, 0), row_at(other, 0)};
        difference found = {section, section->table,           rows[0], NULL, NULL, NAN, NAN,
                            NAN,     {NAN, NAN, NAN, NAN, NAN}};
        if (other == NULL) {
            found.verdict = from == 0 ? "only in A" : "only in B";
        } else if (from == 1) {
            continue;
        } else if (strcmp(section->command, "bench") != 0) {
            compare_counts(self, sides, rows, found);
            continue;
        } else if (!compare_times(sides, rows, key, &found, self->arena, error)) {
            return false;
        }
        hst_buffer_add(&self->differences, &found, sizeof found);
    }
    return hst_buffer_ok(&self->differences, error);
}

static void warn_of_other_builds(const json_t *a, const json_t *b, hst_buffer *warnings) {
    static const char *const facts[][2] = {{"machine", "cpu"},    {"machine", "isa"},
                                           {"build", "version"},  {"build", "commit"},
                                           {"build", "compiler"}, {"build", "flags"}};

    for (size_t i = 0; i < HST_LENGTH(facts); i++) {
        const char *const before = hst_manifest_fact(a, facts[i][0], facts[i][1]);
        const char *const after = hst_manifest_fact(b, facts[i][0], facts[i][1]);
        if (strcmp(before, after) != 0) {
            hst_buffer_printf(warnings, "warning: the %s's %s differs: '%s' and '%s'\n",
                              facts[i][0], facts[i][1], before, after);
        }
    }
    if (!json_equal(json_object_get(a, "sources"), json_object_get(b, "sources"))) {
        hst_buffer_add_string(warnings, "warning: the corpora or plug-ins differ\n");
    }
}

static const char *judge(const difference *found, double p, double alpha, double limit,
                         size_t tests) {
    if (found->verdict != NULL) {
        return found->verdict;
    }
    if (p >= alpha) {
        return found->shift.least_p * (double)tests >= alpha ? "too few repetitions" : "same";
    }
    /* The machine's correction may excuse a change, but never makes one. */
    const double slowdown = fmin(found->shift.low, found->shift.low * found->machine);
    return slowdown > limit ? "regression"
           : fmax(found->shift.high, found->shift.high * found->machine) * limit < 1
               ? "faster"
               : "within threshold";
}

static bool tabulate(const comparison *self, hst_error *error) {
    hst_comparison *const result = self->result;
    const difference *const all = (const difference *)(const void *)self->differences.data;
    const size_t count = all != NULL ? self->differences.size / sizeof *all : 0;
    double *const p = hst_arena_alloc(self->arena, count, sizeof *p);
    hst_table *const table = result->table =
        hst_arena_own(self->arena,
                      hst_table_new("section,matcher,text,r,m,n,pattern,set_size,mode,counter,a,b,"
                                    "machine_ratio,ratio,ratio_low,ratio_high,p,verdict"),
                      hst_table_free);

    for (size_t i = 0; p != NULL && i < count; i++) {
        p[i] = all[i].shift.p;
        result->timings += all[i].verdict == NULL;
    }
    if (p == NULL || !hst_holm(p, count, error)) {
        return HST_FAIL_MEMORY(error);
    }
    size_t blind = 0;
    size_t drifted = 0;
    for (size_t i = 0; i < count; i++) {
        static const char *const columns[] = {
            "a", "b", "machine_ratio", "ratio", "ratio_low", "ratio_high", "p"};
        const double values[] = {
            all[i].before,     all[i].after, all[i].machine, all[i].shift.ratio, all[i].shift.low,
            all[i].shift.high, p[i]};
        const char *const verdict =
            judge(&all[i], p[i], result->alpha, result->threshold, result->timings);
        result->regressions += strcmp(verdict, "regression") == 0 ||
                               strcmp(verdict, "count changed") == 0 ||
                               strcmp(verdict, "no longer timed") == 0;
        blind += strcmp(verdict, "too few repetitions") == 0;
        drifted += fabs(log(all[i].machine)) > log(1.2);
        result->unmatched_cells += strncmp(verdict, "only in", 7) == 0;
        hst_table_add_row(table);
        hst_table_put_text(table, "section", all[i].section->name);
        hst_table_put_text(table, "counter", all[i].counter);
        hst_table_put_text(table, "verdict", verdict);
        for (size_t k = 0; k < HST_LENGTH(cell_columns); k++) {
            hst_table_put_cell(table, cell_columns[k], all[i].table, all[i].row, cell_columns[k]);
        }
        for (size_t k = 0; k < HST_LENGTH(columns); k++) {
            hst_table_put_real(table, columns[k], values[k]);
            hst_table_set_digits(table, columns[k], k < 2 ? 6 : 3);
        }
    }
    if (blind > 0) {
        hst_buffer_printf(&result->warnings,
                          "warning: %zu timings have too few repetitions for any difference to "
                          "show among %zu; raise `repetitions`\n",
                          blind, result->timings);
    }
    if (drifted > 0) {
        hst_buffer_printf(&result->warnings,
                          "warning: in %zu timings the machine's speed differs by over 20 %%, "
                          "which can hide a change\n",
                          drifted);
    }
    return result->unmatched_cells < count || result->equal_cells > 0 ||
           HST_FAIL(error, HST_INVALID,
                    "the two runs have no cell in common; sections are matched by name");
}

bool hst_compare_runs(hst_results *const runs[2], hst_comparison *result, hst_arena *arena,
                      hst_error *error) {
    comparison self = {.arena = arena, .runs = runs, .result = result};
    bool ok = true;
    for (size_t k = 0; k < 2; k++) {
        hst_buffer_add_string(&result->warnings, hst_buffer_string(&runs[k]->warnings));
        for (size_t i = 0; ok && i < runs[k]->section_count; i++) {
            ok = compare_section(&self, k, &runs[k]->sections[i], error);
        }
    }
    warn_of_other_builds(runs[0]->manifest, runs[1]->manifest, &result->warnings);
    ok = ok && tabulate(&self, error);
    hst_buffer_free(&self.differences);
    return ok;
}
