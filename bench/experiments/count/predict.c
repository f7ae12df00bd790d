/* The theory that stands beside a count.
 *
 * With a fixed pattern, or few enough to enumerate, it is exact for every trial. Otherwise it is
 * worked out for the patterns of the first few trials, and only those trials are tested against it:
 * that test needs no assumption about how costs vary from pattern to pattern. */
#include "bench/experiments/count/count.h"
#include "matchers/matcher.h"
#include "matchers/rolling.h"
#include "models/cost.h"
#include "models/mixture.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PAIRED = 16, MOST_ENUMERATED = 64 };

/* Budgets, in about nanoseconds. */
#define FOR_ONE_PATTERN 1e9
#define FOR_RANDOM_PATTERNS 1e7

typedef struct prediction {
    size_t patterns; /* that the budget reached */
    hst_mixture costs, means;
    double found;
    double least, most; /* of the patterns' means */
} prediction;

static hst_bytes pattern_at(const hst_patterns *patterns, size_t i) {
    return (hst_bytes){patterns->symbols + i * patterns->m, patterns->m};
}

static prediction predict(const hst_cost_model *model, const hst_patterns *patterns, double work) {
    prediction result = {.least = HUGE_VAL};
    hst_budget budget = {work};
    hst_cost cost;
    while (result.patterns < patterns->count &&
           hst_cost_of(model, pattern_at(patterns, result.patterns), false, &budget, &cost, NULL)) {
        const double weight = patterns->weights != NULL ? patterns->weights[result.patterns] : 1;
        result.costs = hst_mix(result.costs, (hst_mixture){weight, cost.mean, cost.variance});
        result.means = hst_mix(result.means, (hst_mixture){weight, cost.mean, 0});
        result.found = fmax(result.found, cost.found);
        result.least = fmin(result.least, cost.mean);
        result.most = fmax(result.most, cost.mean);
        result.patterns++;
    }
    return result;
}

static bool add_distribution(const hst_cost_model *model, const hst_patterns *all, double work,
                             hst_counted *counted, json_t *row) {
    hst_distribution exact = {0};
    hst_budget budget = {work};
    bool known = true;
    for (size_t i = 0; known && i < all->count; i++) {
        known = hst_cost_distribution(model, pattern_at(all, i), all->weights[i], &budget, &exact,
                                      NULL);
    }
    json_t *const bins = json_array();
    bool ok = json_object_set_new(row, "distribution", bins) == 0;
    /* Bins of about 1/60 of the probability or more; the ends take the tails. */
    double in_bin = 0;
    for (size_t i = 0, low = 0; known && ok && i < exact.size; i++) {
        in_bin += exact.probability[i];
        low = in_bin < 1e-9 && json_array_size(bins) == 0 ? i + 1 : low;
        if (in_bin >= 1.0 / 60 || i + 1 == exact.size ||
            (i >= low + exact.size / 200 && in_bin > 1e-4)) {
            ok = json_array_append_new(bins,
                                       json_pack("{s:I, s:I, s:f}", "cost_low", (json_int_t)low,
                                                 "cost_high", (json_int_t)i, "exact", in_bin)) == 0;
            in_bin = 0;
            low = i + 1;
        }
    }
    counted->histogram_size = known ? exact.size : 0;
    counted->histogram = calloc(exact.size + 1, sizeof *counted->histogram);
    free(exact.probability);
    return ok && counted->histogram != NULL;
}

static bool predict_counter(const hst_cost_model *model, const hst_patterns *all,
                            const hst_patterns *first, double work, hst_counted *counted,
                            json_t *row) {
    prediction result = predict(model, all, work);
    const bool exact = all->count > 0 && result.patterns == all->count;
    result = exact ? result : predict(model, first, work);
    if (!exact && result.patterns < 2) {
        return true;
    }
    const double count = (double)result.patterns;
    const hst_estimate mean = hst_pattern_mean((double)result.means.mean,
                                               (double)result.means.variance, exact ? 0 : count);
    json_t *const entry =
        hst_record_child(hst_record_child(row, "theory"), hst_counter_name(model->counter));
    counted->paired_trials[model->counter] = exact ? UINT64_MAX : result.patterns;
    return hst_record_set_real(entry, "mean", mean.value) &&
           hst_record_set_real(entry, "low", mean.low) &&
           hst_record_set_real(entry, "high", mean.high) &&
           hst_record_set_real(
               entry, "variance",
               (double)(result.costs.variance - (exact ? 0 : result.means.variance))) &&
           hst_record_set_real(entry, "found", result.found) &&
           hst_record_set_real(entry, "spread",
                               fmax(result.most - mean.value, mean.value - result.least)) &&
           ((exact && json_object_get(row, "exact_method") != NULL) ||
            hst_record_set_text(row, "exact_method", exact ? "exact" : "sampled")) &&
           (!exact || model->counter != counted->histogram_of ||
            add_distribution(model, all, work, counted, row));
}

/* The records that the pattern fits in, as so many of their mean length: a cost in mode all grows
 * in step with the length. */
