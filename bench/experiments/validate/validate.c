/* `haystat validate`: the first match by experiment, held against both models. */
#include "bench/experiments/options/lineup.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "bench/experiments/theory.h"
#include "bench/experiments/untyped.h"
#include "bench/trials/first_match.h"
#include "stats/validation.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_EXPLAINED = 12 };

static const hst_option windows = {
    .name = "windows",
    .kind = HST_OPTION_CHOICE,
    .value_name = "NAME",
    .help = "those of one text, or each drawn afresh as the formula assumes",
    .choices = (const char *const[]){"overlapping", "independent", NULL}};
static const hst_option real_matcher = {
    .name = "real-matcher",
    .kind = HST_OPTION_FLAG,
    .help = "run the counted naive matcher in place of the vector lanes; the tallies are the same",
    .incidental = true};

static hst_first_match_trials trials_of(const hst_theory_plan *self, size_t cell) {
    return (hst_first_match_trials){&self->cells.at[cell],
                                    hst_arg_choice(self->args, &windows) == 1,
                                    hst_arg_flag(self->args, &real_matcher) ? self->naive : NULL};
}

static double describe(const void *context, size_t cell, hst_buffer *name) {
    const hst_theory_plan *const self = context;
    const hst_first_match_trials trials = trials_of(self, cell);
    hst_name_workload(trials.workload, name);
    return (double)hst_arg_count(self->args, &hst_opt_trials) * hst_trial_seconds(&trials) /
           hst_arg_threads(self->args);
}

/* About how long the rarest of the random patterns takes to turn up, where they differ. */
static double rarest_windows(const hst_first_match_trials *trials) {
    const hst_text_model *const model = trials->workload->random->model;
    if (model->uniform || trials->independent || trials->workload->pattern.size > 0) {
        return 0;
    }
    double least = 1;
    for (size_t i = 0; i < model->contexts * model->r; i++) {
        least = model->next[i] > 0 ? fmin(least, model->next[i]) : least;
    }
    return pow(least, -(double)trials->workload->m);
}

static bool measure(void *context, size_t cell, hst_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error) {
    const hst_theory_plan *const self = context;
    const hst_first_match_trials trials = trials_of(self, cell);
    hst_first_match_tally tally = {0};
    if (!hst_record_models(trials.workload, trials.independent, true, record, error) ||
        !hst_run_first_match(&trials,
                             hst_shard_trials(shard, hst_arg_count(self->args, &hst_opt_trials)),
                             hst_arg_threads(self->args), progress, &tally, error)) {
        return false;
    }
    json_t *const sums = hst_record_child(record, "sums");
    return (hst_record_set_text(record, "overlap", hst_arg_text(self->args, &windows)) &&
            hst_record_set_real(record, "rarest_windows", rarest_windows(&trials)) &&
            hst_record_set_tally(sums, "windows", &tally.windows) &&
            hst_record_set_count(sums, "comparisons", tally.comparisons) &&
            hst_record_set_count(sums, "found", tally.found) &&
            hst_record_set_histogram(sums, "bins", tally.bins + 1, HST_BINS - 1)) ||
           HST_FAIL_MEMORY(error);
}

static const char *key_of(char key[48], const char *model, const char *suffix) {
    snprintf(key, 48, "%s_%s", model, suffix);
    return key;
}

static hst_judgement judge(json_t *record, const char *model, const hst_observed *observed,
                           double alpha, hst_table *table) {
    char key[48];
    double bins[HST_BINS];
    for (size_t i = 0; i + 1 < observed->bin_count; i++) {
        bins[i] = hst_record_real(json_array_get(json_object_get(record, "bins"), i), model);
    }
    bins[observed->bin_count - 1] = hst_record_real(record, key_of(key, model, "missed"));
    hst_predicted predicted = {.found = hst_record_real(record, key_of(key, model, "found")),
                               .bins = bins,
                               .rarest_windows = hst_record_real(record, "rarest_windows")};
    predicted.windows = hst_record_real(record, key_of(key, model, "windows"));
    predicted.windows_sd = hst_record_real(record, key_of(key, model, "windows_sd"));
    const hst_judgement result =
        isnan(predicted.windows) ? (hst_judgement){NAN, {NAN, NAN, NAN}, NAN, NAN, HST_INCONCLUSIVE}
                                 : hst_judge(observed, &predicted, alpha);
    hst_table_put_real(table, key_of(key, model, "z"), result.z);
    hst_table_set_digits(table, key, 3);
    hst_table_put_real(table, key_of(key, model, "p"), result.least_p);
    hst_table_put_real(table, key_of(key, model, "mean_p"), result.p[0]);
    hst_table_put_real(table, key_of(key, model, "found_p"), result.p[1]);
    hst_table_put_real(table, key_of(key, model, "distribution_p"), result.p[2]);
    hst_table_put_text(table, key_of(key, model, "verdict"), hst_verdict_name(result.verdict));
    return result;
}

