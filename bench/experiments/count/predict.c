/* The theory that stands beside a count.
 *
 * With a fixed pattern, or few enough to enumerate, it is exact for every trial. Otherwise it is
 * worked out for the patterns of the first few trials, and only those trials are tested against it:
 * that test needs no assumption about how costs vary from pattern to pattern. */
#include "bench/experiments/count/predict.h"
#include "matchers/matcher.h"
#include "matchers/rolling.h"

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

static void add_distribution(const hst_cost_model *model, const hst_patterns *all, double work,
                             hst_distribution *exact) {
    hst_budget budget = {work};
    for (size_t i = 0; i < all->count; i++) {
        if (!hst_cost_distribution(model, pattern_at(all, i), all->weights[i], &budget, exact,
                                   NULL)) {
            exact->size = 0;
            return;
        }
    }
}

static void predict_counter(const hst_cost_model *model, const hst_patterns *all,
                            const hst_patterns *first, double work, hst_counted *counted,
                            hst_count_entry *entry, hst_distribution *distribution) {
    prediction result = predict(model, all, work);
    const bool exact = all->count > 0 && result.patterns == all->count;
    result = exact ? result : predict(model, first, work);
    if (!exact && result.patterns < 2) {
        return;
    }
    const hst_estimate mean =
        hst_pattern_mean((double)result.means.mean, (double)result.means.variance,
                         exact ? 0 : (double)result.patterns);
    counted->paired_trials[model->counter] = exact ? UINT64_MAX : result.patterns;
    entry->sampled |= !exact;
    entry->of[model->counter].theory = (hst_counter_theory){
        .known = true,
        .mean = mean,
        .variance = (double)(result.costs.variance - (exact ? 0 : result.means.variance)),
        .found = result.found,
        .spread = fmax(result.most - mean.value, mean.value - result.least)};
    if (exact && model->counter == entry->main) {
        add_distribution(model, all, work, distribution);
    }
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
                           double work, hst_counted *counted, hst_corpus_costs *costs) {
    double *const results[] = {&costs->markov, &costs->fitted, &costs->uniform};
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
        if (result.patterns > 0 && result.patterns == first.count) {
            *results[i] = copies * (double)result.means.mean;
        }
    }
    counted->paired_trials[model.counter] = first.count;
    hst_text_model_free(markov);
    hst_text_model_free(uniform);
    return ok;
}

/* Two moduli act as their least common multiple. */
static double modulus_of(const hst_matcher *matcher) {
    if (strcmp(hst_matcher_builds(matcher, false).plain->name, "rabin-karp") != 0) {
        return NAN;
    }
    const uint64_t first = matcher->parameters[RABIN_KARP_MOD];
    const uint64_t second = matcher->parameters[RABIN_KARP_MOD2];
    const uint64_t common = hst_common_divisor(first, second);
    return (double)first * (second != 0 ? (double)second / (double)common : 1);
}

bool hst_predict(const hst_count_settings *settings, hst_counted *counted, hst_count_entry *entry,
                 hst_distribution *distribution, hst_error *error) {
    static const double certain = 1;
    const hst_workload *const workload = settings->workload;
    const double effort = settings->effort;
    const bool fixed = workload->pattern.size > 0;
    const double work = effort * (fixed ? FOR_ONE_PATTERN : FOR_RANDOM_PATTERNS);
    entry->main =
        hst_matcher_counts(counted->matcher, HST_COMPARISONS) ? HST_COMPARISONS : HST_READS;
    entry->modulus = modulus_of(counted->matcher);
    entry->corpus = (hst_corpus_costs){NAN, NAN, NAN};
    hst_cost_model model = {counted->matcher, entry->main, settings->mode, workload->random->model,
                            workload->n};
    bool ok = true;
    if (effort == 0 || workload->set_size > 0 ||
        !hst_cost_covers(model.matcher, model.counter, NULL) ||
        (workload->corpus == NULL &&
         (!hst_text_varies(workload) || workload->sampler != HST_SAMPLE_RANDOM))) {
        return ok;
    }
    hst_arena arena = {0};
    hst_patterns all = {workload->m, fixed, workload->pattern.data, &certain};
    const size_t paired = (size_t)fmin((double)settings->trials, MOST_PAIRED * sqrt(effort));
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
        ok = predict_corpus(workload, model, first, work, counted, &entry->corpus);
    } else if (!fixed) {
        hst_all_patterns(model.text, workload->m, (size_t)(MOST_ENUMERATED * sqrt(effort)), &all,
                         &arena, NULL);
    }
    for (model.counter = HST_WINDOWS;
         ok && workload->corpus == NULL && model.counter < HST_SPURIOUS; model.counter++) {
        if (hst_matcher_counts(model.matcher, model.counter)) {
            predict_counter(&model, &all, &first, work, counted, entry, distribution);
        }
    }
    hst_arena_free(&arena);
    return ok || HST_FAIL_MEMORY(error);
}
