/* The speed of the trial engine and the generators; docs/results.md has the figures.
 *
 *     target-trials                               against a plain loop on GSL's mt19937
 *     target-trials PROGRAM EARLIER DNA ENGLISH   one build of haystat against another
 *
 * DNA and ENGLISH are the texts that chains are fitted to. */
#include "base/cpu.h"
#include "bench/trials/first_match.h"
#include "generators/alphabet.h"
#include "os/clock.h"
#include "os/process.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { M = 4, N = 18, PLAIN_TRIALS = 300000, LANE_TRIALS = 10000000, TEXT = 1 << 18 };

enum { ROUNDS = 2, MOST_WORDS = 24 };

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

static void against_gsl(void) {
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
}

/* Each takes the earlier build a second or two, so that starting and fitting count for little.
 */
static const char *const commands[] = {
    "validate -r 2 -m 4 -n 18 --trials 1e8",
    "validate -r 2 --probs 0.3,0.7 -m 4 -n 18 --trials 7e6",
    "validate -r 2 --probs 0.3,0.7 -m 8 -n 1e6 --trials 5e5",
    "validate --fit DNA --order 2 -m 4 -n 18 --trials 7e6",
    "validate --fit DNA --order 2 --pattern GAATTC -n 1e6 --trials 3e4",
    "gen --probs 0.3,0.7 -n 300M",
    "gen --fit ENGLISH -n 200M",
    "gen --fit DNA --order 2 -n 200M",
    "gen --fit ENGLISH --order 2 -n 60M",
    "count -a naive -r 2 -m 4 -n 18 --mode first --trials 4e6",
};

typedef struct inputs {
    const char *dna;
    const char *english;
} inputs;

/* The shell only sends the output to /dev/null, since a pipe would be slower than `gen`. */
static double seconds_of(const char *program, const char *command, inputs files) {
    const char *argv[MOST_WORDS] = {"sh", "-c", "exec \"$0\" \"$@\" >/dev/null", program};
    size_t count = 4;
    char words[100];
    snprintf(words, sizeof words, "%s", command);
    for (char *rest = words; rest != NULL; count++) {
        argv[count] = strsep(&rest, " ");
        if (strcmp(argv[count], "DNA") == 0) {
            argv[count] = files.dna;
        } else if (strcmp(argv[count], "ENGLISH") == 0) {
            argv[count] = files.english;
        }
    }
    int status = 0;
    const double start = hst_seconds();
    if (!hst_process_run(&(hst_process){.argv = argv}, &status, NULL) || status != 0) {
        fprintf(stderr, "%s %s failed\n", program, command);
        exit(1);
    }
    return hst_seconds() - start;
}

/* Both builds get one core, and the same cap on their instructions. */
static void against_earlier(const char *program, const char *earlier, inputs files) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    for (hst_isa isa = HST_ISA_AVX2; isa < HST_ISA_COUNT && hst_isa_available(isa); isa++) {
        setenv("HAYSTAT_ISA", hst_isa_name(isa), 1);
        for (size_t i = 0; i < HST_LENGTH(commands); i++) {
            double least = HUGE_VAL;
            double most = 0;
            for (size_t round = 0; round < ROUNDS; round++) {
                const double ratio = seconds_of(earlier, commands[i], files) /
                                     seconds_of(program, commands[i], files);
                least = fmin(least, ratio);
                most = fmax(most, ratio);
            }
            printf("%s: %.1f to %.1f times as fast: %s\n", hst_isa_name(isa), least, most,
                   commands[i]);
        }
    }
}

int main(int argc, char **argv) {
    if (argc == 1) {
        against_gsl();
    } else if (argc == 5) {
        against_earlier(argv[1], argv[2], (inputs){.dna = argv[3], .english = argv[4]});
    } else {
        fputs("usage: target-trials [PROGRAM EARLIER DNA ENGLISH]\n", stderr);
        return 2;
    }
    return 0;
}