static double take_mean_record(hst_records records, size_t m, uint64_t *n) {
    uint64_t count = 0;
    for (size_t i = 0; i < records.count; i++) {
        count += records.at[i].size >= m;
    }
    const uint64_t windows = hst_records_windows(records, m);
    const uint64_t each = (uint64_t)llround((double)windows / (double)count);
    *n = each + m - 1;
    return (double)windows / (double)each;
}

/* Three models of a real text, each for the same first patterns. */
static bool predict_corpus(const hst_workload *workload, hst_cost_model model, hst_patterns first,
                           double work, hst_counted *counted, json_t *row) {
    static const char *const keys[] = {"markov_cost", "fitted_cost", "uniform_cost"};
    const hst_text_model *const fitted = workload->random->model;
    const hst_records records = workload->corpus->records;
    if (records.count > 1 && model.mode == HST_MODE_FIRST) {
        return true;
    }
    const double copies = take_mean_record(records, workload->m, &model.n);
    hst_text_model *const markov =
        hst_text_model_fit(records.at, records.count, fitted->r <= 8 ? 2 : 1, NULL);
    hst_text_model *const uniform =
        hst_text_model_new((hst_bytes){fitted->symbols, fitted->r}, NULL, NULL);
    const hst_text_model *const models[] = {markov, fitted, uniform};
    bool ok = markov != NULL && uniform != NULL;
    for (size_t i = 0; ok && i < HST_LENGTH(models) && first.count > 0; i++) {
        model.text = models[i];
        const prediction result = predict(&model, &first, 10 * work);
        first.count = i == 0 ? result.patterns : first.count;
        ok = result.patterns == 0 || result.patterns < first.count ||
             hst_record_set_real(row, keys[i], copies * (double)result.means.mean);
    }
    counted->paired_trials[model.counter] = first.count;
    hst_text_model_free(markov);
    hst_text_model_free(uniform);
    return ok;
}

/* Two moduli act as their least common multiple. */
static bool add_modulus(const hst_matcher *matcher, json_t *row) {
    if (strcmp(hst_matcher_builds(matcher, false).plain->name, "rabin-karp") != 0) {
        return true;
    }
    const uint64_t first = matcher->parameters[RABIN_KARP_MOD];
    const uint64_t second = matcher->parameters[RABIN_KARP_MOD2];
    const uint64_t common = hst_common_divisor(first, second);
    return hst_record_set_real(row, "modulus",
                               (double)first * (second != 0 ? (double)second / (double)common : 1));
}

bool hst_predict(const hst_workload *workload, hst_mode mode, uint64_t trials, double effort,
                 hst_counted *counted, json_t *row, hst_error *error) {
    static const double certain = 1;
    const bool fixed = workload->pattern.size > 0;
    const double work = effort * (fixed ? FOR_ONE_PATTERN : FOR_RANDOM_PATTERNS);
    counted->histogram_of =
        hst_matcher_counts(counted->matcher, HST_COMPARISONS) ? HST_COMPARISONS : HST_READS;
    hst_cost_model model = {counted->matcher, counted->histogram_of, mode, workload->random->model,
                            workload->n};
    bool ok = (hst_record_set_text(row, "counter", hst_counter_name(model.counter)) &&
               add_modulus(counted->matcher, row)) ||
              HST_FAIL_MEMORY(error);
    if (!ok || effort == 0 || workload->set_size > 0 ||
        !hst_cost_covers(model.matcher, model.counter, NULL) ||
        (workload->corpus == NULL &&
         (!hst_text_varies(workload) || workload->sampler != HST_SAMPLE_RANDOM))) {
        return ok;
    }
    hst_arena arena = {0};
    hst_patterns all = {workload->m, fixed, workload->pattern.data, &certain};
    const size_t paired = (size_t)fmin((double)trials, MOST_PAIRED * sqrt(effort));
    uint8_t *const symbols = hst_arena_alloc(&arena, paired, workload->m);
    const hst_patterns first = {workload->m, fixed && workload->corpus == NULL ? 0 : paired,
                                symbols, NULL};
    ok = symbols != NULL;
    for (size_t i = 0; ok && i < paired; i++) {
        ok = hst_workload_patterns(
            workload, i, workload->corpus != NULL ? workload->corpus->records : (hst_records){0},
            symbols + i * workload->m, NULL);
    }
    if (ok && workload->corpus != NULL) {
        ok = predict_corpus(workload, model, first, work, counted, row);
    } else if (!fixed) {
        hst_all_patterns(model.text, workload->m, (size_t)(MOST_ENUMERATED * sqrt(effort)), &all,
                         &arena, NULL);
    }
    for (model.counter = HST_WINDOWS;
         ok && workload->corpus == NULL && model.counter < HST_SPURIOUS; model.counter++) {
        ok = !hst_matcher_counts(model.matcher, model.counter) ||
             predict_counter(&model, &all, &first, work, counted, row);
    }
    hst_arena_free(&arena);
    return ok || HST_FAIL_MEMORY(error);
}
