/* `haystat cost`: the exact cost of a matcher. */
#include "models/cost.h"
#include "bench/experiments/contest.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "bench/experiments/untyped.h"
#include "models/mixture.h"

#include <stdlib.h>

#define WORK_A_CELL 3e10
#define LEAST_SHOWN 1e-16

enum { MOST_ENUMERATED = 3000 };

static const hst_option counter = {
    .name = "counter",
    .kind = HST_OPTION_CHOICE,
    .value_name = "NAME",
    .help = "what is counted; a matcher without comparisons falls back on reads",
    .choices = (const char *const[]){"windows", "comparisons", "reads", NULL}};
static const hst_option samples = {
    .name = "samples",
    .kind = HST_OPTION_COUNT,
    .value_name = "N",
    .help = "random patterns to average over, where there are too many to enumerate",
    .least = 2,
    .most = 100000};

static hst_counter counter_for(const hst_args *args, const hst_matcher *matcher) {
    return hst_arg_given(args, &counter) || hst_matcher_counts(matcher, HST_COMPARISONS)
               ? (hst_counter)hst_arg_choice(args, &counter)
               : HST_READS;
}

static bool make_plan(const hst_planning *planning, void **result, size_t *cells,
                      hst_error *error) {
    if (!hst_plan_contest(planning, HST_NEED_MODELLED, result, cells, error)) {
        return false;
    }
    const hst_contest *const self = *result;
    bool ok = true;
    for (size_t i = 0; ok && i < self->lineup.count; i++) {
        ok =
            hst_cost_covers(self->lineup.at[i], counter_for(self->args, self->lineup.at[i]), error);
    }
    *cells *= self->lineup.count; /* each matcher is a cell of its own */
    return ok;
}

static const hst_workload *workload_of(const hst_contest *self, size_t cell) {
    return hst_contest_workload(self, cell / self->lineup.count);
}

static double describe(const void *context, size_t cell, hst_buffer *name) {
    const hst_contest *const self = context;
    const hst_workload *const workload = workload_of(self, cell);
    hst_buffer_printf(name, "%s ", self->lineup.labels[cell % self->lineup.count]);
    hst_name_workload(workload, name);
    return 1e-5 * pow((double)workload->m, 3) *
           (workload->pattern.size > 0 ? 1 : (double)hst_arg_count(self->args, &samples));
}

/* Sampled patterns are those of count's first trials. */
static bool choose_patterns(const hst_contest *self, const hst_workload *workload,
                            hst_patterns *patterns, hst_arena *arena, hst_error *error) {
    static const double certain = 1;
    *patterns = (hst_patterns){workload->m, 1, workload->pattern.data, &certain};
    if (workload->pattern.size > 0 || hst_all_patterns(workload->random->model, workload->m,
                                                       MOST_ENUMERATED, patterns, arena, NULL)) {
        return true;
    }
    const size_t count = (size_t)hst_arg_count(self->args, &samples);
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

static bool measure(void *context, size_t cell, hst_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error) {
    (void)shard;
    (void)progress;
    const hst_contest *const self = context;
    const hst_workload *const workload = workload_of(self, cell);
    const hst_matcher *const matcher = self->lineup.at[cell % self->lineup.count];
    const hst_mode mode = hst_contest_mode(self, cell / self->lineup.count);
    const hst_cost_model model = {matcher, counter_for(self->args, matcher), mode,
                                  workload->random->model, workload->n};
    hst_arena arena = {0};
    hst_patterns patterns;
    hst_distribution distribution = {0};
    json_t *const costs = json_array();
    bool ok =
        ((json_object_set_new(record, "costs", costs) == 0 &&
          hst_record_workload(workload, record) &&
          hst_record_set_text(record, "matcher", self->lineup.labels[cell % self->lineup.count]) &&
          hst_record_set_text(record, "mode", hst_opt_mode.choices[mode]) &&
          hst_record_set_text(record, "counter", hst_counter_name(model.counter))) ||
         HST_FAIL_MEMORY(error)) &&
        choose_patterns(self, workload, &patterns, &arena, error) &&
        average(&model, &patterns,
                hst_arg_flag(self->args, &hst_opt_distribution) ? &distribution : NULL, record,
                error);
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

static bool summarise(const hst_args *args, json_t *records, hst_findings *findings,
                      hst_error *error) {
    (void)error;
    findings->table = hst_table_new("matcher,pattern,n,mode,mean,variance,rate,counter,method,mean_"
                                    "low,mean_high,text,r,m," HST_INPUT_COLUMNS);
    findings->brief = "matcher,r,m,n,pattern,mode,counter,mean,variance,rate,method,mean_low=95 % "
                      "from,mean_high=to";
    hst_table_set_digits(findings->table, "mean", 10);
    if (hst_arg_flag(args, &hst_opt_distribution)) {
        findings->details[0] = (hst_detail){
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

HST_UNTYPED_HOOKS(measure, summarise)

const hst_experiment hst_cost_experiment = {
    .name = "cost",
    .options = {(const hst_option_use[]){{&hst_opt_matchers, "all"}, {&hst_opt_n, "1000"}, {0}},
                hst_model_options,
                (const hst_option_use[]){{&hst_opt_mode, "all"},
                                         {&counter, "comparisons"},
                                         {&hst_opt_distribution, NULL},
                                         {&samples, "32"},
                                         {&hst_opt_seed, HST_DEFAULT_SEED},
                                         {0}}},
    .sharding = HST_BY_CELLS,
    .plan = make_plan,
    HST_UNTYPED_MEMBERS,
};
