/* In JSON, each matcher has an element of "rows" with its theory, and its tallies under its name in
 * "sums" and "maxima". */
#include "bench/experiments/count/record.h"

#include "bench/experiments/experiment.h"

#include <math.h>
#include <string.h>

const char *hst_count_status_name(hst_count_status status) {
    static const char *const names[] = {[HST_COUNTS_OK] = "ok",
                                        [HST_COUNTS_UNSUPPORTED] = "unsupported",
                                        [HST_COUNTS_TOO_SLOW] = "too-slow",
                                        [HST_COUNTS_WRONG] = "wrong",
                                        [HST_COUNTS_CRASHED] = "crashed",
                                        [HST_COUNTS_EXITED] = "exited",
                                        [HST_COUNTS_COMPILE_ERROR] = "compile-error",
                                        [HST_COUNTS_LOAD_ERROR] = "load-error"};
    return names[status];
}

bool hst_cost_bins_new(hst_cost_bins *bins, size_t room, hst_arena *arena, hst_error *error) {
    *bins = (hst_cost_bins){.low = hst_arena_alloc(arena, room, sizeof(uint64_t)),
                            .high = hst_arena_alloc(arena, room, sizeof(uint64_t)),
                            .exact = hst_arena_alloc(arena, room, sizeof(double)),
                            .observed = hst_arena_alloc(arena, room, sizeof(uint64_t))};
    return (bins->low != NULL && bins->high != NULL && bins->exact != NULL &&
            bins->observed != NULL) ||
           HST_FAIL_MEMORY(error);
}

/* The three places of one matcher. */
typedef struct places {
    json_t *row, *sums, *maxima;
} places;

/* ---- Writing ---- */

static const char *const side_keys[] = {[HST_BELOW] = "below", [HST_ABOVE] = "above"};

static bool encode_tail(const hst_tail *tail, json_t *json, const char *key) {
    json_t *const points = json_array();
    bool ok = json_object_set_new(json, key, points) == 0;
    for (size_t i = 0; ok && i < tail->count; i++) {
        ok = json_array_append_new(points, json_pack("[f, f]", tail->theta[i], tail->log_mgf[i])) ==
             0;
    }
    return ok;
}

static bool encode_theory(const hst_counter_theory *theory, json_t *json) {
    return hst_record_set_text(json, "method",
                               theory->kind == HST_EXACT_THEORY ? "exact" : "sampled") &&
           hst_record_set_text(json, "tested", theory->tests_every_trial ? "all" : "first") &&
           hst_record_set_real(json, "estimate", theory->mean.value) &&
           hst_record_set_real(json, "estimate_low", theory->mean.low) &&
           hst_record_set_real(json, "estimate_high", theory->mean.high) &&
           hst_record_set_real(json, "mean", theory->tails.mean) &&
           hst_record_set_real(json, "variance", theory->tails.variance) &&
           encode_tail(&theory->tails.side[HST_BELOW], json, side_keys[HST_BELOW]) &&
           encode_tail(&theory->tails.side[HST_ABOVE], json, side_keys[HST_ABOVE]);
}

static bool encode_counter(const hst_counter_record *counter, const char *name, places to) {
    return hst_record_set_tally(to.sums, name, &counter->all) &&
           hst_record_set_tally(hst_record_child(to.sums, "paired"), name, &counter->tested) &&
           hst_record_set_count(to.maxima, name, counter->most) &&
           (counter->theory.kind == HST_NO_THEORY ||
            encode_theory(&counter->theory,
                          hst_record_child(hst_record_child(to.row, "theory"), name)));
}

static bool encode_bins(const hst_cost_bins *bins, places to) {
    json_t *const array = json_array();
    bool ok = json_object_set_new(to.row, "distribution", array) == 0;
    for (size_t i = 0; ok && i < bins->count; i++) {
        json_t *const bin = hst_record_element(array);
        ok = hst_record_set_count(bin, "cost_low", bins->low[i]) &&
             hst_record_set_count(bin, "cost_high", bins->high[i]) &&
             hst_record_set_real(bin, "exact", bins->exact[i]);
    }
    return ok && hst_record_set_histogram(to.sums, "bins", bins->observed, bins->count);
}

