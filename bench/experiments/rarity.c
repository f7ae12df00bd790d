#include "bench/experiments/rarity.h"

#include <math.h>

/* Waits and stays are about exponential, so 95 % are within this many times their mean. */
#define MEANS_ALLOWED 3

/* The mean wait for the rarest pattern that there can be. */
static double rarest_wait(const hst_workload *workload) {
    const hst_text_model *const model = workload->random->model;
    if (workload->pattern.size > 0) {
        return (double)(1 / hst_string_probability(model, workload->pattern));
    }
    double least = 1;
    for (size_t i = 0; i < model->contexts * model->r; i++) {
        least = model->next[i] > 0 ? fmin(least, model->next[i]) : least;
    }
    return pow(least, -(double)workload->m);
}

/* The mean time for which the chain keeps to its likeliest path from a context. The path comes to a
 * cycle, so past STEPS it goes on at the rate that it has had. */
static double stay_from(const hst_text_model *model, size_t context) {
    enum { STEPS = 64 };
    const double negligible = 0.01;
    double stay = 0;
    double kept = 1;
    for (size_t step = 0; step < STEPS; step++) {
        const double *const next = model->next + context * model->r;
        size_t likeliest = 0;
        for (size_t digit = 1; digit < model->r; digit++) {
            likeliest = next[digit] > next[likeliest] ? digit : likeliest;
        }
        stay += kept;
        kept *= next[likeliest];
        context = (context * model->r + likeliest) % model->contexts;
        if (kept < negligible) {
            return stay;
        }
    }
    return stay / (1 - kept);
}

hst_rarity hst_rarity_of(const hst_workload *workload) {
    const hst_text_model *const model = workload->random->model;
    if (model->uniform) {
        return (hst_rarity){0};
    }
    double stay = 0;
    for (size_t context = 0; model->order > 0 && context < model->contexts; context++) {
        stay = model->start[context] > 0 ? fmax(stay, stay_from(model, context)) : stay;
    }
    const double n = (double)workload->n;
    return (hst_rarity){.wait = fmin(n, MEANS_ALLOWED * (rarest_wait(workload) + stay)),
                        .stay = fmin(n, MEANS_ALLOWED * stay)};
}