static void explain(hst_buffer *out, const json_t *record, const hst_judgement *geometric,
                    const hst_judgement *exact, double alpha) {
    const double formula = hst_record_real(record, "geometric_windows");
    const double gap = hst_record_real(record, "exact_windows") - formula;
    const double to_see =
        pow((hst_critical_z(alpha) + 1) * hst_record_real(record, "geometric_windows_sd") / gap, 2);
    hst_add_cell_name(out, record);
    if (exact->verdict == HST_REJECTED) {
        hst_buffer_printf(out,
                          ": the EXACT model is rejected (p = %.2g), which points to a fault in "
                          "haystat or the machine.\n",
                          exact->least_p);
    } else if (geometric->verdict == HST_INCONCLUSIVE) {
        hst_buffer_printf(out, ": inconclusive; the check needs %.3g trials or more.\n",
                          geometric->trials_needed);
    } else if (isnan(gap)) {
        hst_buffer_printf(out, ": the formula %s; no exact value is within reach.\n",
                          geometric->verdict == HST_AGREES ? "agrees" : "is rejected");
    } else if (geometric->verdict == HST_REJECTED) {
        hst_buffer_printf(out,
                          ": the formula is rejected%s, and the exact model %s. The true E[X] "
                          "differs from the formula's by %+.3g %%.\n",
                          geometric->p[0] < alpha ? "" : " by the distribution of X",
                          exact->verdict == HST_AGREES ? "agrees" : "is not", 100 * gap / formula);
    } else if (fabs(gap) > 1e-12 * formula) {
        hst_buffer_printf(out,
                          ": the formula holds as far as these trials can tell. The true E[X] "
                          "differs by %+.2g %%, which would take about %.2g trials to see.\n",
                          100 * gap / formula, to_see);
    } else {
        hst_buffer_add_string(out, ": the formula holds.\n");
    }
}

static hst_observed observe(json_t *record, uint64_t bins[HST_BINS], hst_findings *findings) {
    const json_t *const sums = json_object_get(record, "sums");
    json_t *const edges = json_object_get(record, "bins");
    const size_t count = json_array_size(edges) < HST_BINS ? json_array_size(edges) : HST_BINS - 1;
    const hst_tally tally = hst_record_tally(sums, "windows");
    const double trials = (double)tally.count;
    const double most = hst_record_real(record, "n") - hst_record_real(record, "m") + 1;
    const hst_estimate mean = hst_widen(
        hst_tally_mean(&tally), hst_record_real(record, "exact_windows_sd"), trials, 1, most);
    hst_table *const table = findings->table;
    hst_table *const detail = findings->details[0].table;
    for (size_t i = 0; i < count; i++) {
        bins[i] = hst_record_histogram_at(sums, "bins", i);
        hst_table_add_row(detail);
        hst_record_fill_row(record, detail);
        hst_record_fill_row(json_array_get(edges, i), detail);
        hst_table_put_real(detail, "observed", (double)bins[i] / trials);
    }
    bins[count] = tally.count - (uint64_t)hst_record_count(sums, "found");
    hst_table_add_row(table);
    hst_record_fill_row(record, table);
    hst_table_put_count(table, "trials", tally.count);
    hst_table_put_real(table, "found_rate", hst_record_real(sums, "found") / trials);
    hst_table_put_real(table, "mean_windows", mean.value);
    hst_table_put_real(table, "se_windows", mean.error);
    hst_table_put_real(table, "windows_low", mean.low);
    hst_table_put_real(table, "windows_high", mean.high);
    hst_table_put_real(table, "mean_comparisons", hst_record_real(sums, "comparisons") / trials);
    hst_table_put_real(table, "geometric_error_percent",
                       100 * (mean.value / hst_record_real(record, "geometric_windows") - 1));
    return (hst_observed){tally, most, bins, count + 1};
}