static bool encode_entry(const hst_count_entry *entry, json_t *json) {
    places to = {.row = hst_record_element(json_object_get(json, "rows"))};
    if (!hst_record_set_text(to.row, "matcher", entry->matcher)) {
        return false;
    }
    const char *const key = json_string_value(json_object_get(to.row, "matcher"));
    to.sums = hst_record_child(hst_record_child(json, "sums"), key);
    to.maxima = hst_record_child(hst_record_child(json, "maxima"), key);
    bool ok = hst_record_set_text(to.row, "counter", hst_cost_counter_name(entry->main)) &&

              (!entry->out_of_reach || hst_record_set_count(to.row, "out_of_reach", 1)) &&
              (entry->note == NULL || hst_record_set_text(to.row, "note", entry->note)) &&
              (!entry->not_stepwise || hst_record_set_count(to.row, "not_stepwise", 1)) &&
              (!entry->instrumented || hst_record_set_count(to.row, "instrumented", 1)) &&
              hst_record_set_real(to.row, "modulus", entry->modulus) &&
              hst_record_set_real(to.row, "uniform_cost", entry->corpus.uniform) &&
              hst_record_set_real(to.row, "fitted_cost", entry->corpus.fitted) &&
              hst_record_set_real(to.row, "markov_cost", entry->corpus.markov) &&
              hst_record_set_count(to.sums, hst_count_status_name(entry->status), 1) &&

              hst_record_set_tally(to.sums, "prepare_comparisons", &entry->prepare_comparisons) &&
              encode_bins(&entry->bins, to);
    for (hst_counter c = HST_WINDOWS; ok && c <= HST_MATCHES; c++) {
        const hst_counter_record *const counter = &entry->of[c];
        if (counter->all.count > 0 || counter->theory.kind != HST_NO_THEORY) {
            ok = encode_counter(counter, hst_cost_counter_name(c), to);
        }
    }
    return ok;
}

json_t *hst_count_encode(const void *record) {
    const hst_count_record *const self = record;
    json_t *const json = json_pack("{s:[]}", "rows");
    bool ok = hst_cell_encode(&self->cell, json) &&
              hst_record_set_text(json, "mode", hst_mode_name(self->mode)) &&
              hst_record_set_real(json, "rarest_wait", self->rarity.wait) &&
              hst_record_set_real(json, "longest_stay", self->rarity.stay);
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = encode_entry(&self->entries[i], json);
    }
    return hst_json_unless_failed(json, ok);
}

/* ---- Reading ---- */

static hst_tail decode_tail(const json_t *points) {
    hst_tail tail = {0};
    while (tail.count < HST_TAIL_POINTS &&
           json_unpack(json_array_get(points, tail.count), "[F, F]", &tail.theta[tail.count],
                       &tail.log_mgf[tail.count]) == 0) {
        tail.count++;
    }
    return tail;
}

/* Release 1.0 named the method once for a row. It had no estimate over all patterns: its sampled
 * mean is that of the tested trials. */
static hst_counter_theory decode_theory(const json_t *json, const json_t *row) {
    const bool sampled = json_object_get(json, "method") != NULL
                             ? hst_record_says(json, "method", "sampled")
                             : hst_record_says(row, "exact_method", "sampled");
    const bool every_trial = !sampled && !hst_record_says(json, "tested", "first");
    hst_counter_theory theory = {
        .kind = sampled ? HST_SAMPLED_THEORY : HST_EXACT_THEORY,
        .tests_every_trial = every_trial,
        .mean = {.value = hst_record_real(json, every_trial ? "mean" : "estimate"),
                 .error = NAN,
                 .low = hst_record_real(json, "estimate_low"),
                 .high = hst_record_real(json, "estimate_high")},
        .tails = {.mean = hst_record_real(json, "mean"),
                  .variance = hst_record_real(json, "variance")}};
    for (hst_side side = HST_BELOW; side < HST_SIDES; side++) {
        theory.tails.side[side] = decode_tail(json_object_get(json, side_keys[side]));
    }
    return json != NULL ? theory : (hst_counter_theory){0};
}

static hst_counter decode_main(const json_t *row) {
    hst_counter counter = HST_WINDOWS;
    while (counter < HST_MATCHES &&
           !hst_record_says(row, "counter", hst_cost_counter_name(counter))) {
        counter++;
    }
    return counter;
}

/* A record without it is given the most that it could be. */
static hst_rarity decode_rarity(const json_t *json, const hst_cell_facts *cell) {
    const double most = hst_cell_is_uniform(cell) ? 0 : (double)cell->n;
    const bool is_markov = strncmp(cell->text, "markov", strlen("markov")) == 0;
    const double stay = hst_record_real(json, "longest_stay");
    return (hst_rarity){.wait = fmin(hst_record_real(json, "rarest_wait"), most),
                        .stay = fmin(stay, is_markov || !isnan(stay) ? most : 0)};
}

static hst_counter_record decode_counter(const char *name, places from) {
    return (hst_counter_record){
        .all = hst_record_tally(from.sums, name),
        .tested = hst_record_tally(json_object_get(from.sums, "paired"), name),
        .most = (uint64_t)hst_record_count(from.maxima, name),
        .theory =
            decode_theory(json_object_get(json_object_get(from.row, "theory"), name), from.row)};
}

static bool decode_bins(hst_cost_bins *bins, places from, hst_arena *arena, hst_error *error) {
    const json_t *const array = json_object_get(from.row, "distribution");
    if (!hst_cost_bins_new(bins, json_array_size(array), arena, error)) {
        return false;
    }
    bins->count = json_array_size(array);
    bins->observed = hst_record_histogram(from.sums, "bins", bins->count, arena);
    for (size_t i = 0; i < bins->count; i++) {
        const json_t *const bin = json_array_get(array, i);
        bins->low[i] = (uint64_t)hst_record_count(bin, "cost_low");
        bins->high[i] = (uint64_t)hst_record_count(bin, "cost_high");
        bins->exact[i] = hst_record_real(bin, "exact");
    }
    return bins->observed != NULL || HST_FAIL_MEMORY(error);
}

