/* Asks what Horspool's search for GAATTC costs on random DNA, without drawing any.
 *
 *     cc exact_cost.c $(pkg-config --cflags --libs haystat) */
#include <haystat.h>

#include <stdio.h>
#include <stdlib.h>

enum { TEXT_LENGTH = 1000, MANY_COMPARISONS = 400 };

static bool describe(const hst_exact *cost, hst_error *error) {
    double mean = 0;
    double variance = 0;
    double rate = 0;
    double *probability = NULL;
    size_t size = 0;
    if (!hst_exact_moments(cost, TEXT_LENGTH, &mean, &variance, error) ||
        !hst_exact_rate(cost, &rate, error) ||
        !hst_exact_distribution(cost, TEXT_LENGTH, &probability, &size, error)) {
        return false;
    }
    double tail = 0;
    for (size_t comparisons = MANY_COMPARISONS; comparisons < size; comparisons++) {
        tail += probability[comparisons];
    }
    free(probability);
    printf("mean %.3f, variance %.3f, %.5f a symbol in the long run\n", mean, variance, rate);
    printf("%d comparisons or more: probability %.5f\n", MANY_COMPARISONS, tail);
    return true;
}

int main(void) {
    hst_error error;
    const hst_bytes bases = {(const uint8_t *)"ACGT", 4};
    hst_text_model *const dna = hst_text_model_new(bases, NULL, &error);
    hst_matcher *const matcher = hst_matcher_open("horspool", &error);
    hst_exact *cost = NULL;
    if (dna != NULL && matcher != NULL) {
        cost = hst_exact_cost(matcher, HST_COMPARISONS, HST_MODE_ALL, dna, "GAATTC", 6, &error);
    }
    const bool ok = cost != NULL && describe(cost, &error);
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    hst_exact_free(cost);
    hst_matcher_close(matcher);
    hst_text_model_close(dna);
    return ok ? 0 : 1;
}
