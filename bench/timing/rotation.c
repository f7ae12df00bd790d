#include "bench/timing/rotation.h"

#include "bench/plugins/plugin.h"
#include "bench/searching.h"

#include <math.h>
#include <string.h>

/* A branch predictor learns tens of thousands of outcomes, and a matcher that skips has few for
 * each symbol, so a pass covers this many symbols or more. Where the patterns alone make it that
 * long they share one text, as they would a real one. */
enum { UNLEARNABLE = 1 << 22, MOST_TEXTS = 1 << 16, MOST_OWN_PATTERNS = 1024 };

static bool pattern_follows_text(const hst_workload *workload) {
    return workload->sampler != HST_SAMPLE_RANDOM && hst_text_varies(workload);
}

/* In mode first a search may cover little of its text. Searches then start this far apart in one
 * longer text; 0 where that does not apply. */
static size_t step_between_starts(const hst_workload *workload, hst_mode mode) {
    if (mode == HST_MODE_ALL || !hst_text_varies(workload) ||
        workload->sampler != HST_SAMPLE_RANDOM) {
        return 0;
    }
    const hst_text_model *const model = workload->random->model;
    const double wait = workload->pattern.size > 0
                            ? (double)(1 / hst_string_probability(model, workload->pattern))
                            : pow(model->effective_r, (double)workload->m);
    return 2 * wait < fmin((double)workload->n, UNLEARNABLE) ? (size_t)ceil(wait) + workload->m : 0;
}

size_t hst_rotation_searches(const hst_workload *workload, hst_mode mode, size_t patterns) {
    patterns = hst_pattern_varies(workload) ? patterns : 1;
    const size_t step = step_between_starts(workload, mode);
    const uint64_t covered = step > 0 ? step : workload->n;
    size_t texts = hst_text_varies(workload) ? (size_t)((UNLEARNABLE + covered - 1) / covered) : 1;
    const size_t most = pattern_follows_text(workload) ? MOST_OWN_PATTERNS : MOST_TEXTS;
    texts = texts < most ? texts : most;
    return (texts + patterns - 1) / patterns * patterns;
}

typedef struct answer {
    uint64_t matches, signature, symbols;
    hst_mode mode;
    size_t end; /* of the last match, or of the record */
    size_t m;
} answer;

static bool take_match(void *context, size_t offset, size_t index) {
    answer *const self = context;
    const uint64_t mixed =
        (self->symbols + offset + ((uint64_t)index << 40) + 1) * UINT64_C(0x9E3779B97F4A7C15);
    self->signature += mixed ^ mixed >> 29;
    self->end = self->mode == HST_MODE_FIRST ? offset + self->m : self->end;
    return self->mode == HST_MODE_ALL;
}

static answer answer_of(const hst_runner *runner) {
    const hst_rotation *const rotation = runner->rotation;
    answer result = {.mode = rotation->mode, .m = rotation->workload->m};
    for (size_t i = 0; i < rotation->searches; i++) {
        const hst_records text = rotation->trials[i].text;
        for (size_t k = 0, found = 0; k < text.count && (found == 0 || result.mode == HST_MODE_ALL);
             k++) {
            result.end = text.at[k].size;
            found = hst_find_all(runner->searchers[i % rotation->patterns], text.at[k].data,
                                 text.at[k].size, take_match, &result);
            result.matches += found;
            result.symbols += result.end;
        }
    }
    return result;
}

static bool make_staggered_trials(hst_rotation *self, size_t step, hst_arena *arena,
                                  hst_error *error) {
    const hst_workload *const workload = self->workload;
    const size_t starts =
        self->searches * step < UNLEARNABLE ? self->searches : UNLEARNABLE / step + 1;
    const size_t length = (size_t)workload->n + starts * step;
    uint8_t *const symbols = hst_arena_alloc(arena, length, 1);
    hst_bytes *const texts = hst_arena_alloc(arena, self->searches, sizeof *texts);
    hst_workload without_text = *workload;
    without_text.n = 0;
    if (symbols == NULL || texts == NULL ||
        !hst_trials_new(self->trials, self->patterns, &without_text, arena, error)) {
        return HST_FAIL_MEMORY(error);
    }
    hst_random_text source = hst_workload_text(workload, 0);
    hst_workload_next(workload, &source, length, symbols);
    bool ok = true;
    for (size_t i = 0; ok && i < self->searches; i++) {
        texts[i] = (hst_bytes){symbols + i % starts * step, (size_t)workload->n};
        self->trials[i].text = (hst_records){&texts[i], 1};
        ok = i >= self->patterns || hst_workload_patterns(workload, i, self->trials[i].text,
                                                          self->trials[i].symbols, error);
    }
    return ok;
}

static bool make_trials(hst_rotation *self, hst_arena *arena, hst_error *error) {
    const hst_workload *const workload = self->workload;
    const bool shared =
        workload->n * self->patterns >= UNLEARNABLE && !hst_sampler_plants(workload->sampler);
    const size_t texts = shared ? 1 : self->searches;
    hst_workload without_text = *workload;
    without_text.n = 0;
    bool ok =
        hst_trials_new(self->trials, texts, workload, arena, error) &&
        hst_trials_new(self->trials + texts, self->searches - texts, &without_text, arena, error);
    for (size_t i = 0; ok && i < self->searches; i++) {
        hst_trial *const trial = &self->trials[i];
        trial->text = i < texts ? trial->text : self->trials[0].text;
        ok = i < texts ? hst_trial_fill(trial, workload, i, error)
                       : hst_workload_patterns(workload, i, trial->text, trial->symbols, error);
    }
    return ok;
}

