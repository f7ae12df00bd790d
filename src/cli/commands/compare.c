/* `haystat compare`: two results folders, cell by cell. */
#include "cli/command.h"
#include "cli/options/shared.h"
#include "results/escape.h"
#include "results/folder.h"
#include "stats/fit.h"
#include "stats/ranks.h"

#include <math.h>
#include <string.h>

static const cli_option threshold = {.name = "threshold",
                                     .kind = CLI_REAL,
                                     .value_name = "PERCENT",
                                     .help = "a slowdown up to this is no regression",
                                     .low = 0,
                                     .high = 1e6};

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
    hst_results *runs[2];
    hst_buffer differences; /* an array */
    size_t equal_counts;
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

static void compare_counts(comparison *self, const side sides[2], const size_t rows[2],
                           difference found) {
    static const char *const counters[] = {
        "trials",     "matches",      "windows",          "comparisons",   "reads", "spurious",
        "found_rate", "mean_windows", "mean_comparisons", "exact_windows", "mean",  "variance"};
    const size_t before = self->differences.size;
    for (size_t i = 0; i < HST_LENGTH(counters); i++) {
        found.counter = counters[i];
        found.before = hst_table_real(sides[0].table, rows[0], counters[i]);
        found.after = hst_table_real(sides[1].table, rows[1], counters[i]);
        if (found.before != found.after && !(isnan(found.before) && isnan(found.after))) {
            found.verdict = "count changed";
            found.shift.ratio = found.after / found.before;
            hst_buffer_add(&self->differences, &found, sizeof found);
        }
    }
    self->equal_counts += self->differences.size == before;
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

static void warn_of_differences(const comparison *self) {
    static const char *const facts[][2] = {{"machine", "cpu"},    {"machine", "isa"},
                                           {"build", "version"},  {"build", "commit"},
                                           {"build", "compiler"}, {"build", "flags"}};
    const json_t *const a = self->runs[0]->manifest;
    const json_t *const b = self->runs[1]->manifest;
    for (size_t i = 0; i < HST_LENGTH(facts); i++) {
        const char *const before = hst_manifest_fact(a, facts[i][0], facts[i][1]);
        const char *const after = hst_manifest_fact(b, facts[i][0], facts[i][1]);
        if (strcmp(before, after) != 0) {
            cli_note("warning: the %s's %s differs: '%s' and '%s'", facts[i][0], facts[i][1],
                     before, after);
        }
    }
    if (hst_record_count(json_object_get(a, "study"), "seed") !=
            hst_record_count(json_object_get(b, "study"), "seed") ||
        !json_equal(json_object_get(a, "sources"), json_object_get(b, "sources"))) {
        cli_note("warning: the seeds or the corpora differ, so the inputs do");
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
    /* The machine's correction may excuse a slowdown, but never makes one. */
    const double slowdown = fmin(found->shift.low, found->shift.low * found->machine);
    return slowdown > limit                ? "regression"
           : found->shift.high * limit < 1 ? "faster"
                                           : "within threshold";
}

static cli_exit report(const comparison *self, const cli_args *args, hst_error *error) {
    const difference *const all = (const difference *)(const void *)self->differences.data;
    const size_t count = all != NULL ? self->differences.size / sizeof *all : 0;
    double *const p = hst_arena_alloc(self->arena, count, sizeof *p);
    hst_table *const table =
        hst_arena_own(self->arena,
                      hst_table_new("section,matcher,text,r,m,n,pattern,set_size,mode,counter,a,b,"
                                    "machine_ratio,ratio,ratio_low,ratio_high,p,verdict"),
                      hst_table_free);
    size_t tests = 0;
    for (size_t i = 0; p != NULL && i < count; i++) {
        p[i] = all[i].shift.p;
        tests += all[i].verdict == NULL;
    }
    if (p == NULL || !hst_holm(p, count, error)) {
        return CLI_ERROR;
    }
    size_t regressions = 0;
    size_t blind = 0;
    size_t unmatched = 0;
    for (size_t i = 0; i < count; i++) {
        static const char *const columns[] = {
            "a", "b", "machine_ratio", "ratio", "ratio_low", "ratio_high", "p"};
        const double values[] = {
            all[i].before,     all[i].after, all[i].machine, all[i].shift.ratio, all[i].shift.low,
            all[i].shift.high, p[i]};
        const char *const verdict = judge(&all[i], p[i], cli_real(args, &cli_opt_alpha),
                                          1 + cli_real(args, &threshold) / 100, tests);
        regressions += strcmp(verdict, "regression") == 0 ||
                       strcmp(verdict, "count changed") == 0 ||
                       strcmp(verdict, "no longer timed") == 0;
        blind += strcmp(verdict, "too few repetitions") == 0;
        unmatched += strncmp(verdict, "only in", 7) == 0;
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
    if (unmatched == count && self->equal_counts == 0) {
        hst_error_set(error, HST_INVALID,
                      "the two runs have no cell in common; sections are matched by name");
        return CLI_ERROR;
    }
    if (!cli_print_table(args, table,
                         "section,matcher,text,r,m,n,set_size=set,counter,a=A,b=B,machine_ratio="
                         "machine,ratio=B / A,ratio_low=95 % from,ratio_high=to,p,verdict",
                         error)) {
        return CLI_ERROR;
    }
    cli_note("%zu timings compared; %zu cells with equal counts; %zu cells in one run only; %zu "
             "regressions.",
             tests, self->equal_counts, unmatched, regressions);
    if (blind > 0) {
        cli_note("warning: %zu timings have too few repetitions for any difference to show among "
                 "%zu; raise `repetitions`",
                 blind, tests);
    }
    return regressions > 0 ? CLI_NEGATIVE : CLI_SUCCESS;
}

static cli_exit run(const cli_args *args, hst_arena *arena, hst_error *error) {
    const cli_items folders = cli_operands(args);
    comparison self = {.arena = arena};
    bool ok = folders.count == 2 ||
              HST_FAIL(error, HST_INVALID, "name two results folders: haystat compare A B");
    for (size_t k = 0; ok && k < 2; k++) {
        hst_error_memory(error); /* the cause of any failure that gives none */
        self.runs[k] =
            hst_arena_own(arena, hst_results_open(folders.at[k].text, error), hst_results_close);
        ok = self.runs[k] != NULL;
    }
    for (size_t k = 0; ok && k < 2; k++) {
        for (size_t i = 0; ok && i < self.runs[k]->section_count; i++) {
            ok = compare_section(&self, k, &self.runs[k]->sections[i], error);
        }
    }
    if (ok) {
        warn_of_differences(&self);
    }
    const cli_exit status = ok ? report(&self, args, error) : CLI_ERROR;
    hst_buffer_free(&self.differences);
    return status;
}

const cli_command cli_compare = {
    .name = "compare",
    .operands = "A B",
    .summary = "compare two results folders",
    .description = "Gives each timing's ratio of B to A, allowing for the machine's speed, with "
                   "its interval and a rank test that is corrected for the "
                   "number of cells. Counts must be equal. The exit status is 1 on a regression.",
    .examples = "haystat compare results/before results/after --threshold 10\n",
    .options = {(const cli_use[]){
        {&threshold, "5"}, {&cli_opt_alpha, "0.05"}, {&cli_opt_format, "table"}, {0}}},
    .run = run,
};
