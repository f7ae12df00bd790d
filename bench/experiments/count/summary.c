#include "bench/experiments/count/summary.h"

#include "results/columns.h"
#include "stats/fit.h"

#include <inttypes.h>
#include <math.h>

enum { TESTS_A_ROW = 4 };

/* The columns of one counter. Those from `theory` on are NULL where it has none. */
typedef struct counter_columns {
    const hst_column *mean, *most, *theory, *z, *verdict;
} counter_columns;

static const counter_columns columns_of[] = {
    [HST_WINDOWS] = {.mean = &hst_col_windows,
                     .most = &hst_col_count_windows_max,
                     .theory = &hst_col_count_exact_windows,
                     .z = &hst_col_count_windows_z,
                     .verdict = &hst_col_count_windows_verdict},
    [HST_COMPARISONS] = {.mean = &hst_col_comparisons,
                         .most = &hst_col_count_comparisons_max,
                         .theory = &hst_col_count_exact_comparisons,
                         .z = &hst_col_count_comparisons_z,
                         .verdict = &hst_col_count_comparisons_verdict},
    [HST_READS] = {.mean = &hst_col_reads,
                   .most = &hst_col_count_reads_max,
                   .theory = &hst_col_count_exact_reads,
                   .z = &hst_col_count_reads_z,
                   .verdict = &hst_col_count_reads_verdict},
    [HST_SPURIOUS] = {.mean = &hst_col_spurious, .most = &hst_col_count_spurious_max}};

/* A summary while it is made. */
typedef struct summary {
    hst_findings *findings;
    hst_table *bins;
    double alpha; /* of one test */
    size_t verdicts[HST_VERDICTS];
    bool any_sampled;
} summary;

static void put_estimate(hst_table *table, const hst_column *column, hst_estimate estimate) {
    hst_table_put_real(table, column, estimate.value);
    hst_table_put_real(table, column->low, estimate.low);
    hst_table_put_real(table, column->high, estimate.high);
}

static hst_verdict test_mean(const hst_counter_record *counter, double m, double alpha, double *z) {
    const hst_counter_theory *const theory = &counter->theory;
    const double trials = (double)counter->tested.count;
    const double mean = theory->mean.value;
    const double spread = fmax(theory->spread, 0);
    const double jump = theory->found * trials > 1e-9 ? 3 * (mean + spread)
                                                      : 2 * m + sqrt(theory->variance) + spread;
    hst_sum_test test = {(double)((long double)counter->tested.sum - (long double)trials * mean),
                         trials * theory->variance, jump, trials * mean};
    *z = hst_sum_z(test);
    const double p = hst_sum_p(test);
    test.deviation = test.size / 4;
    return hst_verdict_of(p, hst_sum_p(test) < alpha, alpha);
}

static void put_counter(summary *self, const hst_count_record *record, const hst_count_entry *entry,
                        hst_counter which) {
    const hst_counter_record *const counter = &entry->of[which];
    const counter_columns *const columns = &columns_of[which];
    hst_table *const table = self->findings->table;
    if (counter->all.count == 0) {
        return;
    }
    put_estimate(table, columns->mean,
                 hst_widen(hst_tally_mean(&counter->all),
                           counter->theory.known ? sqrt(counter->theory.variance) : (double)NAN,
                           (double)counter->all.count, 0, HUGE_VAL));
    hst_table_put_count(table, columns->most, counter->most);
    if (!counter->theory.known || columns->theory == NULL) {
        return;
    }
    double z = 0;
    const hst_verdict verdict = test_mean(counter, (double)record->cell.m, self->alpha, &z);
    self->verdicts[verdict]++;
    self->any_sampled |= entry->sampled;
    put_estimate(table, columns->theory, counter->theory.mean);
    hst_table_put_text(table, &hst_col_exact_method, entry->sampled ? "sampled" : "exact");
    hst_table_put_real(table, columns->z, z);
    hst_table_put_text(table, columns->verdict, hst_verdict_name(verdict));
    if (which == entry->main) {
        hst_table_put_count(table, &hst_col_tested_trials, counter->tested.count);
    }
}

static void start_row(const hst_count_record *record, const hst_count_entry *entry,
                      hst_table *table) {
    hst_table_add_row(table);
    hst_cell_put(&record->cell, table);
    hst_table_put_text(table, &hst_col_matcher, entry->matcher);
    hst_table_put_text(table, &hst_col_mode, hst_mode_name(record->mode));
    hst_table_put_text(table, &hst_col_count_counter, hst_counter_name(entry->main));
}

