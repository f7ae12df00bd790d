/* `haystat bench`: the matchers, timed. */
#include "bench/experiments/contest.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "bench/experiments/untyped.h"
#include "bench/timing/race.h"
#include "stats/ranks.h"

#include <math.h>
#include <string.h>

enum { MOST_REPETITIONS = 1000, LEARNABLE = 1 << 18 };

static const hst_option patterns = {.name = "patterns",
                                    .kind = HST_OPTION_COUNT,
                                    .value_name = "N",
                                    .help = "patterns that a cell rotates through, at the least",
                                    .least = 1,
                                    .most = 100000};
static const hst_option repetitions = {.name = "repetitions",
                                       .kind = HST_OPTION_COUNT,
                                       .value_name = "N",
                                       .help = "timings of each matcher in a cell",
                                       .least = 1,
                                       .most = MOST_REPETITIONS};
static const hst_option min_time = {.name = "min-time",
                                    .kind = HST_OPTION_REAL,
                                    .value_name = "SECONDS",
                                    .help = "about how long a repetition lasts, at the least",
                                    .low = 1e-6,
                                    .high = 3600};
static const hst_option max_time = {
    .name = "max-time",
    .kind = HST_OPTION_REAL,
    .value_name = "SECONDS",
    .help = "a matcher that takes longer for one pass through the patterns is stopped",
    .low = 1e-3,
    .high = 1e6};

static bool make_plan(const hst_planning *planning, void **plan, size_t *cells, hst_error *error) {
    return hst_plan_contest(planning, HST_NEED_ANY, plan, cells, error);
}

static double describe(const void *plan, size_t cell, hst_buffer *name) {
    const hst_contest *const self = plan;
    const hst_workload *const workload = hst_contest_workload(self, cell);
    const double pass = 1.2e-9 * (double)workload->n *
                        (double)hst_rotation_searches(workload, HST_MODE_ALL,
                                                      (size_t)hst_arg_count(self->args, &patterns));
    hst_name_workload(workload, name);
    hst_buffer_printf(name, " %s", hst_opt_mode.choices[hst_contest_mode(self, cell)]);
    return (double)(self->lineup.count * (hst_arg_count(self->args, &repetitions) + 2)) *
           (pass + hst_arg_real(self->args, &min_time));
}

static bool set_times(json_t *object, const char *key, const double *times, int count) {
    json_t *const array = json_array();
    bool ok = json_object_set_new(object, key, array) == 0;
    for (int i = 0; ok && times != NULL && i < count; i++) {
        ok = json_array_append_new(array, json_real(times[i])) == 0;
    }
    return ok;
}

static bool record_race(const hst_race *race, const hst_race_result *result, json_t *rows,
                        json_t *record) {
    const double searches = (double)race->rotation->searches;
    json_t *const context = json_object_get(result->benchmark, "context");
    /* A results folder is for sharing, so it does not name the computer. */
    json_object_del(context, "host_name");
    bool ok =
        rows != NULL && json_object_set(record, "benchmark", result->benchmark) == 0 &&
        set_times(record, "control", result->control_ns, race->repetitions) &&
        hst_record_set_real(record, "right_matches", (double)race->rotation->matches / searches) &&
        hst_record_set_real(record, "symbols", race->rotation->symbols / searches) &&
        hst_record_set_real(record, "pass_symbols", race->rotation->symbols) &&
        hst_record_set_count(record, "patterns", race->rotation->patterns);
    for (size_t i = 0; ok && i < race->count; i++) {
        json_t *const row = json_array_get(rows, i);
        const hst_timed *const timed = &result->matchers[i];
        ok = hst_record_set_text(row, "status", timed->status) &&
             hst_record_set_text(row, "note", timed->note.message) &&
             hst_record_set_real(row, "cycles", timed->cycles) &&
             hst_record_set_real(row, "instructions", timed->instructions) &&
             set_times(row, "search", timed->search_ns, race->repetitions) &&
             set_times(row, "prepare", timed->prepare_ns, race->repetitions);
    }
    return ok;
}

static bool measure(void *plan, size_t cell, hst_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error) {
    (void)shard;
    (void)progress;
    const hst_contest *const self = plan;
    hst_buffer name = {0};
    describe(plan, cell, &name);
    for (size_t i = 0; i < name.size; i++) {
        name.data[i] = (char)(name.data[i] >= ' ' && name.data[i] <= '~' ? name.data[i] : '?');
    }
    hst_arena arena = {0};
    hst_rotation rotation;
    const hst_race race = {&rotation,
                           self->lineup.at,
                           self->lineup.labels,
                           self->lineup.count,
                           hst_buffer_string(&name),
                           (int)hst_arg_count(self->args, &repetitions),
                           hst_arg_real(self->args, &min_time),
                           hst_arg_real(self->args, &max_time)};
    hst_race_result result;
    const bool ok =
        hst_rotation_new(&rotation, hst_contest_workload(self, cell), hst_contest_mode(self, cell),
                         (size_t)hst_arg_count(self->args, &patterns), &arena, error) &&
        hst_run_race(&race, &result, &arena, error) &&
        (record_race(&race, &result, hst_start_contest_record(self, cell, record), record) ||
         HST_FAIL_MEMORY(error));
    hst_arena_free(&arena);
    hst_buffer_free(&name);
    return ok;
}

