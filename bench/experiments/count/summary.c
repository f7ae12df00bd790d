/* count's tables: the means, and their verdicts. */
#include "bench/experiments/count/count.h"
#include "bench/experiments/options/inputs.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/theory.h"
#include "stats/fit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNTER_COLUMNS(c)                                                                         \
    "," c "_low," c "_high," c "_max,exact_" c ",exact_" c "_low,exact_" c "_high," c "_z," c      \
    "_verdict"

enum { TESTS_A_ROW = 4 };

typedef struct entry {
    json_t *record, *row;
    const json_t *sums, *maxima;
    double alpha;
    hst_findings *findings;
} entry;

static const char *column(char name[64], const char *before, const char *counter,
                          const char *after) {
    snprintf(name, 64, "%s%s%s", before, counter, after);
    return name;
}

/* Inconclusive where a fault of a quarter of the mean would go unseen. */
static hst_verdict test_mean(const entry *self, const json_t *theory, hst_tally paired, double *z) {
    const double trials = (double)paired.count;
    const double mean = hst_record_real(theory, "mean");
    const double variance = hst_record_real(theory, "variance");
    /* A match that ends the search moves a trial by about its pattern's mean; otherwise by a few
     * windows. A rare pattern moves it further, by as much as its mean differs. */
    const double spread = fmax(hst_record_real(theory, "spread"), 0);
    const double jump = hst_record_real(theory, "found") * trials > 1e-9
                            ? 3 * (mean + spread)
                            : 2 * hst_record_real(self->record, "m") + sqrt(variance) + spread;
    hst_sum_test test = {(double)((long double)paired.sum - (long double)trials * mean),
                         trials * variance, jump, trials * mean};
    *z = hst_sum_z(test);
    if (hst_sum_p(test) < self->alpha) {
        return HST_REJECTED;
    }
    test.deviation = test.size / 4;
    return hst_sum_p(test) < self->alpha ? HST_AGREES : HST_INCONCLUSIVE;
}

static void add_counter(const entry *self, const char *counter, size_t verdicts[3]) {
    hst_table *const table = self->findings->table;
    char name[64];
    const hst_tally tally = hst_record_tally(self->sums, counter);
    if (tally.count == 0) {
        return;
    }
    const json_t *const theory = json_object_get(json_object_get(self->row, "theory"), counter);
    const hst_estimate mean =
        hst_widen(hst_tally_mean(&tally), sqrt(hst_record_real(theory, "variance")),
                  (double)tally.count, 0, HUGE_VAL);
    hst_table_put_real(table, counter, mean.value);
    hst_table_put_real(table, column(name, "", counter, "_low"), mean.low);
    hst_table_put_real(table, column(name, "", counter, "_high"), mean.high);
    hst_table_put_count(table, column(name, "", counter, "_max"),
                        (uint64_t)hst_record_count(self->maxima, counter));
    if (theory != NULL) {
        double z = 0;
        const hst_tally paired = hst_record_tally(json_object_get(self->sums, "paired"), counter);
        if (strcmp(counter, hst_table_text(table, hst_table_rows(table) - 1, "counter")) == 0) {
            hst_table_put_count(table, "tested_trials", paired.count);
        }
        const hst_verdict verdict = test_mean(self, theory, paired, &z);
        verdicts[verdict]++;
        hst_table_put_real(table, column(name, "exact_", counter, ""),
                           hst_record_real(theory, "mean"));
        hst_table_put_real(table, column(name, "exact_", counter, "_low"),
                           hst_record_real(theory, "low"));
        hst_table_put_real(table, column(name, "exact_", counter, "_high"),
                           hst_record_real(theory, "high"));
        hst_table_put_real(table, column(name, "", counter, "_z"), z);
        hst_table_set_digits(table, name, 2);
        hst_table_put_text(table, column(name, "", counter, "_verdict"), hst_verdict_name(verdict));
    }
}

static bool test_distribution(const entry *self, double trials, size_t verdicts[3]) {
    json_t *const bins = json_object_get(self->row, "distribution");
    const size_t count = json_array_size(bins);
    uint64_t *const observed = calloc(count + 1, sizeof *observed);
    double *const exact = calloc(count + 1, sizeof *exact);
    const bool ok = observed != NULL && exact != NULL;
    hst_table *const detail = self->findings->details[0].table;
    for (size_t i = 0; ok && i < count; i++) {
        observed[i] = hst_record_histogram_at(self->sums, "bins", i);
        exact[i] = hst_record_real(json_array_get(bins, i), "exact");
        hst_table_add_row(detail);
        hst_record_fill_row(self->record, detail);
        hst_record_fill_row(self->row, detail);
        hst_record_fill_row(json_array_get(bins, i), detail);
        hst_table_put_real(detail, "observed", (double)observed[i] / trials);
    }
    if (ok && count > 0) {
        const double p = hst_chi_square_p(observed, exact, count);
        const hst_verdict verdict = isnan(p)          ? HST_INCONCLUSIVE
                                    : p < self->alpha ? HST_REJECTED
                                                      : HST_AGREES;
        verdicts[verdict]++;
        hst_table_put_real(self->findings->table, "distribution_p", p);
        hst_table_put_text(self->findings->table, "distribution_verdict",
                           hst_verdict_name(verdict));
    }
    free(observed);
    free(exact);
    return ok;
}

static double mean_of(const json_t *sums, const char *key) {
    const hst_tally tally = hst_record_tally(sums, key);
    return hst_tally_mean(&tally).value;
}

