/* The trial engine and the generator against a plain loop on GSL's mt19937; docs/results.md has the
 * figures. */
#include "base/cpu.h"
#include "bench/trials/first_match.h"
#include "generators/alphabet.h"
#include "os/clock.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>

enum { M = 4, N = 18, PLAIN_TRIALS = 300000, LANE_TRIALS = 10000000, TEXT = 1 << 18 };

static volatile size_t kept;

static double plain_trials_a_second(gsl_rng *generator, unsigned r) {
    const double start = hst_seconds();
    for (size_t trial = 0; trial < PLAIN_TRIALS; trial++) {
        unsigned long symbols[M + N];
        for (size_t i = 0; i < M + N; i++) {
            symbols[i] = gsl_rng_uniform_int(generator, r);
        }
        size_t windows = 0;
        for (size_t j = 0; j < M && windows <= N - M; windows++) {
            for (j = 0; j < M && symbols[M + windows + j] == symbols[j];) {
                j++;
            }
        }
        kept += windows;
    }
    return PLAIN_TRIALS / (hst_seconds() - start);
}

static double lane_trials_a_second(unsigned r, unsigned threads) {
    static hst_first_match_tally tally;
    hst_arena arena = {0};
    const hst_alphabet alphabet = hst_alphabet_of_size(r);
    const hst_text_model *const model =
        hst_arena_own(&arena, hst_text_model_new((hst_bytes){alphabet.symbols, r}, NULL, NULL),
                      hst_text_model_free);
    const hst_workload workload = {
        .random = hst_random_source_new(model, &arena, NULL), .m = M, .n = N};
    const double start = hst_seconds();
    hst_run_first_match(&(hst_first_match_trials){&workload, false, NULL},
                        (hst_range){0, LANE_TRIALS}, threads, NULL, &tally, NULL);
    hst_arena_free(&arena);
    return LANE_TRIALS / (hst_seconds() - start);
}

static double text_ratio(gsl_rng *generator, unsigned r) {
    static uint8_t text[TEXT];
    const hst_alphabet alphabet = hst_alphabet_of_size(r);
    const hst_radix radix = hst_radix_for(r);
    const double start = hst_seconds();
    for (size_t i = 0; i < TEXT; i++) {
        text[i] = alphabet.symbols[gsl_rng_uniform_int(generator, r)];
    }
    const double middle = hst_seconds();
    for (uint64_t trial = 0; trial < 16; trial++) {
        hst_stream_symbols(&(hst_stream){.trial = trial}, &radix, alphabet.symbols, 0, TEXT, text);
    }
    return 16 * (middle - start) / (hst_seconds() - middle);
}

int main(void) {
    static const unsigned sizes[] = {2, 4, 10, 26};
    gsl_rng *const generator = gsl_rng_alloc(gsl_rng_mt19937);
    for (hst_isa isa = HST_ISA_AVX2; isa < HST_ISA_COUNT; isa++) {
        hst_isa_cap(isa);
        for (size_t i = 0; i < HST_LENGTH(sizes); i++) {
            const double plain = plain_trials_a_second(generator, sizes[i]);
            const double one = lane_trials_a_second(sizes[i], 1);
            printf("%s, r = %u: %.1f times the baseline's %.1f million trials a second; %.2f times "
                   "more on two cores\n",
                   hst_isa_name(hst_isa_best()), sizes[i], one / plain, plain / 1e6,
                   lane_trials_a_second(sizes[i], 2) / one);
        }
        double least = HUGE_VAL;
        for (unsigned r = 1; r <= 256; r++) {
            least = fmin(least, text_ratio(generator, r));
        }
        printf("%s: uniform text at %.1f times the baseline or more, for every r\n",
               hst_isa_name(hst_isa_best()), least);
    }
    gsl_rng_free(generator);
    return 0;
}
