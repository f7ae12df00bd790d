/* The mean and variance of a mixture, built up from its parts. Only terms that are not negative are
 * added, so a variance keeps its digits however small it is beside the mean. */
#ifndef HST_MODELS_MIXTURE_H
#define HST_MODELS_MIXTURE_H

#include <math.h>
#include <stdint.h>

typedef struct hst_mixture {
    long double weight;
    long double mean;
    long double variance;
} hst_mixture;

static inline hst_mixture hst_mix(hst_mixture a, hst_mixture b) {
    if (!(a.weight > 0) || !(b.weight > 0)) {
        return a.weight > 0 ? a : b;
    }
    const long double weight = a.weight + b.weight;
    const long double of_a = a.weight / weight;
    const long double of_b = b.weight / weight;
    const long double gap = b.mean - a.mean;
    return (hst_mixture){weight, of_a > of_b ? a.mean + of_b * gap : b.mean - of_a * gap,
                         of_a * a.variance + of_b * b.variance + of_a * of_b * gap * gap};
}

/* log(exp(a) + exp(b)), for parts that are kept as logarithms. */
static inline long double hst_log_add(long double a, long double b) {
    const long double larger = fmaxl(a, b);
    return isinf(larger) ? larger : larger + log1pl(expl(fminl(a, b) - larger));
}

/* (1 - hazard)^steps. */
static inline long double hst_survival(long double hazard, uint64_t steps) {
    return steps == 0 ? 1 : hazard >= 1 ? 0 : expl((long double)steps * log1pl(-hazard));
}

/* The number of steps before the first success, among the cases where it is below `steps`. It is
 * summed by doubling: the second half of a stretch is its first half, later and rarer. */
static inline hst_mixture hst_geometric_part(long double hazard, uint64_t steps) {
    hst_mixture part = {0, 0, 0};
    uint64_t done = 0;
    for (int bit = steps == 0 ? -1 : 63 - __builtin_clzll(steps); bit >= 0; bit--) {
        part = hst_mix(part, (hst_mixture){part.weight * hst_survival(hazard, done),
                                           part.mean + (long double)done, part.variance});
        done *= 2;
        if ((steps >> bit & 1) != 0) {
            part = hst_mix(
                part, (hst_mixture){hazard * hst_survival(hazard, done), (long double)done, 0});
            done++;
        }
    }
    return part;
}

#endif