static void put_distribution(summary *self, const hst_count_record *record,
                             const hst_count_entry *entry) {
    const hst_cost_bins *const bins = &entry->bins;
    if (bins->count == 0) {
        return;
    }
    for (size_t i = 0; i < bins->count; i++) {
        start_row(record, entry, self->bins);
        hst_table_put_count(self->bins, &hst_col_cost_low, bins->low[i]);
        hst_table_put_count(self->bins, &hst_col_cost_high, bins->high[i]);
        hst_table_put_real(self->bins, &hst_col_exact, bins->exact[i]);
        hst_table_put_real(self->bins, &hst_col_observed,
                           (double)bins->observed[i] / (double)entry->matches.count);
    }
    const double p = hst_chi_square_p(bins->observed, bins->exact, bins->count);
    const hst_verdict verdict = hst_verdict_of(p, !isnan(p), self->alpha);
    self->verdicts[verdict]++;
    hst_table_put_real(self->findings->table, &hst_col_distribution_p, p);
    hst_table_put_text(self->findings->table, &hst_col_distribution_verdict,
                       hst_verdict_name(verdict));
}

static double mean_of(const hst_tally *tally) {
    return hst_tally_mean(tally).value;
}

/* An ideal hash takes one in Q of the windows without a match for a hit. With mixed
 * lengths each length has windows of its own, which the record does not tell apart. */
static double predicted_spurious(const hst_count_record *record, const hst_count_entry *entry) {
    if (record->cell.m_min > 0) {
        return NAN;
    }
    const double patterns = fmax((double)record->cell.set_size, 1);
    return (mean_of(&entry->of[HST_WINDOWS].all) * patterns - mean_of(&entry->matches)) /
           entry->modulus;
}

static void put_corpus_costs(const hst_count_entry *entry, hst_table *table) {
    if (!isnan(entry->corpus.markov)) {
        hst_table_put_real(table, &hst_col_paired_cost, mean_of(&entry->of[entry->main].tested));
    }
    hst_table_put_real(table, &hst_col_uniform_cost, entry->corpus.uniform);
    hst_table_put_real(table, &hst_col_fitted_cost, entry->corpus.fitted);
    hst_table_put_real(table, &hst_col_markov_cost, entry->corpus.markov);
}

static void add_entry(summary *self, const hst_count_record *record, const hst_count_entry *entry) {
    hst_findings *const findings = self->findings;
    hst_table *const table = findings->table;
    start_row(record, entry, table);
    hst_table_put_count(table, &hst_col_trials, entry->matches.count);
    hst_table_put_text(table, &hst_col_count_status, hst_count_status_name(entry->status));
    if (entry->status != HST_COUNTS_OK) {
        findings->negative |= entry->status != HST_COUNTS_UNSUPPORTED;
        hst_buffer_printf(&findings->summary, "%s has no counts at m = %" PRIu64 ": %s.\n",
                          entry->matcher, record->cell.m, hst_count_status_name(entry->status));
        return;
    }
    const size_t rejected_before = self->verdicts[HST_REJECTED];
    hst_table_put_real(table, &hst_col_matches, mean_of(&entry->matches));
    hst_table_put_real(table, &hst_col_prepare_comparisons, mean_of(&entry->prepare_comparisons));
    hst_table_put_real(table, &hst_col_predicted_spurious, predicted_spurious(record, entry));
    for (hst_counter which = HST_WINDOWS; which < HST_COUNTERS; which++) {
        put_counter(self, record, entry, which);
    }
    put_corpus_costs(entry, table);
    put_distribution(self, record, entry);
    if (self->verdicts[HST_REJECTED] > rejected_before) {
        findings->negative = true;
        hst_buffer_printf(&findings->summary, "%s at ", entry->matcher);
        hst_cell_add_name(&record->cell, &findings->summary);
        hst_buffer_add_string(&findings->summary, ": the exact model is REJECTED.\n");
    }
}

static void conclude(const summary *self, double alpha) {
    const size_t *const verdicts = self->verdicts;
    if (verdicts[HST_AGREES] + verdicts[HST_REJECTED] + verdicts[HST_INCONCLUSIVE] > 0) {
        hst_buffer_printf(&self->findings->summary,
                          "Checks against exact theory: %zu agree, %zu are rejected, and %zu are "
                          "inconclusive (family-wise error rate %g).\n",
                          verdicts[HST_AGREES], verdicts[HST_REJECTED], verdicts[HST_INCONCLUSIVE],
                          alpha);
    }
    if (self->any_sampled) {
        hst_buffer_add_string(&self->findings->summary,
                              "Sampled theory is for the patterns of the first few trials, and "
                              "only those are tested against it; --theory full takes more.\n");
    }
}

void hst_count_summarise(hst_cell_records records, hst_judging judging, hst_findings *findings) {
    size_t rows = 0;
    for (size_t i = 0; i < records.count; i++) {
        rows += ((const hst_count_record *)records.at[i])->count;
    }
    findings->table = hst_table_new(&hst_layout_count);
    summary self = {.findings = findings,
                    .bins = hst_findings_add_detail(findings, &hst_layout_count_distribution),
                    .alpha = judging.alpha / (double)(TESTS_A_ROW * rows)};
    findings->asked_for = judging.distribution ? self.bins : NULL;
    for (size_t i = 0; i < records.count; i++) {
        const hst_count_record *const record = records.at[i];
        for (size_t k = 0; k < record->count; k++) {
            add_entry(&self, record, &record->entries[k]);
        }
    }
    conclude(&self, judging.alpha);
}