static bool decode_entry(hst_count_entry *entry, json_t *json, json_t *row, hst_arena *arena,
                         hst_error *error) {
    const char *const key = json_string_value(json_object_get(row, "matcher"));
    if (key == NULL) {
        return HST_FAIL(error, HST_INVALID, "a matcher has no name");
    }
    const places from = {.row = row,
                         .sums = json_object_get(json_object_get(json, "sums"), key),
                         .maxima = json_object_get(json_object_get(json, "maxima"), key)};
    *entry =
        (hst_count_entry){.matcher = hst_record_string(row, "matcher", arena),
                          .note = hst_record_string(row, "note", arena),
                          .not_stepwise = hst_record_count(row, "not_stepwise") > 0,
                          .instrumented = hst_record_count(row, "instrumented") > 0,
                          .main = decode_main(row),
                          .out_of_reach = hst_record_count(row, "out_of_reach") > 0,
                          .modulus = hst_record_real(row, "modulus"),

                          .prepare_comparisons = hst_record_tally(from.sums, "prepare_comparisons"),
                          .corpus = {.uniform = hst_record_real(row, "uniform_cost"),
                                     .fitted = hst_record_real(row, "fitted_cost"),
                                     .markov = hst_record_real(row, "markov_cost")}};
    for (hst_count_status status = HST_COUNTS_OK; status < HST_COUNT_STATUSES; status++) {
        if (hst_record_count(from.sums, hst_count_status_name(status)) > 0) {
            entry->status = status;
        }
    }
    for (hst_counter c = HST_WINDOWS; c <= HST_MATCHES; c++) {
        entry->of[c] = decode_counter(hst_cost_counter_name(c), from);
    }
    return entry->matcher != NULL ? decode_bins(&entry->bins, from, arena, error)
                                  : HST_FAIL_MEMORY(error);
}

void *hst_count_decode(json_t *json, hst_arena *arena, hst_error *error) {
    const json_t *const rows = json_object_get(json, "rows");
    hst_count_record *const self = hst_new_record(sizeof *self, arena, error);
    if (self == NULL || !hst_cell_decode(&self->cell, json, arena, error)) {
        return NULL;
    }
    self->mode = hst_mode_decode(json);
    self->rarity = decode_rarity(json, &self->cell);
    self->count = json_array_size(rows);
    self->entries = hst_new_record(self->count * sizeof *self->entries, arena, error);
    bool ok = self->entries != NULL;
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = decode_entry(&self->entries[i], json, json_array_get(rows, i), arena, error);
    }
    return ok ? self : NULL;
}

/* ---- Merging ---- */

static void merge_counter(hst_counter_record *into, const hst_counter_record *from) {
    hst_tally_merge(&into->all, &from->all);
    hst_tally_merge(&into->tested, &from->tested);
    /* Shards that different builds ran may have tested different trials. */
    if (into->theory.kind != from->theory.kind ||
        into->theory.tails.mean != from->theory.tails.mean) {
        into->tested = (hst_tally){0};
        into->theory.tails.mean =
            into->theory.tests_every_trial ? into->theory.tails.mean : (double)NAN;
    }
    into->most = from->most > into->most ? from->most : into->most;
}

static void merge_entry(hst_count_entry *into, const hst_count_entry *from) {
    if (from->status > into->status) {
        into->status = from->status;
        into->note = from->note;
    }

    hst_tally_merge(&into->prepare_comparisons, &from->prepare_comparisons);
    for (hst_counter c = HST_WINDOWS; c <= HST_MATCHES; c++) {
        merge_counter(&into->of[c], &from->of[c]);
    }
    /* Shards that different builds ran may have other bins, and then there is no distribution. */
    const size_t size = into->bins.count * sizeof *into->bins.high;
    if (into->bins.count != from->bins.count ||
        (size > 0 && memcmp(into->bins.high, from->bins.high, size) != 0)) {
        into->bins.count = 0;
    }
    for (size_t i = 0; i < into->bins.count; i++) {
        into->bins.observed[i] += from->bins.observed[i];
    }
}

bool hst_count_merge(void *into, const void *from, hst_arena *arena, hst_error *error) {
    (void)arena;
    hst_count_record *const self = into;
    const hst_count_record *const other = from;
    for (size_t i = 0; i < self->count; i++) {
        if (self->count != other->count ||
            strcmp(self->entries[i].matcher, other->entries[i].matcher) != 0) {
            return HST_FAIL(error, HST_INVALID, "its records are of other matchers");
        }
        merge_entry(&self->entries[i], &other->entries[i]);
    }
    return true;
}
