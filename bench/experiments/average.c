#include "bench/experiments/average.h"

#include "models/mixture.h"

enum { MOST_ENUMERATED = 3000 };

/* Sampled patterns are those of count's first trials. */
static bool choose_patterns(size_t count, const hst_workload *workload, hst_patterns *patterns,
                            hst_arena *arena, hst_error *error) {
    static const double certain = 1;
    *patterns = (hst_patterns){workload->m, 1, workload->pattern.data, &certain};
    if (workload->pattern.size > 0 || hst_all_patterns(workload->random->model, workload->m,
                                                       MOST_ENUMERATED, patterns, arena, NULL)) {
        return true;
    }

    uint8_t *const symbols = hst_arena_alloc(arena, count, workload->m);
    *patterns = (hst_patterns){workload->m, count, symbols, NULL};
    bool ok = symbols != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = hst_workload_patterns(workload, i, (hst_records){0}, symbols + i * workload->m, error);
    }
    return ok;
}

static bool add_up(const hst_average_settings *settings, const hst_patterns *patterns,
                   hst_average *result, hst_error *error) {
    const hst_cost_model *const model = &settings->model;
    hst_distribution *const distribution = settings->distribution;
    hst_budget budget = {settings->work};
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
    *result = (hst_average){.sampled = patterns->weights == NULL,
                            .mean = mean,
                            .variance = (double)costs.variance,
                            .rate = rate};
    return true;
}

bool hst_average_cost(const hst_average_settings *settings, hst_average *average,
                      hst_error *error) {
    hst_arena arena = {0};
    hst_patterns patterns;
    const bool ok =
        choose_patterns(settings->samples, settings->workload, &patterns, &arena, error) &&
        add_up(settings, &patterns, average, error);
    hst_arena_free(&arena);
    return ok;
}
