#include "bench/experiments/options/workloads.h"

#include "bench/experiments/options/list.h"
#include "bench/experiments/options/shared.h"
#include "bench/experiments/options/sources.h"

#include <inttypes.h>

#define PATTERN_BYTES_LIMIT (UINT64_C(1) << 30)

static bool check_conflicts(const hst_args *args, hst_error *error) {
    static const hst_option *const apart[][2] = {
        {&hst_opt_alphabet, &hst_opt_symbols}, {&hst_opt_fit, &hst_opt_r},
        {&hst_opt_fit, &hst_opt_alphabet},     {&hst_opt_fit, &hst_opt_symbols},
        {&hst_opt_fit, &hst_opt_probs},        {&hst_opt_text, &hst_opt_r},
        {&hst_opt_text, &hst_opt_alphabet},    {&hst_opt_text, &hst_opt_symbols},
        {&hst_opt_text, &hst_opt_probs},       {&hst_opt_text, &hst_opt_fit},
        {&hst_opt_text, &hst_opt_source},      {&hst_opt_pattern, &hst_opt_set_size},
        {&hst_opt_file, &hst_opt_pattern},     {&hst_opt_file, &hst_opt_m},
        {&hst_opt_file, &hst_opt_m_min},       {&hst_opt_file, &hst_opt_sample}};
    for (size_t i = 0; i < HST_LENGTH(apart); i++) {
        if (hst_arg_given(args, apart[i][0]) && hst_arg_given(args, apart[i][1])) {
            return HST_FAIL_OPTION(args, apart[i][1], error, "does not go with --%s; leave one out",
                                   apart[i][0]->name);
        }
    }
    return (!hst_arg_given(args, &hst_opt_order) || hst_arg_given(args, &hst_opt_fit) ||
            HST_FAIL_OPTION(args, &hst_opt_order, error, "needs --fit FILE")) &&
           (!hst_arg_flag(args, &hst_opt_hex) || hst_arg_given(args, &hst_opt_pattern) ||
            hst_arg_given(args, &hst_opt_file) ||
            HST_FAIL_OPTION(args, &hst_opt_hex, error, "needs --pattern")) &&
           (!hst_arg_given(args, &hst_opt_m_min) || hst_arg_given(args, &hst_opt_set_size) ||
            HST_FAIL_OPTION(args, &hst_opt_m_min, error, "needs --set-size"));
}

static bool check_cell(const hst_args *args, const hst_workload *cell, bool in_memory,
                       hst_error *error) {
    const bool worst_case = cell->source != HST_SOURCE_RANDOM && cell->source != HST_SOURCE_CORPUS;
    if (cell->m_min > cell->m) {
        return HST_FAIL_OPTION(args, &hst_opt_m_min, error,
                               "the lengths run from it up to m, which is only %zu; raise -m",
                               cell->m);
    }
    if (cell->list != NULL && cell->m > cell->n) {
        return HST_FAIL_OPTION(args, &hst_opt_file, error,
                               "its longest pattern (%zu) is longer than the text (n = %" PRIu64
                               ")",
                               cell->m, cell->n);
    }
    if (cell->m > cell->n ||
        (cell->corpus != NULL && hst_records_windows(cell->corpus->records, cell->m) == 0)) {
        return HST_FAIL(error, HST_INVALID,
                        "the pattern (m = %zu) is longer than the text (n = %" PRIu64
                        ") or each of its records; lower m or raise n",
                        cell->m, cell->n);
    }
    if (in_memory && cell->n > HST_TEXT_LIMIT) {
        return HST_FAIL(error, HST_LIMIT,
                        "n = %" PRIu64 " is past the limit of 8 GiB for a text in memory", cell->n);
    }
    if (cell->list == NULL && cell->set_size > PATTERN_BYTES_LIMIT / cell->m) {
        return HST_FAIL(error, HST_LIMIT,
                        "%zu patterns of %zu symbols are past the limit of 1 GiB for a set",
                        cell->set_size, cell->m);
    }
    for (size_t j = 0; cell->source == HST_SOURCE_RANDOM && j < cell->pattern.size; j++) {
        const hst_text_model *const model = cell->random->model;
        if (hst_digit_of(model, cell->pattern.data[j]) == model->r) {
            return hst_refuse_pattern(args, cell->pattern, j, model->r, error);
        }
    }
    if (worst_case && (cell->random->model->r < 2 || (cell->set_size > 0 && cell->list == NULL) ||
                       hst_arg_given(args, &hst_opt_sample))) {
        return HST_FAIL_OPTION(args, &hst_opt_source, error,
                               "a worst case needs r >= 2, and brings its own single pattern");
    }
    if (hst_sampler_plants(cell->sampler)
            ? cell->corpus != NULL || cell->set_size > 0
            : cell->pattern.size > 0 && hst_arg_given(args, &hst_opt_sample)) {
        return HST_FAIL_OPTION(
            args, &hst_opt_sample, error,
            "a fixed pattern can only be planted, and only one pattern, in generated text");
    }
    return true;
}

static size_t at_least_one(size_t count) {
    return count > 0 ? count : 1;
}