static bool add_entry(const entry *self, size_t verdicts[3]) {
    hst_table *const table = self->findings->table;
    const uint64_t trials = hst_record_tally(self->sums, "matches").count;
    static const char *const failures[] = {"unsupported", "too-slow", "wrong", "crashed", "exited"};
    const char *failure = NULL;
    for (size_t i = 0; i < HST_LENGTH(failures); i++) {
        failure = hst_record_count(self->sums, failures[i]) > 0 ? failures[i] : failure;
    }
    const size_t rejected = verdicts[HST_REJECTED];
    hst_table_add_row(table);
    hst_record_fill_row(self->record, table);
    hst_record_fill_row(self->row, table);
    hst_table_put_count(table, "trials", trials);
    hst_table_put_text(table, "status", failure != NULL ? failure : "ok");
    if (failure != NULL) {
        self->findings->negative = self->findings->negative || failure != failures[0];
        hst_buffer_printf(&self->findings->summary, "%s has no counts at m = %.0f: %s.\n",
                          hst_table_text(table, hst_table_rows(table) - 1, "matcher"),
                          hst_record_real(self->record, "m"), failure);
        return true;
    }
    hst_table_put_real(table, "matches", mean_of(self->sums, "matches"));
    hst_table_put_real(table, "prepare_comparisons", mean_of(self->sums, "prepare_comparisons"));
    for (hst_counter counter = HST_WINDOWS; counter < HST_COUNTERS; counter++) {
        add_counter(self, hst_counter_name(counter), verdicts);
    }
    const size_t last = hst_table_rows(table) - 1;
    const double candidates =
        mean_of(self->sums, "windows") * fmax(hst_record_real(self->record, "set_size"), 1) -
        mean_of(self->sums, "matches");
    hst_table_put_real(table, "predicted_spurious",
                       candidates / hst_record_real(self->row, "modulus"));
    if (json_object_get(self->row, "markov_cost") != NULL) {
        hst_table_put_real(
            table, "paired_cost",
            mean_of(json_object_get(self->sums, "paired"), hst_table_text(table, last, "counter")));
    }
    const bool ok = test_distribution(self, (double)trials, verdicts);
    if (verdicts[HST_REJECTED] > rejected) {
        self->findings->negative = true;
        hst_buffer_printf(&self->findings->summary, "%s at ",
                          hst_table_text(table, last, "matcher"));
        hst_add_cell_name(&self->findings->summary, self->record);
        hst_buffer_add_string(&self->findings->summary, ": the exact model is REJECTED.\n");
    }
    return ok;
}

bool hst_summarise_counts(const hst_args *args, json_t *records, hst_findings *findings,
                          hst_error *error) {
    findings->table = hst_table_new(
        "matcher,text,r,m,n,mode,trials,matches,windows,comparisons,reads,spurious,predicted_"
        "spurious,prepare_comparisons,status,pattern,exact_method" COUNTER_COLUMNS("windows")
            COUNTER_COLUMNS("comparisons")
                COUNTER_COLUMNS("reads") ",spurious_low,spurious_high,spurious_max,counter,"
                                         "distribution_p,distribution_verdict,paired_cost,uniform_"
                                         "cost,fitted_cost,markov_cost," HST_INPUT_COLUMNS
                                         ",tested_trials");
    findings->brief = "matcher,text,r,m,n,set_size=set,mode,matches,windows,reads,comparisons,"
                      "comparisons_low=95 % from,comparisons_high=to,exact_comparisons=theory,"
                      "exact_method=method,tested_trials=of "
                      "trials,comparisons_z=z,comparisons_verdict=verdict,spurious,"
                      "predicted_spurious=W/Q";
    findings->details[0] = (hst_detail){
        "distribution",
        hst_table_new("matcher,text,r,m,n,pattern,mode,counter,cost_low,cost_high,observed,exact"),
        NULL};
    const size_t rows = json_array_size(records) *
                        json_array_size(json_object_get(json_array_get(records, 0), "rows"));
    size_t verdicts[3] = {0};
    for (size_t i = 0; i < json_array_size(records); i++) {
        json_t *const record = json_array_get(records, i);
        for (size_t k = 0; k < json_array_size(json_object_get(record, "rows")); k++) {
            json_t *const row = json_array_get(json_object_get(record, "rows"), k);
            const char *const label = json_string_value(json_object_get(row, "matcher"));
            const entry next = {record,
                                row,
                                json_object_get(json_object_get(record, "sums"), label),
                                json_object_get(json_object_get(record, "maxima"), label),
                                hst_arg_real(args, &hst_opt_alpha) / (double)(TESTS_A_ROW * rows),
                                findings};
            if (!add_entry(&next, verdicts)) {
                return HST_FAIL_MEMORY(error);
            }
        }
    }
    if (verdicts[HST_AGREES] + verdicts[HST_REJECTED] + verdicts[HST_INCONCLUSIVE] > 0) {
        hst_buffer_printf(&findings->summary,
                          "Checks against exact theory: %zu agree, %zu are rejected, and %zu are "
                          "inconclusive (family-wise error rate %g).\n",
                          verdicts[HST_AGREES], verdicts[HST_REJECTED], verdicts[HST_INCONCLUSIVE],
                          hst_arg_real(args, &hst_opt_alpha));
    }
    for (size_t row = 0; row < rows; row++) {
        if (strcmp(hst_table_text(findings->table, row, "exact_method"), "sampled") == 0) {
            hst_buffer_add_string(&findings->summary,
                                  "Sampled theory is for the patterns of the first few trials, and "
                                  "only those are tested against it; --theory full takes more.\n");
            break;
        }
    }
    return true;
}
