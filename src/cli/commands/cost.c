/* `haystat cost`: the exact cost of a matcher. */
#include "models/cost.h"
#include "cli/experiment/contest.h"
#include "cli/options/shared.h"
#include "models/mixture.h"

#include <stdlib.h>

#define WORK_A_CELL 3e10
#define LEAST_SHOWN 1e-16

enum { MOST_ENUMERATED = 3000 };

static const cli_option counter = {
    .name = "counter",
    .kind = CLI_CHOICE,
    .value_name = "NAME",
    .help = "what is counted; a matcher without comparisons falls back on reads",
    .choices = (const char *const[]){"windows", "comparisons", "reads", NULL}};
static const cli_option samples = {
    .name = "samples",
    .kind = CLI_COUNT,
    .value_name = "N",
    .help = "random patterns to average over, where there are too many to enumerate",
    .least = 2,
    .most = 100000};

static hst_counter counter_for(const cli_args *args, const hst_matcher *matcher) {
    return cli_given(args, &counter) || hst_matcher_counts(matcher, HST_COMPARISONS)
               ? (hst_counter)cli_choice(args, &counter)
               : HST_READS;
}

static bool make_plan(const cli_planning *planning, void **result, size_t *cells,
                      hst_error *error) {
    if (!cli_plan_contest(planning, CLI_MODELLED, result, cells, error)) {
        return false;
    }
    const cli_contest *const self = *result;
    bool ok = true;
    for (size_t i = 0; ok && i < self->lineup.count; i++) {
        ok =
            hst_cost_covers(self->lineup.at[i], counter_for(self->args, self->lineup.at[i]), error);
    }
    *cells *= self->lineup.count; /* each matcher is a cell of its own */
    return ok;
}

static const hst_workload *workload_of(const cli_contest *self, size_t cell) {
    return cli_contest_workload(self, cell / self->lineup.count);
}

static double describe(const void *context, size_t cell, hst_buffer *name) {
    const cli_contest *const self = context;
    const hst_workload *const workload = workload_of(self, cell);
    hst_buffer_printf(name, "%s ", self->lineup.labels[cell % self->lineup.count]);
    cli_name_workload(workload, name);
    return 1e-5 * pow((double)workload->m, 3) *
           (workload->pattern.size > 0 ? 1 : (double)cli_count(self->args, &samples));
}

/* Sampled patterns are those of count's first trials. */
static bool choose_patterns(const cli_contest *self, const hst_workload *workload,
                            hst_patterns *patterns, hst_arena *arena, hst_error *error) {
    static const double certain = 1;
    *patterns = (hst_patterns){workload->m, 1, workload->pattern.data, &certain};
    if (workload->pattern.size > 0 || hst_all_patterns(workload->random->model, workload->m,
                                                       MOST_ENUMERATED, patterns, arena, NULL)) {
        return true;
    }
    const size_t count = (size_t)cli_count(self->args, &samples);
    uint8_t *const symbols = hst_arena_alloc(arena, count, workload->m);
    *patterns = (hst_patterns){workload->m, count, symbols, NULL};
    bool ok = symbols != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = hst_workload_patterns(workload, i, (hst_records){0}, symbols + i * workload->m, error);
    }
    return ok;
}

static bool average(const hst_cost_model *model, const hst_patterns *patterns,
                    hst_distribution *distribution, json_t *record, hst_error *error) {
    hst_budget budget = {WORK_A_CELL};
    hst_mixture costs = {0, 0, 0};
    hst_mixture means = {0, 0, 0};
    const double count = (double)patterns->count;
    double rate = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        const hst_bytes pattern = {patterns->symbols + i * patterns->m, patterns->m};
        const double weight = patterns->weights != NULL ? patterns->weights[i] : 1 / count;
        hst_cost cost;
        if (!hst_cost_of(model, pattern, true, &budget, &cost, error) ||
            (distribution != NULL &&
             !hst_cost_distribution(model, pattern, weight, &budget, distribution, error))) {
            return HST_FAIL_IN(error, "out of reach (`haystat count` measures it instead)");
        }
        costs = hst_mix(costs, (hst_mixture){weight, cost.mean, cost.variance});
        means = hst_mix(means, (hst_mixture){weight, cost.mean, 0});
        rate += weight * cost.rate;
    }
    const hst_estimate mean = hst_pattern_mean((double)means.mean, (double)means.variance,
                                               patterns->weights != NULL ? 0 : count);
    return (hst_record_set_real(record, "mean", mean.value) &&
            hst_record_set_real(record, "variance", (double)costs.variance) &&
            hst_record_set_real(record, "rate", rate) &&
            hst_record_set_real(record, "mean_low", mean.low) &&
            hst_record_set_real(record, "mean_high", mean.high) &&
            hst_record_set_text(record, "method",
                                patterns->weights != NULL ? "exact" : "sampled")) ||
           HST_FAIL_MEMORY(error);
}

