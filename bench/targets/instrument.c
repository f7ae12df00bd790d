/* Measures the timing harness itself; docs/results.md has the figures. */
#include "bench/timing/race.h"
#include "generators/alphabet.h"
#include "matchers/matcher.h"
#include "os/clock.h"
#include "stats/fit.h"
#include "stats/ranks.h"

#include <stdio.h>

enum { CELLS = 40, REPETITIONS = 11, PATTERNS = 10 };

extern const hst_algorithm hst_horspool_plain;

/* Horspool, and then a tenth of the text again. */
static size_t slower_search(const hst_query *query, const uint8_t *text, size_t n,
                            const hst_sink *sink, hst_probe *probe) {
    static uint64_t calls;
    const size_t matches = hst_horspool_plain.search(query, text, n, sink, probe);
    hst_horspool_plain.search(query, text + calls++ % 9 * (n / 10), n / 10, NULL, probe);
    return matches;
}

static double bare_loop_ns(const hst_runner *runner) {
    double times[REPETITIONS];
    for (size_t i = 0; i < REPETITIONS; i++) {
        const double start = hst_seconds();
        hst_search_pass(runner);
        times[i] = 1e9 * (hst_seconds() - start) / (double)runner->rotation->searches;
    }
    return hst_median((hst_sample){times, REPETITIONS}).value;
}

typedef struct cell {
    double p[2], slowdown, against_bare;
} cell;

static bool run_cell(const hst_workload *workload, const hst_matcher *const matchers[3], cell *out,
                     hst_error *error) {
    hst_arena arena = {0};
    hst_rotation rotation;
    hst_runner runner;
    hst_race_result result;
    const hst_race race = {&rotation, matchers, (const char *const[]){"one", "same", "slower"},
                           3,         "cell",   REPETITIONS,
                           0.001,     10};
    bool ok = hst_rotation_new(&rotation, workload, HST_MODE_ALL, PATTERNS, &arena, error) &&
              hst_run_race(&race, &result, &arena, error) &&
              hst_runner_new(&runner, &rotation, matchers[0], &arena, error);
    for (size_t k = 0; ok && k < 2; k++) {
        hst_shift shift;
        const hst_sample first = {result.matchers[0].search_ns, REPETITIONS};
        ok = hst_compare_samples(first, (hst_sample){result.matchers[k + 1].search_ns, REPETITIONS},
                                 &shift, error);
        out->p[k] = shift.p;
        out->slowdown = shift.ratio;
        out->against_bare =
            k == 0 ? hst_median(first).value / bare_loop_ns(&runner) : out->against_bare;
    }
    hst_arena_free(&arena);
    return ok;
}

static void print_figures(const cell cells[CELLS]) {
    double p[2][CELLS];
    double ratios[2][CELLS];
    for (size_t i = 0; i < CELLS; i++) {
        p[0][i] = cells[i].p[0];
        p[1][i] = cells[i].p[1];
        ratios[0][i] = cells[i].slowdown;
        ratios[1][i] = cells[i].against_bare;
    }
    for (size_t k = 0; k < 2 && hst_holm(p[k], CELLS, NULL); k++) {
        size_t different = 0;
        for (size_t i = 0; i < CELLS; i++) {
            different += p[k][i] < 0.05;
        }
        printf("%s: called different in %zu of %d cells\n",
               k == 0 ? "entered twice" : "made slower", different, CELLS);
    }
    for (size_t k = 0; k < 2; k++) {
        const double median = hst_median((hst_sample){ratios[k], CELLS}).value;
        printf("%s: median %.3f, from %.3f to %.3f\n",
               k == 0 ? "slower / plain" : "harness / bare loop", median, ratios[k][0],
               ratios[k][CELLS - 1]);
    }
}

int main(void) {
    hst_algorithm slower = hst_horspool_plain;
    slower.search = slower_search;
    hst_error error = {0};
    hst_arena arena = {0};
    const hst_matcher *const plain = hst_matcher_open("horspool", &error);
    const hst_matcher *const matchers[] = {
        plain, plain,
        hst_matcher_new("slower", (hst_builds){&slower, NULL}, (hst_builds){0}, &error)};
    cell cells[CELLS];
    for (size_t i = 0; i < CELLS; i++) {
        const hst_alphabet alphabet = hst_alphabet_of_size(4U << i % 4);
        const hst_workload workload = {
            .random = hst_random_source_new(
                hst_text_model_new((hst_bytes){alphabet.symbols, alphabet.r}, NULL, &error), &arena,
                &error),
            .m = (size_t)4 << i / 4 % 5,
            .n = i < CELLS / 2 ? 1 << 17 : 1 << 19,
            .seed = 1};
        if (!run_cell(&workload, matchers, &cells[i], &error)) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    }
    print_figures(cells);
    return 0;
}
