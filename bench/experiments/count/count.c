/* `haystat count`: the matchers' counters, measured. */
#include "bench/experiments/count/count.h"

#include "bench/experiments/contest.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/registry.h"
#include "bench/experiments/untyped.h"
#include "bench/isolate.h"
#include "bench/plugins/plugin.h"

#include <stdlib.h>

static const hst_option theory = {
    .name = "theory",
    .kind = HST_OPTION_CHOICE,
    .value_name = "NAME",
    .help = "how hard to work for the exact cost; full is 100 times quick",
    .choices = (const char *const[]){"none", "quick", "full", NULL}};

static double effort_of(const hst_args *args) {
    static const double efforts[] = {0, 1, 100};
    return efforts[hst_arg_choice(args, &theory)];
}

static bool make_plan(const hst_planning *planning, void **plan, size_t *cells, hst_error *error) {
    return hst_plan_contest(planning, HST_NEED_COUNTED, plan, cells, error);
}

/* Where nothing is random, one trial says it all. */
static uint64_t trials_of(const hst_contest *self, const hst_workload *workload) {
    return hst_text_varies(workload) || hst_pattern_varies(workload)
               ? hst_arg_count(self->args, &hst_opt_trials)
               : 1;
}

static double describe(const void *plan, size_t cell, hst_buffer *name) {
    const hst_contest *const self = plan;
    const hst_workload *const workload = hst_contest_workload(self, cell);
    hst_name_workload(workload, name);
    return (double)self->lineup.count *
           (3e-9 * (double)trials_of(self, workload) * (double)(workload->n + 100) +
            0.01 * effort_of(self->args)) /
           hst_arg_threads(self->args);
}

typedef struct cell_work {
    const hst_contest *contest;
    size_t cell;
    json_t *rows;
    hst_counted counted[HST_MATCHER_LIMIT];
} cell_work;

static bool predict_one(void *context, unsigned worker, hst_range item, hst_error *error) {
    (void)worker;
    cell_work *const work = context;
    const hst_workload *const workload = hst_contest_workload(work->contest, work->cell);
    work->counted[item.first].matcher = work->contest->lineup.at[item.first];
    return hst_predict(workload, hst_contest_mode(work->contest, work->cell),
                       trials_of(work->contest, workload), effort_of(work->contest->args),
                       &work->counted[item.first], json_array_get(work->rows, item.first), error);
}

/* Gathers the histogram into the theory's bins, in place. */
static size_t gather_bins(const hst_counted *counted, const json_t *bins) {
    for (size_t bin = 0, value = 0; bin < json_array_size(bins); bin++) {
        uint64_t total = 0;
        for (; value <= hst_record_count(json_array_get(bins, bin), "cost_high"); value++) {
            total += counted->histogram[value];
        }
        counted->histogram[bin] = total;
    }
    return json_array_size(bins);
}

static bool record_tallies(const hst_counted *counted, bool for_set, const json_t *row,
                           json_t *record) {
    const char *const label = json_string_value(json_object_get(row, "matcher"));
    json_t *const sums = hst_record_child(hst_record_child(record, "sums"), label);
    const hst_algorithm *const build = hst_matcher_builds(counted->matcher, for_set).counted;
    bool ok = hst_record_set_tally(sums, "matches", &counted->matches) &&
              hst_record_set_count(sums, "wrong", counted->wrong) &&
              (build == NULL ||
               hst_record_set_tally(sums, "prepare_comparisons", &counted->prepare_comparisons)) &&
              hst_record_set_histogram(sums, "bins", counted->histogram,
                                       gather_bins(counted, json_object_get(row, "distribution")));
    for (hst_counter c = HST_WINDOWS; ok && build != NULL && c < HST_COUNTERS; c++) {
        ok = (build->counters & HST_COUNTS(c)) == 0 ||
             (hst_record_set_tally(sums, hst_counter_name(c), &counted->of[c]) &&
              (counted->paired_trials[c] == 0 ||
               hst_record_set_tally(hst_record_child(sums, "paired"), hst_counter_name(c),
                                    &counted->paired[c])) &&
              hst_record_set_count(hst_record_child(hst_record_child(record, "maxima"), label),
                                   hst_counter_name(c), counted->most[c]));
    }
    return ok;
}