static bool measure(void *context, size_t cell, cli_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error) {
    (void)shard;
    (void)progress;
    const cli_contest *const self = context;
    const hst_workload *const workload = workload_of(self, cell);
    const hst_matcher *const matcher = self->lineup.at[cell % self->lineup.count];
    const hst_mode mode = cli_contest_mode(self, cell / self->lineup.count);
    const hst_cost_model model = {matcher, counter_for(self->args, matcher), mode,
                                  workload->random->model, workload->n};
    hst_arena arena = {0};
    hst_patterns patterns;
    hst_distribution distribution = {0};
    json_t *const costs = json_array();
    bool ok =
        ((json_object_set_new(record, "costs", costs) == 0 &&
          cli_record_workload(workload, record) &&
          hst_record_set_text(record, "matcher", self->lineup.labels[cell % self->lineup.count]) &&
          hst_record_set_text(record, "mode", cli_opt_mode.choices[mode]) &&
          hst_record_set_text(record, "counter", hst_counter_name(model.counter))) ||
         HST_FAIL_MEMORY(error)) &&
        choose_patterns(self, workload, &patterns, &arena, error) &&
        average(&model, &patterns,
                cli_flag(self->args, &cli_opt_distribution) ? &distribution : NULL, record, error);
    for (size_t i = 0; ok && i < distribution.size; i++) {
        ok = distribution.probability[i] < LEAST_SHOWN ||
             json_array_append_new(costs, json_pack("{s:I, s:f}", "cost", (json_int_t)i,
                                                    "probability", distribution.probability[i])) ==
                 0 ||
             HST_FAIL_MEMORY(error);
    }
    free(distribution.probability);
    hst_arena_free(&arena);
    return ok;
}

static bool summarise(const cli_args *args, json_t *records, cli_findings *findings,
                      hst_error *error) {
    (void)error;
    findings->table = hst_table_new("matcher,pattern,n,mode,mean,variance,rate,counter,method,mean_"
                                    "low,mean_high,text,r,m," CLI_INPUT_COLUMNS);
    findings->brief = "matcher,r,m,n,pattern,mode,counter,mean,variance,rate,method,mean_low=95 % "
                      "from,mean_high=to";
    hst_table_set_digits(findings->table, "mean", 10);
    if (cli_flag(args, &cli_opt_distribution)) {
        findings->details[0] = (cli_detail){
            "distribution",
            hst_table_new("matcher,cost,probability,r,m,n,pattern,mode,counter,method"), NULL};
    }
    for (size_t i = 0; i < json_array_size(records); i++) {
        json_t *const record = json_array_get(records, i);
        json_t *const costs = json_object_get(record, "costs");
        hst_table_add_row(findings->table);
        hst_record_fill_row(record, findings->table);
        for (size_t k = 0; k < json_array_size(costs); k++) {
            hst_table_add_row(findings->details[0].table);
            hst_record_fill_row(record, findings->details[0].table);
            hst_record_fill_row(json_array_get(costs, k), findings->details[0].table);
        }
    }
    return true;
}

const cli_command cli_cost = {
    .name = "cost",
    .summary = "the exact cost of a matcher",
    .description = "Gives the exact mean and variance of a counter on random text, and in mode all "
                   "the long-run rate for each symbol. "
                   "Without --pattern it averages over all patterns (method exact) or over a "
                   "sample of them (method sampled).",
    .examples = "haystat cost -a horspool --symbols ACGT --pattern GAATTC -n 1000\nhaystat cost -a "
                "kmp -r 2 --pattern 1011 -n 14 --distribution\n",
    .options = {(const cli_use[]){{&cli_opt_matchers, "all"}, {&cli_opt_n, "1000"}, {0}},
                cli_model_options,
                (const cli_use[]){{&cli_opt_mode, "all"},
                                  {&counter, "comparisons"},
                                  {&cli_opt_distribution, NULL},
                                  {&samples, "32"},
                                  {&cli_opt_seed, CLI_DEFAULT_SEED},
                                  {0}}},
    .experiment = &(const cli_experiment){CLI_BY_CELLS, make_plan, describe, measure, summarise},
};