bool hst_rotation_new(hst_rotation *rotation, const hst_workload *workload, hst_mode mode,
                      size_t patterns, hst_arena *arena, hst_error *error) {
    const size_t searches = hst_rotation_searches(workload, mode, patterns);
    const size_t step = step_between_starts(workload, mode);
    *rotation = (hst_rotation){.workload = workload,
                               .mode = mode,
                               .trials = hst_arena_alloc(arena, searches, sizeof(hst_trial)),
                               .searches = searches,
                               .patterns = !hst_pattern_varies(workload)    ? 1
                                           : pattern_follows_text(workload) ? searches
                                                                            : patterns};
    hst_matcher *const reference = hst_open_reference(workload, error);
    hst_arena scratch = {0};
    hst_runner runner;
    const bool ok = ((reference != NULL && rotation->trials != NULL) || HST_FAIL_MEMORY(error)) &&
                    (step > 0 ? make_staggered_trials(rotation, step, arena, error)
                              : make_trials(rotation, arena, error)) &&
                    hst_runner_new(&runner, rotation, reference, &scratch, error);
    if (ok) {
        const answer right = answer_of(&runner);
        rotation->matches = right.matches;
        rotation->signature = right.signature;
        rotation->symbols = (double)right.symbols;
    }
    hst_arena_free(&scratch);
    hst_matcher_close(reference);
    return ok;
}

static void free_searcher(void *searcher) {
    hst_searcher_free(searcher);
}

static const hst_bytes *pad_records(hst_records text, size_t m, hst_arena *arena) {
    hst_bytes *const records = hst_arena_alloc(arena, text.count, sizeof *records);
    for (size_t k = 0; records != NULL && k < text.count; k++) {
        uint8_t *const copy =
            hst_arena_alloc(arena, text.at[k].size + m + 2 * HST_SMART_PADDING, 1);
        if (copy == NULL) {
            return NULL;
        }
        records[k] = (hst_bytes){memcpy(copy + HST_SMART_PADDING, text.at[k].data, text.at[k].size),
                                 text.at[k].size};
    }
    return records;
}

/* The rotation with private, padded texts; those that were shared still are. */
static const hst_rotation *pad(const hst_rotation *rotation, hst_arena *arena) {
    hst_rotation *const copy = hst_arena_alloc(arena, 1, sizeof *copy);
    hst_trial *const trials = hst_arena_alloc(arena, rotation->searches, sizeof *trials);
    if (copy == NULL || trials == NULL) {
        return NULL;
    }
    *copy = *rotation;
    copy->trials = trials;
    for (size_t i = 0; i < rotation->searches; i++) {
        trials[i] = rotation->trials[i];
        const bool shared = i > 0 && trials[i].text.at == rotation->trials[0].text.at;
        trials[i].text.at =
            shared ? trials[0].text.at : pad_records(trials[i].text, rotation->workload->m, arena);
        if (trials[i].text.at == NULL) {
            return NULL;
        }
    }
    return copy;
}

bool hst_runner_new(hst_runner *runner, const hst_rotation *rotation, const hst_matcher *matcher,
                    hst_arena *arena, hst_error *error) {
    *runner = (hst_runner){rotation, matcher,
                           hst_arena_alloc(arena, rotation->patterns, sizeof(hst_searcher *))};
    hst_error_memory(error); /* unless there is another cause */
    if (hst_is_smart(matcher) &&
        (rotation->mode == HST_MODE_FIRST || rotation->workload->set_size > 0)) {
        return HST_FAIL(error, HST_UNSUPPORTED,
                        "SMART's interface only counts all matches of one pattern");
    }
    runner->rotation = hst_is_smart(matcher) ? pad(rotation, arena) : rotation;
    bool ok = runner->searchers != NULL && runner->rotation != NULL;
    for (size_t i = 0; ok && i < rotation->patterns; i++) {
        runner->searchers[i] = hst_arena_own(
            arena,
            hst_prepare_trial(matcher, rotation->workload, &rotation->trials[i], NULL, error),
            free_searcher);
        ok = runner->searchers[i] != NULL;
    }
    return ok;
}

bool hst_runner_is_right(const hst_runner *runner) {
    if (hst_is_smart(runner->matcher)) {
        return true;
    }
    const answer given = answer_of(runner);
    return given.matches == runner->rotation->matches &&
           given.signature == runner->rotation->signature;
}

size_t hst_search_pass(const void *runner) {
    const hst_runner *const self = runner;
    const hst_rotation *const rotation = self->rotation;
    size_t matches = 0;
    for (size_t i = 0, k = 0; i < rotation->searches;
         i++, k = k + 1 < rotation->patterns ? k + 1 : 0) {
        const size_t found =
            hst_search_records(self->searchers[k], rotation->trials[i].text, rotation->mode, NULL);
        if (found == HST_DECLINED) {
            return found;
        }
        matches += found;
    }
    return matches;
}

size_t hst_prepare_pass(const void *runner) {
    const hst_runner *const self = runner;
    for (size_t i = 0; i < self->rotation->patterns; i++) {
        hst_searcher_free(hst_prepare_trial(self->matcher, self->rotation->workload,
                                            &self->rotation->trials[i], NULL, NULL));
    }
    return 0;
}
