#include "models/binomial.h"

#include <math.h>
#include <stdlib.h>

/* Past mean + 11 deviations + 40, the tail is below 10^-22 by Bernstein's inequality. */
enum { DEVIATIONS = 11, MARGIN = 40 };

/* Each chance follows from the one before, in logarithms: the first may be far below any double. */
bool hst_binomial_law(uint64_t trials, long double p, hst_distribution *law, hst_error *error) {
    const long double count = (long double)trials;
    const long double last = fminl(count * p + DEVIATIONS * sqrtl(count * p) + MARGIN, count);
    const size_t size = (size_t)last + 1;
    *law = (hst_distribution){.probability = calloc(size, sizeof(double)), .size = size};
    if (law->probability == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    if (p >= 1) {
        law->probability[size - 1] = 1;
        return true;
    }
    long double log_chance = count * log1pl(-p);
    for (size_t k = 0; k < size; k++) {
        law->probability[k] = (double)expl(log_chance);
        log_chance += logl((count - (long double)k) / (long double)(k + 1) * p / (1 - p));
    }
    return true;
}
