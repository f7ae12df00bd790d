#include "bench/experiments/theory.h"

#include "bench/experiments/options/lineup.h"
#include "models/first_match.h"
#include "stats/tally.h"

#include <stdio.h>

bool hst_plan_theory(const hst_planning *planning, void **plan, size_t *cells, hst_error *error) {
    hst_theory_plan *const self = *plan = hst_arena_alloc(planning->arena, 1, sizeof *self);
    if (self == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    *self = (hst_theory_plan){.args = planning->args,
                              .naive = hst_open_matcher("naive", planning->arena, error)};
    const bool ok = self->naive != NULL && hst_open_workloads(planning, false, &self->cells, error);
    *cells = self->cells.count;
    return ok;
}

static bool record_law(const char *model, const hst_law *law, json_t *record) {
    static const char *const suffixes[] = {"found", "missed", "windows", "windows_sd"};
    const double values[] = {law->moments.found, law->missed, law->moments.windows,
                             law->moments.windows_sd};
    bool ok = true;
    for (size_t i = 0; i < HST_LENGTH(values); i++) {
        char key[40];
        snprintf(key, sizeof key, "%s_%s", model, suffixes[i]);
        ok = ok && hst_record_set_real(record, key, values[i]);
    }
    for (size_t i = 0; i < law->bins; i++) {
        ok = ok && hst_record_set_real(json_array_get(json_object_get(record, "bins"), i), model,
                                       law->probability[i]);
    }
    return ok;
}

bool hst_record_models(const hst_workload *workload, bool independent, bool binned, json_t *record,
                       hst_error *error) {
    const uint64_t windows = workload->n - workload->m + 1;
    const hst_search_model search = {workload->random->model,
                                     workload->pattern.size > 0 ? workload->pattern.data : NULL,
                                     workload->m, workload->n};
    uint64_t edges[HST_BINS] = {1};
    double probability[HST_BINS];
    hst_law law = {
        .bins = binned ? hst_bin_of(windows) : 0, .edges = edges, .probability = probability};
    json_t *const bins = json_array();
    bool ok =
        json_object_set_new(record, "bins", bins) == 0 && hst_record_workload(workload, record);
    for (size_t i = 0; ok && i < law.bins; i++) {
        edges[i + 1] = i + 1 < law.bins ? hst_bin_start(i + 2) : windows + 1;
        ok = json_array_append_new(bins, json_pack("{s:I, s:I}", "x_low", (json_int_t)edges[i],
                                                   "x_high", (json_int_t)edges[i + 1] - 1)) == 0;
    }
    ok = ok && hst_geometric_law(&search, &law, error) && record_law("geometric", &law, record) &&
         hst_record_set_real(record, "geometric_comparisons",
                             (double)workload->m * law.moments.windows);
    hst_error cause;
    if (ok && (independent || hst_exact_law(&search, &law, &cause))) {
        ok = record_law("exact", &law, record);
    } else if (ok) {
        ok = cause.status == HST_LIMIT && hst_record_set_text(record, "note", cause.message);
    }
    return ok || HST_FAIL_MEMORY(error);
}

void hst_add_cell_name(hst_buffer *out, const json_t *record) {
    hst_buffer_printf(out, "r = %.0f, m = %.0f, n = %.0f", hst_record_real(record, "r"),
                      hst_record_real(record, "m"), hst_record_real(record, "n"));
    const char *const pattern = json_string_value(json_object_get(record, "pattern"));
    if (pattern != NULL && *pattern != '\0') {
        hst_buffer_printf(out, ", pattern %.40s", pattern);
    }
}
