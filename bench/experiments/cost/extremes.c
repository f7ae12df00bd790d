#include "bench/experiments/cost/extremes.h"

#include "bench/parallel.h"

#include <math.h>

/* A sample says nothing of the worst pattern, so all must be tried: all 2^12 of a binary alphabet,
 * say, where renaming them makes a difference. */
enum { MOST_PATTERNS = 4096 };

/* A longer text would not fit in a spreadsheet's cell. */
enum { LONGEST_TEXT = 30000 };

typedef struct search {
    const hst_cost_model *model;
    hst_patterns patterns;
    hst_extremes *each;
} search;

static hst_bytes pattern_at(const search *self, size_t i) {
    return (hst_bytes){self->patterns.symbols + i * self->patterns.m, self->patterns.m};
}

static bool try_pattern(void *context, unsigned worker, hst_range items, hst_error *error) {
    search *const self = context;
    hst_budget budget = {HST_USUAL_WORK / (double)self->patterns.count};
    (void)worker;
    return hst_cost_extremes(self->model, pattern_at(self, items.first), NULL, &budget,
                             &self->each[items.first], error);
}

/* Patterns that the text model makes impossible count too, as such texts do. */
static bool list_patterns(search *self, size_t m, hst_arena *arena, hst_error *error) {
    const hst_text_model *const text = self->model->text;
    hst_text_model *const uniform =
        hst_text_model_new((hst_bytes){text->symbols, text->r}, NULL, error);
    hst_cost_model any_pattern = *self->model;
    any_pattern.text = uniform;
    const bool ok =
        uniform != NULL &&
        (hst_cost_patterns(&any_pattern, m, MOST_PATTERNS, &self->patterns, arena, NULL) ||
         HST_FAIL(error, HST_LIMIT,
                  "the patterns to try pass the limit of %d; give one with --pattern",
                  MOST_PATTERNS));
    hst_text_model_close(uniform);
    return ok;
}

/* Sets the least and the rate from all patterns, and the most_pattern to the first of the worst. */
static bool try_all_patterns(const hst_cost_settings *settings, hst_cost_record *record,
                             hst_arena *arena, hst_error *error) {
    hst_arena scratch = {0};
    search self = {.model = &settings->model,
                   .each = hst_arena_alloc(&scratch, MOST_PATTERNS, sizeof *self.each)};
    bool ok = (self.each != NULL || HST_FAIL_MEMORY(error)) &&
              list_patterns(&self, settings->workload->m, &scratch, error) &&
              hst_parallel_for((hst_range){0, self.patterns.count}, 1, settings->threads,
                               try_pattern, &self, NULL, error);
    if (ok) {
        hst_extremes *const all = &record->extremes;
        size_t worst = 0;
        *all = self.each[0];
        for (size_t i = 1; i < self.patterns.count; i++) {
            const hst_extremes one = self.each[i];
            worst = one.most > self.each[worst].most ? i : worst;
            all->least = one.least < all->least ? one.least : all->least;
            if (isnan(one.most_rate) || one.most_rate > all->most_rate) {
                all->most_rate = one.most_rate;
            }
        }
        const hst_bytes pattern = pattern_at(&self, worst);
        const char *const copy = hst_arena_copy(arena, pattern.data, pattern.size);
        record->most_pattern = (hst_bytes){(const uint8_t *)copy, pattern.size};
        ok = copy != NULL || HST_FAIL_MEMORY(error);
    }
    hst_arena_free(&scratch);
    return ok;
}

static bool find(const hst_cost_settings *settings, hst_cost_record *record, hst_arena *arena,
                 hst_error *error) {
    const hst_bytes given = settings->workload->pattern;
    const uint64_t n = settings->model.n;
    uint8_t *const text = n <= LONGEST_TEXT ? hst_arena_alloc(arena, (size_t)n, 1) : NULL;
    hst_extremes worst;
    if ((given.size == 0 && !try_all_patterns(settings, record, arena, error)) ||
        !hst_cost_extremes(&settings->model, given.size > 0 ? given : record->most_pattern, text,
                           &(hst_budget){HST_USUAL_WORK}, &worst, error)) {
        return false;
    }
    if (given.size > 0) {
        record->extremes = worst;
    }
    record->extremes.most = worst.most;
    record->most_text = (hst_bytes){text, worst.has_text ? (size_t)n : 0};
    return true;
}

bool hst_find_extremes(const hst_cost_settings *settings, hst_cost_record *record, hst_arena *arena,
                       hst_error *error) {
    hst_error cause;
    record->has_extremes = find(settings, record, arena, &cause);
    return record->has_extremes ||
           HST_FAIL(error, cause.status, "%s%s",
                    cause.status == HST_LIMIT ? "the extremes are out of reach: " : "",
                    cause.message);
}
