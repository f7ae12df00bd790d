/* `cost`: the exact cost of a matcher. */
#include "bench/experiments/average.h"
#include "bench/experiments/contest.h"
#include "bench/experiments/cost/record.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "results/columns.h"

#include <math.h>
#include <stdlib.h>

#define WORK_A_CELL 3e10
#define LEAST_SHOWN 1e-16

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

static bool keep_chances(hst_cost_record *record, const hst_distribution *distribution,
                         hst_arena *arena, hst_error *error) {
    size_t count = 0;
    for (size_t cost = 0; cost < distribution->size; cost++) {
        count += distribution->probability[cost] >= LEAST_SHOWN;
    }
    record->chances = hst_new_record(count * sizeof *record->chances, arena, error);
    for (size_t cost = 0; record->chances != NULL && cost < distribution->size; cost++) {
        if (distribution->probability[cost] >= LEAST_SHOWN) {
            record->chances[record->chance_count++] =
                (hst_cost_chance){cost, distribution->probability[cost]};
        }
    }
    return record->chances != NULL;
}

static void *measure(void *plan, const hst_piece *piece, hst_arena *arena, hst_error *error) {
    const hst_contest *const self = plan;
    const hst_workload *const workload = workload_of(self, piece->cell);
    const size_t entrant = piece->cell % self->lineup.count;
    const hst_matcher *const matcher = self->lineup.at[entrant];
    hst_distribution distribution = {0};
    const hst_average_settings settings = {
        .model = {.matcher = matcher,
                  .counter = counter_for(self->args, matcher),
                  .mode = hst_contest_mode(self, piece->cell / self->lineup.count),
                  .text = workload->random->model,
                  .n = workload->n},
        .workload = workload,
        .samples = (size_t)hst_arg_count(self->args, &samples),
        .work = WORK_A_CELL,
        .distribution = hst_arg_flag(self->args, &hst_opt_distribution) ? &distribution : NULL};
    hst_cost_record *const record = hst_new_record(sizeof *record, arena, error);
    hst_average average;
    bool ok = record != NULL && hst_average_cost(&settings, &average, error);
    if (ok) {
        *record = (hst_cost_record){.cell = hst_cell_of(workload),
                                    .mode = settings.model.mode,
                                    .matcher = self->lineup.labels[entrant],
                                    .counter = hst_counter_name(settings.model.counter),
                                    .method = average.sampled ? "sampled" : "exact",
                                    .mean = average.mean,
                                    .variance = average.variance,
                                    .rate = average.rate};
        ok = keep_chances(record, &distribution, arena, error);
    }
    free(distribution.probability);
    return ok ? record : NULL;
}

static void start_row(const hst_cost_record *record, hst_table *table) {
    hst_table_add_row(table);
    hst_cell_put(&record->cell, table);
    hst_table_put_text(table, &hst_col_matcher, record->matcher);
    hst_table_put_text(table, &hst_col_mode, hst_mode_name(record->mode));
    hst_table_put_text(table, &hst_col_counter, record->counter);
    hst_table_put_text(table, &hst_col_method, record->method);
}

static bool summarise(const hst_args *args, hst_cell_records records, hst_findings *findings,
                      hst_error *error) {
    (void)error;
    hst_table *const table = findings->table = hst_table_new(&hst_layout_cost);
    hst_table *const chances =
        hst_arg_flag(args, &hst_opt_distribution)
            ? hst_findings_add_detail(findings, &hst_layout_cost_distribution)
            : NULL;
    findings->asked_for = chances;
    for (size_t i = 0; i < records.count; i++) {
        const hst_cost_record *const record = records.at[i];
        start_row(record, table);
        hst_table_put_real(table, &hst_col_mean, record->mean.value);
        hst_table_put_real(table, &hst_col_mean_low, record->mean.low);
        hst_table_put_real(table, &hst_col_mean_high, record->mean.high);
        hst_table_put_real(table, &hst_col_variance, record->variance);
        hst_table_put_real(table, &hst_col_rate, record->rate);
        for (size_t k = 0; k < record->chance_count; k++) {
            start_row(record, chances);
            hst_table_put_count(chances, &hst_col_cost, record->chances[k].cost);
            hst_table_put_real(chances, &hst_col_probability, record->chances[k].probability);
        }
    }
    return true;
}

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
    .describe = describe,
    .measure = measure,
    .summarise = summarise,
    .encode = hst_cost_encode,
    .decode = hst_cost_decode,
};