/* Adds the cells of one text model: each source, n, m and set size. */
static bool add_cells(const hst_planning *planning, hst_workload base, bool in_memory,
                      hst_workloads *all, hst_error *error) {
    const hst_args *const args = planning->args;
    const hst_arg_items sources = hst_arg_values(args, &hst_opt_source);
    const hst_list sets = hst_arg_list(args, &hst_opt_set_size);
    const uint64_t fixed_m = base.list != NULL ? base.m : base.pattern.size;
    const hst_list ms =
        fixed_m > 0 ? (hst_list){&(uint64_t){fixed_m}, 1} : hst_arg_list(args, &hst_opt_m);
    uint64_t whole = base.corpus != NULL ? base.corpus->symbols.size : 0;
    const hst_list ns = whole > 0 && !hst_arg_given(args, &hst_opt_n)
                            ? (hst_list){&whole, 1}
                            : hst_arg_list(args, &hst_opt_n);
    const size_t per_m = at_least_one(sets.count);
    for (size_t i = 0; i < at_least_one(sources.count) * ns.count * ms.count * per_m; i++) {
        hst_workload cell = base;
        cell.set_size = sets.count > 0 ? (size_t)sets.values[i % per_m] : base.set_size;
        cell.m = (size_t)ms.values[i / per_m % ms.count];
        cell.n = ns.values[i / per_m / ms.count % ns.count];
        cell.source = whole > 0 ? HST_SOURCE_CORPUS
                      : sources.count > 0
                          ? (hst_source)sources.at[i / per_m / ms.count / ns.count].choice
                          : HST_SOURCE_RANDOM;
        cell.label = whole == 0 && cell.source != HST_SOURCE_RANDOM ? hst_source_names[cell.source]
                                                                    : cell.label;
        if (whole > 0 && cell.n > whole) {
            return HST_FAIL_OPTION(args, &hst_opt_n, error, "the text has only %" PRIu64 " symbols",
                                   whole);
        }
        cell.corpus = cell.n < whole
                          ? hst_corpus_prefix(base.corpus, (size_t)cell.n, planning->arena, error)
                          : base.corpus;
        if ((whole > 0 && cell.corpus == NULL) || !check_cell(args, &cell, in_memory, error)) {
            return false;
        }
        all->at[all->count++] = cell;
    }
    return true;
}

bool hst_open_workloads(const hst_planning *planning, bool in_memory, hst_workloads *workloads,
                        hst_error *error) {
    const hst_args *const args = planning->args;
    const hst_list rs = hst_arg_list(args, &hst_opt_r);
    const hst_list ms = hst_arg_list(args, &hst_opt_m);
    hst_workload base = {.seed = hst_arg_count(args, &hst_opt_seed),
                         .sampler = (hst_sampler)hst_arg_choice(args, &hst_opt_sample)};
    base.sampler = hst_arg_given(args, &hst_opt_text) && !hst_arg_given(args, &hst_opt_sample)
                       ? HST_SAMPLE_TEXT
                       : base.sampler;
    base.m_min =
        hst_arg_given(args, &hst_opt_m_min) ? (size_t)hst_arg_count(args, &hst_opt_m_min) : 0;
    if (!check_conflicts(args, error) ||
        (hst_arg_given(args, &hst_opt_pattern) &&
         !hst_read_pattern(args, hst_arg_text(args, &hst_opt_pattern), planning->arena,
                           &base.pattern, error))) {
        return false;
    }
    if (hst_arg_given(args, &hst_opt_pattern) &&
        (base.pattern.size == 0 || (hst_arg_given(args, &hst_opt_m) &&
                                    (ms.count > 1 || ms.values[0] != base.pattern.size)))) {
        return HST_FAIL_OPTION(args, &hst_opt_pattern, error,
                               "it has %zu symbols, and m must be that and at least 1",
                               base.pattern.size);
    }
    const double cells = (double)rs.count * (double)ms.count *
                         (double)hst_arg_list(args, &hst_opt_n).count *
                         (double)at_least_one(hst_arg_values(args, &hst_opt_source).count) *
                         (double)at_least_one(hst_arg_list(args, &hst_opt_set_size).count);
    if (cells > HST_CELL_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "%.0f cells are past the limit of %d; shorten the lists",
                        cells, HST_CELL_LIMIT);
    }
    *workloads = (hst_workloads){hst_arena_alloc(planning->arena, (size_t)cells, sizeof base), 0};
    bool ok = workloads->at != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < rs.count; i++) {
        ok = hst_open_source(planning, (unsigned)rs.values[i], &base, error) &&
             (!hst_arg_given(args, &hst_opt_file) || hst_open_list(planning, &base, error)) &&
             add_cells(planning, base, in_memory, workloads, error);
    }
    return ok;
}

void hst_name_workload(const hst_workload *workload, hst_buffer *name) {
    hst_buffer_printf(name, "%s r=%u m=%zu n=%" PRIu64, workload->label, workload->random->model->r,
                      workload->m, workload->n);
    if (workload->set_size > 0) {
        hst_buffer_printf(name, " set=%zu", workload->set_size);
    }
}