/* A plug-in's share of a cell, in shared memory. */
typedef struct outsider {
    const hst_workload *workload;
    hst_mode mode;
    hst_range trials;
    hst_counted counted;
    bool declined;
} outsider;

static void extend_deadline(void *context, double fraction) {
    (void)fraction;
    const hst_workload *const workload = ((const outsider *)context)->workload;
    hst_set_deadline(5 + 2e-8 * (double)workload->n * (double)(workload->m + workload->set_size));
}

static void count_outsider(void *context) {
    outsider *const self = context;
    extend_deadline(self, 0);
    self->declined = !hst_count_trials(self->workload, self->mode, &self->counted, 1, self->trials,
                                       1, &(hst_progress){extend_deadline, self}, NULL);
}

/* A failure is tallied under its name, so that it survives a merge. */
static bool count_plugin(const outsider *job, hst_counted *counted, json_t *sums,
                         hst_error *error) {
    hst_arena arena = {0};
    outsider *const shared = hst_shared_memory(sizeof *shared, &arena, error);
    hst_ending ending = HST_RETURNED;
    if (shared != NULL) {
        *shared = *job;
    }
    bool ok = shared != NULL && hst_isolate(count_outsider, shared, &ending, error);
    if (ok && ending == HST_RETURNED && !shared->declined) {
        *counted = shared->counted;
    } else if (ok) {
        ok = hst_record_set_count(sums, shared->declined ? "unsupported" : hst_ending_name(ending),
                                  1) ||
             HST_FAIL_MEMORY(error);
    }
    hst_arena_free(&arena);
    return ok;
}

static bool measure(void *plan, size_t cell, hst_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error) {
    const hst_contest *const self = plan;
    const hst_workload *const workload = hst_contest_workload(self, cell);
    const size_t count = self->lineup.count;
    const unsigned threads = hst_arg_threads(self->args);
    cell_work work = {
        .contest = self, .cell = cell, .rows = hst_start_contest_record(self, cell, record)};
    bool ok = (work.rows != NULL || HST_FAIL_MEMORY(error)) &&
              hst_parallel_for((hst_range){0, count}, 1, threads, predict_one, &work, NULL, error);
    const hst_mode mode = hst_contest_mode(self, cell);
    const hst_range trials = hst_shard_trials(shard, trials_of(self, workload));
    size_t plugins = 0;
    for (; ok && plugins < count && hst_is_plugin(self->lineup.at[plugins]); plugins++) {
        const char *const label =
            json_string_value(json_object_get(json_array_get(work.rows, plugins), "matcher"));
        ok = count_plugin(&(outsider){workload, mode, trials, work.counted[plugins], false},
                          &work.counted[plugins],
                          hst_record_child(hst_record_child(record, "sums"), label), error);
    }
    ok = ok && hst_count_trials(workload, mode, work.counted + plugins, count - plugins, trials,
                                threads, progress, error);
    for (size_t i = 0; i < count; i++) {
        ok = ok && (record_tallies(&work.counted[i], workload->set_size > 0,
                                   json_array_get(work.rows, i), record) ||
                    HST_FAIL_MEMORY(error));
        free(work.counted[i].histogram);
    }
    return ok;
}

HST_UNTYPED_HOOKS(measure, hst_summarise_counts)

const hst_experiment hst_count_experiment = {
    .name = "count",
    .options = {hst_lineup_options, (const hst_option_use[]){{&hst_opt_n, "10k"}, {0}},
                hst_model_options, hst_text_options,
                (const hst_option_use[]){{&hst_opt_mode, "all"},
                                         {&hst_opt_trials, "200"},
                                         {&theory, "quick"},
                                         {&hst_opt_alpha, "0.001"},
                                         {&hst_opt_distribution, NULL},
                                         {&hst_opt_seed, HST_DEFAULT_SEED},
                                         {&hst_opt_threads, NULL},
                                         {0}}},
    .sharding = HST_BY_TRIALS,
    .plan = make_plan,
    HST_UNTYPED_MEMBERS,
};
