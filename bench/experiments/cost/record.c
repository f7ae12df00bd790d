#include "bench/experiments/cost/record.h"

#include "bench/experiments/experiment.h"

static bool encode_extremes(const hst_cost_record *self, json_t *json) {
    return hst_record_set_count(json, "least", self->extremes.least) &&
           hst_record_set_count(json, "most", self->extremes.most) &&
           hst_record_set_real(json, "most_rate", self->extremes.most_rate) &&
           hst_record_set_bytes(json, "most_text", self->most_text) &&
           hst_record_set_bytes(json, "most_pattern", self->most_pattern);
}

json_t *hst_cost_encode(const void *record) {
    const hst_cost_record *const self = record;
    json_t *const json = json_object();
    json_t *const chances = json_array();
    bool ok = json_object_set_new(json, "costs", chances) == 0 &&
              hst_cell_encode(&self->cell, json) &&
              hst_record_set_text(json, "matcher", self->matcher) &&
              hst_record_set_text(json, "mode", hst_mode_name(self->mode)) &&
              hst_record_set_text(json, "counter", self->counter) &&
              hst_record_set_text(json, "method", self->method) &&
              hst_record_set_real(json, "mean", self->mean.value) &&
              hst_record_set_real(json, "mean_low", self->mean.low) &&
              hst_record_set_real(json, "mean_high", self->mean.high) &&
              hst_record_set_real(json, "variance", self->variance) &&
              hst_record_set_real(json, "rate", self->rate.value) &&
              hst_record_set_real(json, "rate_low", self->rate.low) &&
              hst_record_set_real(json, "rate_high", self->rate.high) &&
              hst_record_set_text(json, "note", self->note) &&
              hst_record_set_real(json, "binomial_variance", self->binomial_variance) &&
              (!self->has_extremes || encode_extremes(self, json));
    for (size_t i = 0; ok && i < self->chance_count; i++) {
        json_t *const chance = hst_record_element(chances);
        ok = hst_record_set_count(chance, "cost", self->chances[i].cost) &&
             hst_record_set_real(chance, "probability", self->chances[i].probability) &&
             (isnan(self->chances[i].binomial) ||
              hst_record_set_real(chance, "binomial", self->chances[i].binomial));
    }
    return hst_json_unless_failed(json, ok);
}

void *hst_cost_decode(json_t *json, hst_arena *arena, hst_error *error) {
    const json_t *const chances = json_object_get(json, "costs");
    hst_cost_record *const self = hst_new_record(sizeof *self, arena, error);
    if (self == NULL) {
        return NULL;
    }
    *self = (hst_cost_record){
        .mode = hst_mode_decode(json),
        .matcher = hst_record_string(json, "matcher", arena),
        .counter = hst_record_string(json, "counter", arena),
        .method = hst_record_string(json, "method", arena),
        .mean = {.value = hst_record_real(json, "mean"),
                 .low = hst_record_real(json, "mean_low"),
                 .high = hst_record_real(json, "mean_high")},
        .variance = hst_record_real(json, "variance"),
        .rate = {.value = hst_record_real(json, "rate"),
                 .low = hst_record_real(json, "rate_low"),
                 .high = hst_record_real(json, "rate_high")},
        .note = hst_record_string(json, "note", arena),
        .binomial_variance = hst_record_real(json, "binomial_variance"),
        .has_extremes = json_object_get(json, "most") != NULL,
        .extremes = {.least = (uint64_t)hst_record_count(json, "least"),
                     .most = (uint64_t)hst_record_count(json, "most"),
                     .most_rate = hst_record_real(json, "most_rate")},
        .most_text = hst_record_bytes(json, "most_text", arena),
        .most_pattern = hst_record_bytes(json, "most_pattern", arena),
        .chances = hst_arena_alloc(arena, json_array_size(chances), sizeof(hst_cost_chance)),
        .chance_count = json_array_size(chances)};
    if (self->matcher == NULL || self->counter == NULL || self->method == NULL ||
        self->note == NULL || self->most_text.data == NULL || self->most_pattern.data == NULL ||
        self->chances == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < self->chance_count; i++) {
        const json_t *const chance = json_array_get(chances, i);
        self->chances[i] = (hst_cost_chance){.cost = (uint64_t)hst_record_count(chance, "cost"),
                                             .probability = hst_record_real(chance, "probability"),
                                             .binomial = hst_record_real(chance, "binomial")};
    }
    return hst_cell_decode(&self->cell, json, arena, error) ? self : NULL;
}
