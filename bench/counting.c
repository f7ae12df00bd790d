#include "bench/counting.h"

#include "bench/searching.h"

#include <string.h>

typedef struct job {
    const hst_workload *workload;
    hst_mode mode;
    size_t count;
    const hst_matcher *reference;
    hst_trial *inputs;  /* one for each thread */
    hst_counted *parts; /* `count` for each thread */
} job;

static void add_trial(hst_counted *to, uint64_t trial, const hst_counts *counts) {
    hst_tally_add(&to->matches, counts->matches);
    for (size_t c = 0; c < HST_COUNTERS; c++) {
        hst_tally_add(&to->of[c], counts->of[c]);
        to->most[c] = counts->of[c] > to->most[c] ? counts->of[c] : to->most[c];
        if (trial < to->paired_trials[c]) {
            hst_tally_add(&to->paired[c], counts->of[c]);
        }
    }
    if (to->histogram_size > 0) {
        const uint64_t value = counts->of[to->histogram_of];
        __atomic_fetch_add(
            &to->histogram[value < to->histogram_size ? value : to->histogram_size - 1], 1,
            __ATOMIC_RELAXED);
    }
}

static bool run_part(void *context, unsigned worker, hst_range trials, hst_error *error) {
    const job *const self = context;
    hst_trial *const input = &self->inputs[worker];
    for (uint64_t trial = trials.first; trial < trials.first + trials.count; trial++) {
        hst_searcher *searcher =
            hst_trial_fill(input, self->workload, trial, error)
                ? hst_prepare_trial(self->reference, self->workload, input, NULL, error)
                : NULL;
        if (searcher == NULL) {
            return false;
        }
        const size_t expected = hst_search_records(searcher, input->text, self->mode, NULL);
        hst_searcher_free(searcher);
        for (size_t i = 0; i < self->count; i++) {
            hst_counted *const part = &self->parts[worker * self->count + i];
            hst_probe preparing = {0};
            hst_probe searching = {0};
            searcher = hst_prepare_trial(part->matcher, self->workload, input, &preparing, error);
            if (searcher == NULL) {
                return false;
            }
            part->wrong +=
                hst_search_records(searcher, input->text, self->mode, &searching) != expected;
            hst_searcher_free(searcher);
            hst_tally_add(&part->prepare_comparisons, preparing.counts.of[HST_COMPARISONS]);
            add_trial(part, trial, &searching.counts);
        }
    }
    return true;
}

static void add_part(hst_counted *to, const hst_counted *part) {
    hst_tally_merge(&to->matches, &part->matches);
    hst_tally_merge(&to->prepare_comparisons, &part->prepare_comparisons);
    to->wrong += part->wrong;
    for (size_t c = 0; c < HST_COUNTERS; c++) {
        hst_tally_merge(&to->of[c], &part->of[c]);
        hst_tally_merge(&to->paired[c], &part->paired[c]);
        to->most[c] = part->most[c] > to->most[c] ? part->most[c] : to->most[c];
    }
}

bool hst_count_trials(const hst_workload *workload, hst_mode mode, hst_counted *matchers,
                      size_t count, hst_range trials, unsigned threads,
                      const hst_progress *progress, hst_error *error) {
    /* Each thread holds a text of its own, so long texts get fewer. */
    while (threads > 1 && (threads > trials.count || threads * workload->n > HST_TEXT_LIMIT)) {
        threads--;
    }
    hst_arena arena = {0};
    hst_matcher *const reference = hst_open_reference(workload, error);
    job self = {workload,
                mode,
                count,
                reference,
                hst_arena_alloc(&arena, threads, sizeof(hst_trial)),
                hst_arena_alloc(&arena, threads * count, sizeof *matchers)};
    bool ok =
        (reference != NULL && self.inputs != NULL && self.parts != NULL) || HST_FAIL_MEMORY(error);
    for (size_t worker = 0; ok && worker < threads; worker++) {
        memcpy(self.parts + worker * count, matchers, count * sizeof *matchers);
        ok = hst_trials_new(&self.inputs[worker], 1, workload, &arena, error);
    }
    ok = ok && hst_parallel_for(trials, 1 + 20000 / (workload->n + 100), threads, run_part, &self,
                                progress, error);
    for (size_t i = 0; ok && i < threads * count; i++) {
        add_part(&matchers[i % count], &self.parts[i]);
    }
    hst_matcher_close(reference);
    hst_arena_free(&arena);
    return ok;
}