static bool summarise(const hst_args *args, json_t *records, hst_findings *findings,
                      hst_error *error) {
    (void)error;
    const size_t rows = json_array_size(records);
    const double alpha = hst_arg_real(args, &hst_opt_alpha) / (double)(HST_TESTS_A_ROW * rows);
    findings->table = hst_table_new(
        HST_MODEL_COLUMNS ",trials,found_rate,mean_windows,se_windows,geometric_z,geometric_"
                          "verdict,exact_z,exact_verdict,"
                          "windows_low,windows_high,geometric_error_percent,geometric_p,geometric_"
                          "mean_p,geometric_found_p,geometric_distribution_p,exact_p,exact_mean_p,"
                          "exact_found_p,exact_distribution_p,trials_needed,mean_comparisons,"
                          "geometric_comparisons,overlap,text," HST_INPUT_COLUMNS ",note");
    findings->brief = "r,m,n,pattern,found_rate=found,mean_windows=mean X,windows_low=95 % "
                      "from,windows_high=to,geometric_windows=formula,geometric_z=z,geometric_p=p,"
                      "geometric_verdict=verdict,exact_windows=exact,exact_z=z,exact_p=p,exact_"
                      "verdict=verdict,mean_comparisons=compared,geometric_comparisons=m E[X]";
    findings->details[0] = (hst_detail){
        "distribution", hst_table_new("text,r,m,n,pattern,x_low,x_high,observed,geometric,exact"),
        NULL};
    static const char *const short_columns[] = {"found_rate", "geometric_p", "exact_p",
                                                "mean_comparisons", "geometric_comparisons"};
    for (size_t i = 0; i < HST_LENGTH(short_columns); i++) {
        hst_table_set_digits(findings->table, short_columns[i], 3);
    }
    size_t verdicts[2][3] = {{0}};
    for (size_t i = 0; i < rows; i++) {
        json_t *const record = json_array_get(records, i);
        uint64_t bins[HST_BINS];
        const hst_observed observed = observe(record, bins, findings);
        const hst_judgement geometric =
            judge(record, "geometric", &observed, alpha, findings->table);
        const hst_judgement exact = judge(record, "exact", &observed, alpha, findings->table);
        hst_table_put_real(findings->table, "trials_needed", geometric.trials_needed);
        verdicts[0][geometric.verdict]++;
        verdicts[1][exact.verdict]++;
        if (rows <= MOST_EXPLAINED || exact.verdict == HST_REJECTED) {
            explain(&findings->summary, record, &geometric, &exact, alpha);
        }
    }
    hst_buffer_printf(&findings->summary,
                      "Of %zu cell%s, the formula agrees in %zu and is rejected in %zu; the exact "
                      "model agrees in %zu and is rejected in %zu (family-wise error rate %g).\n",
                      rows, rows == 1 ? "" : "s", verdicts[0][HST_AGREES],
                      verdicts[0][HST_REJECTED], verdicts[1][HST_AGREES], verdicts[1][HST_REJECTED],
                      hst_arg_real(args, &hst_opt_alpha));
    if (verdicts[0][HST_REJECTED] > 0 && hst_arg_choice(args, &windows) == 0) {
        hst_buffer_add_string(&findings->summary,
                              "The formula takes windows as independent, but real ones overlap: a "
                              "pattern that overlaps itself matches in clumps, and so "
                              "later, and one that does not, sooner. With --windows independent "
                              "the formula holds.\n");
    }
    if (verdicts[0][HST_REJECTED] > 0 &&
        strcmp(hst_table_text(findings->table, 0, "text"), "uniform") != 0) {
        hst_buffer_add_string(&findings->summary,
                              "In this text patterns also differ in probability, while the formula "
                              "gives every random pattern the mean one.\n");
    }
    findings->negative = verdicts[1][HST_REJECTED] > 0;
    return true;
}

HST_UNTYPED_HOOKS(measure, summarise)

const hst_experiment hst_validate_experiment = {
    .name = "validate",
    .options = {hst_model_options, (const hst_option_use[]){{&hst_opt_trials, "1e6"},
                                                            {&windows, "overlapping"},
                                                            {&hst_opt_alpha, "0.001"},
                                                            {&hst_opt_distribution, NULL},
                                                            {&real_matcher, NULL},
                                                            {&hst_opt_seed, HST_DEFAULT_SEED},
                                                            {&hst_opt_threads, NULL},
                                                            {0}}},
    .sharding = HST_BY_TRIALS,
    .plan = hst_plan_theory,
    HST_UNTYPED_MEMBERS,
};