/* The median of a phase. Its repetitions go in `detail`, if there is one. */
static hst_estimate add_phase(json_t *record, json_t *row, const char *phase, hst_table *detail) {
    const json_t *const times = json_object_get(row, phase);
    double values[MOST_REPETITIONS];
    size_t count = 0;
    for (; count < json_array_size(times) && count < MOST_REPETITIONS; count++) {
        values[count] = json_number_value(json_array_get(times, count));
        hst_table_add_row(detail);
        hst_record_fill_row(record, detail);
        hst_record_fill_row(row, detail);
        hst_table_put_text(detail, "phase", phase);
        hst_table_put_count(detail, "repetition", count);
        hst_table_put_real(detail, "ns", round(values[count] * 1e3) / 1e3);
    }
    return hst_median((hst_sample){values, count});
}

static void add_row(json_t *record, json_t *row, hst_findings *findings) {
    hst_table *const table = findings->table;
    const hst_estimate search = add_phase(record, row, "search", findings->details[0].table);
    const hst_estimate prepare = add_phase(record, row, "prepare", findings->details[0].table);
    hst_table_add_row(table);
    hst_record_fill_row(record, table);
    hst_record_fill_row(row, table);
    hst_table_put_real(table, "matches",
                       isnan(search.value) ? search.value
                                           : hst_record_real(record, "right_matches"));
    hst_table_put_real(table, "prepare_ns", prepare.value);
    hst_table_put_real(table, "prepare_ns_low", prepare.low);
    hst_table_put_real(table, "prepare_ns_high", prepare.high);
    hst_table_put_real(table, "search_ns", search.value);
    hst_table_put_real(table, "search_ns_low", search.low);
    hst_table_put_real(table, "search_ns_high", search.high);
    hst_table_put_real(table, "gb_per_s", hst_record_real(record, "symbols") / search.value);
    hst_table_put_real(table, "control_ns", add_phase(record, record, "control", NULL).value);
    const size_t last = hst_table_rows(table) - 1;
    const char *const status = hst_table_text(table, last, "status");
    if (strcmp(status, "wrong") == 0 || strcmp(status, "crashed") == 0 ||
        strcmp(status, "exited") == 0) {
        findings->negative = true;
        hst_buffer_printf(&findings->summary, "%s at m = %s: %s; %s.\n",
                          hst_table_text(table, last, "matcher"), hst_table_text(table, last, "m"),
                          status, hst_table_text(table, last, "note"));
    }
}

static bool summarise(const hst_args *args, json_t *records, hst_findings *findings,
                      hst_error *error) {
    static const char *const rounded[] = {"matches",       "prepare_ns",     "search_ns",
                                          "search_ns_low", "search_ns_high", "gb_per_s"};
    findings->table = hst_table_new(
        "matcher,text,r,m,n,status,matches,prepare_ns,search_ns,search_ns_low,search_ns_high,gb_"
        "per_s,mode,pattern,patterns,"
        "prepare_ns_low,prepare_ns_high,control_ns,cycles,instructions," HST_INPUT_COLUMNS ",note");
    findings->brief =
        "matcher,text,r,m,n,set_size=set,mode,status,matches,prepare_ns=prepare "
        "(ns),search_ns=search (ns),search_ns_low=95 % from,search_ns_high=to,gb_per_s=GB/s";
    for (size_t i = 0; i < HST_LENGTH(rounded); i++) {
        hst_table_set_digits(findings->table, rounded[i], 3);
    }
    findings->details[0] = (hst_detail){
        "repetitions",
        hst_table_new("matcher,text,r,m,n,mode,pattern,set_size,phase,repetition,ns"), NULL};
    json_t *const runs = json_array();
    findings->details[1] = (hst_detail){
        "benchmark", NULL,
        json_pack(
            "{s:O?, s:o}", "context",
            json_object_get(json_object_get(json_array_get(records, 0), "benchmark"), "context"),
            "benchmarks", runs)};
    size_t learnable = 0;
    for (size_t i = 0; findings->details[1].json != NULL && i < json_array_size(records); i++) {
        json_t *const record = json_array_get(records, i);
        learnable += hst_record_real(record, "pass_symbols") < LEARNABLE;
        json_array_extend(runs,
                          json_object_get(json_object_get(record, "benchmark"), "benchmarks"));
        for (size_t k = 0; k < json_array_size(json_object_get(record, "rows")); k++) {
            add_row(record, json_array_get(json_object_get(record, "rows"), k), findings);
        }
    }
    if (learnable > 0) {
        hst_buffer_printf(
            &findings->summary,
            "In %zu of the cells all the searches together cover under 256 Ki symbols. The branch "
            "predictor can learn so few, which flatters the times.\n",
            learnable);
    }
    if (hst_arg_count(args, &repetitions) < 6) {
        hst_buffer_add_string(&findings->summary, "With fewer than 6 repetitions the interval is "
                                                  "only their range, and falls short of 95 %.\n");
    }
    return findings->details[1].json != NULL || HST_FAIL_MEMORY(error);
}

HST_UNTYPED_HOOKS(measure, summarise)

const hst_experiment hst_bench_experiment = {
    .name = "bench",
    .options = {hst_lineup_options,
                (const hst_option_use[]){{&hst_opt_m, "8"}, {&hst_opt_n, "1Mi"}, {0}},
                hst_model_options, hst_text_options,
                (const hst_option_use[]){{&hst_opt_mode, "all"},
                                         {&patterns, "10"},
                                         {&repetitions, "11"},
                                         {&min_time, "0.01"},
                                         {&max_time, "2"},
                                         {&hst_opt_seed, HST_DEFAULT_SEED},
                                         {0}}},
    .sharding = HST_BY_TIMED_CELLS,
    .plan = make_plan,
    HST_UNTYPED_MEMBERS,
};
