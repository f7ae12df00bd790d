#include "cli/options/inputs.h"

#include "cli/options/shared.h"
#include "generators/alphabet.h"
#include "os/digest.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PATTERN_BYTES_LIMIT (UINT64_C(1) << 30)

static const cli_option size = {.name = "r",
                                .kind = CLI_LIST,
                                .value_name = "LIST",
                                .help = "alphabet sizes",
                                .least = 1,
                                .most = 256};
const cli_option cli_opt_m = {.name = "m",
                              .kind = CLI_LIST,
                              .value_name = "LIST",
                              .help = "pattern lengths",
                              .least = 1,
                              .most = 1 << 24};
const cli_option cli_opt_n = {.name = "n",
                              .letters = "nN",
                              .kind = CLI_LIST,
                              .value_name = "LIST",
                              .help = "text lengths; of a real text, its first n symbols",
                              .least = 1,
                              .most = UINT64_C(1000000000000000000)};
static const cli_option alphabet = {.name = "alphabet",
                                    .kind = CLI_CHOICE,
                                    .value_name = "NAME",
                                    .help = "a named alphabet",
                                    .choices = hst_alphabet_names};
static const cli_option symbols = {.name = "symbols",
                                   .kind = CLI_TEXT,
                                   .value_name = "STRING",
                                   .help = "the alphabet, spelled out"};
static const cli_option probs = {
    .name = "probs", .kind = CLI_WORDS, .value_name = "LIST", .help = "each symbol's probability"};
static const cli_option fit = {.name = "fit",
                               .kind = CLI_PATH,
                               .value_name = "FILE",
                               .help = "draw text from a model fitted to this one"};
static const cli_option order = {.name = "order",
                                 .kind = CLI_COUNT,
                                 .value_name = "K",
                                 .help = "the fitted model's Markov order",
                                 .most = HST_MAX_ORDER};
const cli_option cli_opt_pattern = {.name = "pattern",
                                    .kind = CLI_TEXT,
                                    .value_name = "P",
                                    .help = "one fixed pattern in place of random ones"};
const cli_option cli_opt_hex = {
    .name = "hex", .kind = CLI_FLAG, .help = "the pattern is written in hexadecimal"};
const cli_option cli_opt_text = {.name = "text",
                                 .kind = CLI_PATH,
                                 .value_name = "FILE",
                                 .help =
                                     "a real text: a file, a folder, debian:kjv or debian:ecoli"};
const cli_option cli_opt_text_format = {
    .name = "text-format",
    .kind = CLI_CHOICE,
    .value_name = "NAME",
    .help = "how files are read",
    .choices = (const char *const[]){"auto", "raw", "fasta", "fastq", NULL}};
const cli_option cli_opt_source = {.name = "source",
                                   .kind = CLI_WORDS,
                                   .value_name = "LIST",
                                   .help = "random text, or worst cases",
                                   .choices = hst_source_names};
const cli_option cli_opt_sample = {
    .name = "sample",
    .kind = CLI_CHOICE,
    .value_name = "NAME",
    .help = "how patterns are chosen or planted (with --text the default is text)",
    .choices = hst_sampler_names};
const cli_option cli_opt_set_size = {.name = "set-size",
                                     .kind = CLI_LIST,
                                     .value_name = "LIST",
                                     .help = "search for sets of this many patterns at once",
                                     .least = 1,
                                     .most = 10000000};

const cli_use cli_model_options[] = {{&size, "4"},
                                     {&cli_opt_m, "4"},
                                     {&cli_opt_n, "18"},
                                     {&alphabet, NULL},
                                     {&symbols, NULL},
                                     {&probs, NULL},
                                     {&fit, NULL},
                                     {&order, "0"},
                                     {&cli_opt_text_format, "auto"},
                                     {&cli_opt_pattern, NULL},
                                     {&cli_opt_hex, NULL},
                                     {0}};
const cli_use cli_text_options[] = {{&cli_opt_text, NULL},
                                    {&cli_opt_source, "random"},
                                    {&cli_opt_sample, "random"},
                                    {&cli_opt_set_size, NULL},
                                    {0}};

bool cli_read_hex(const char *text, hst_arena *arena, hst_bytes *result, hst_error *error) {
    uint8_t *const bytes = hst_arena_alloc(arena, strlen(text), 1);
    *result = (hst_bytes){bytes, 0};
    for (const char *at = text; bytes != NULL && *(at += strspn(at, " ")) != '\0'; at += 2) {
        if (!isxdigit((unsigned char)at[0]) || !isxdigit((unsigned char)at[1])) {
            return HST_FAIL(error, HST_INVALID, "'%.80s' is not pairs of hexadecimal digits", text);
        }
        bytes[result->size++] = (uint8_t)strtoul((const char[]){at[0], at[1], '\0'}, NULL, 16);
    }
    return bytes != NULL || HST_FAIL_MEMORY(error);
}

bool cli_read_pattern(const cli_args *args, const char *text, hst_arena *arena, hst_bytes *pattern,
                      hst_error *error) {
    *pattern = hst_bytes_of(text);
    return !cli_flag(args, &cli_opt_hex) || cli_read_hex(text, arena, pattern, error) ||
           CLI_FAIL_AT(args, &cli_opt_hex, error);
}

static bool check_conflicts(const cli_args *args, hst_error *error) {
    static const cli_option *const apart[][2] = {{&alphabet, &symbols},
                                                 {&fit, &size},
                                                 {&fit, &alphabet},
                                                 {&fit, &symbols},
                                                 {&fit, &probs},
                                                 {&cli_opt_text, &size},
                                                 {&cli_opt_text, &alphabet},
                                                 {&cli_opt_text, &symbols},
                                                 {&cli_opt_text, &probs},
                                                 {&cli_opt_text, &fit},
                                                 {&cli_opt_text, &cli_opt_source},
                                                 {&cli_opt_pattern, &cli_opt_set_size}};
    for (size_t i = 0; i < HST_LENGTH(apart); i++) {
        if (cli_given(args, apart[i][0]) && cli_given(args, apart[i][1])) {
            return CLI_FAIL(args, apart[i][1], error, "does not go with --%s; leave one out",
                            apart[i][0]->name);
        }
    }
    return (!cli_given(args, &order) || cli_given(args, &fit) ||
            CLI_FAIL(args, &order, error, "needs --fit FILE")) &&
           (!cli_flag(args, &cli_opt_hex) || cli_given(args, &cli_opt_pattern) ||
            CLI_FAIL(args, &cli_opt_hex, error, "needs --pattern"));
}

static bool take_model(hst_workload *base, hst_text_model *model, hst_arena *arena,
                       hst_error *error) {
    base->random = hst_arena_own(arena, model, hst_text_model_free) != NULL
                       ? hst_random_source_new(model, arena, error)
                       : NULL;
    return base->random != NULL;
}

/* --text or --fit. */
static bool open_file(const cli_planning *planning, hst_workload *base, hst_error *error) {
    static const char *const labels[] = {"fitted", "markov1", "markov2", "markov3"};
    const cli_args *const args = planning->args;
    const cli_option *const option = cli_given(args, &fit) ? &fit : &cli_opt_text;
    const cli_item file = cli_values(args, option).at[0];
    const unsigned k = (unsigned)cli_count(args, &order);
    hst_buffer notes = {0};
    const hst_corpus *const corpus =
        hst_corpus_load(file.path, (hst_text_format)cli_choice(args, &cli_opt_text_format),
                        HST_TEXT_LIMIT, &notes, planning->arena, error);
    cli_note("%s", hst_buffer_string(&notes));
    hst_buffer_free(&notes);
    if (corpus == NULL ||
        !take_model(base, hst_text_model_fit(corpus->records.at, corpus->records.count, k, error),
                    planning->arena, error)) {
        return CLI_FAIL_AT(args, option, error);
    }
    base->label = option == &fit ? labels[k] : file.text;
    base->corpus = option == &fit ? NULL : corpus;
    uint8_t *const folded =
        (uint8_t *)hst_arena_copy(planning->arena, base->pattern.data, base->pattern.size);
    if (corpus->folded && folded != NULL) {
        hst_fold_case(folded, base->pattern.size);
        base->pattern.data = folded;
    }
    json_t *const entry =
        cli_add_source(planning, "corpus", file.text, hst_sha256(corpus->symbols).hex);
    return (folded != NULL && hst_record_set_count(entry, "symbols", corpus->symbols.size) &&
            hst_record_set_count(entry, "records", corpus->records.count) &&
            hst_record_set_bytes(
                entry, "alphabet",
                (hst_bytes){base->random->model->symbols, base->random->model->r})) ||
           HST_FAIL_MEMORY(error);
}

static bool open_alphabet(const cli_planning *planning, unsigned r, hst_workload *base,
                          hst_error *error) {
    const cli_args *const args = planning->args;
    const cli_items chances = cli_values(args, &probs);
    const bool follows_probs = !cli_given(args, &size) && chances.count > 0 && chances.count <= 256;
    const hst_alphabet usual =
        cli_given(args, &alphabet)
            ? hst_alphabet_named(cli_choice(args, &alphabet))
            : hst_alphabet_of_size(follows_probs ? (unsigned)chances.count : r);
    const hst_bytes letters = cli_given(args, &symbols) ? hst_bytes_of(cli_text(args, &symbols))
                                                        : (hst_bytes){usual.symbols, usual.r};
    double weights[256];
    if (cli_given(args, &size) && letters.size != r) {
        return CLI_FAIL(args, &size, error, "the alphabet has %zu symbols, not %u", letters.size,
                        r);
    }
    if (chances.count > 0 && (chances.count != letters.size || chances.count > 256)) {
        return CLI_FAIL(args, &probs, error, "%zu probabilities for %zu symbols", chances.count,
                        letters.size);
    }
    for (size_t i = 0; i < chances.count; i++) {
        if (!hst_parse_real(chances.at[i].text, &weights[i], error)) {
            return CLI_FAIL_AT(args, &probs, error);
        }
    }
    if (!take_model(base, hst_text_model_new(letters, chances.count > 0 ? weights : NULL, error),
                    planning->arena, error)) {
        return CLI_FAIL_AT(args, chances.count > 0 ? &probs : &symbols, error);
    }
    base->label = base->random->model->uniform ? "uniform" : "weighted";
    return true;
}

static bool check_cell(const cli_args *args, const hst_workload *cell, bool in_memory,
                       hst_error *error) {
    const bool worst_case = cell->source != HST_SOURCE_RANDOM && cell->source != HST_SOURCE_CORPUS;
    if (cell->m > cell->n ||
        (cell->corpus != NULL && hst_records_windows(cell->corpus->records, cell->m) == 0)) {
        return HST_FAIL(error, HST_INVALID,
                        "the pattern (m = %zu) is longer than the text (n = %" PRIu64
                        ") or each of its records; lower m or raise n",
                        cell->m, cell->n);
    }
    if ((in_memory && cell->n > HST_TEXT_LIMIT) || cell->set_size > PATTERN_BYTES_LIMIT / cell->m) {
        return HST_FAIL(
            error, HST_LIMIT,
            "past the limit of 8 GiB for a text in memory, or of 1 GiB for its patterns");
    }
    for (size_t j = 0; cell->source == HST_SOURCE_RANDOM && j < cell->pattern.size; j++) {
        const hst_text_model *const model = cell->random->model;
        if (hst_digit_of(model, cell->pattern.data[j]) == model->r) {
            return CLI_FAIL(args, &cli_opt_pattern, error,
                            "its symbol %zu is not in the alphabet of r = %u; choose one with -r, "
                            "--alphabet or --symbols",
                            j + 1, model->r);
        }
    }
    if (worst_case &&
        (cell->random->model->r < 2 || cell->set_size > 0 || cli_given(args, &cli_opt_sample))) {
        return CLI_FAIL(args, &cli_opt_source, error,
                        "a worst case needs r >= 2, and brings its own single pattern");
    }
    if (hst_sampler_plants(cell->sampler)
            ? cell->corpus != NULL || cell->set_size > 0
            : cell->pattern.size > 0 && cli_given(args, &cli_opt_sample)) {
        return CLI_FAIL(
            args, &cli_opt_sample, error,
            "a fixed pattern can only be planted, and only one pattern, in generated text");
    }
    return true;
}

static size_t at_least_one(size_t count) {
    return count > 0 ? count : 1;
}

/* Adds the cells of one text model: each source, n, m and set size. */
static bool add_cells(const cli_planning *planning, hst_workload base, bool in_memory,
                      cli_workloads *all, hst_error *error) {
    const cli_args *const args = planning->args;
    const cli_items sources = cli_values(args, &cli_opt_source);
    const hst_list sets = cli_list(args, &cli_opt_set_size);
    const hst_list ms = base.pattern.size > 0 ? (hst_list){&(uint64_t){base.pattern.size}, 1}
                                              : cli_list(args, &cli_opt_m);
    uint64_t whole = base.corpus != NULL ? base.corpus->symbols.size : 0;
    const hst_list ns = whole > 0 && !cli_given(args, &cli_opt_n) ? (hst_list){&whole, 1}
                                                                  : cli_list(args, &cli_opt_n);
    const size_t per_m = at_least_one(sets.count);
    for (size_t i = 0; i < at_least_one(sources.count) * ns.count * ms.count * per_m; i++) {
        hst_workload cell = base;
        cell.set_size = sets.count > 0 ? (size_t)sets.values[i % per_m] : 0;
        cell.m = (size_t)ms.values[i / per_m % ms.count];
        cell.n = ns.values[i / per_m / ms.count % ns.count];
        cell.source = whole > 0 ? HST_SOURCE_CORPUS
                      : sources.count > 0
                          ? (hst_source)sources.at[i / per_m / ms.count / ns.count].choice
                          : HST_SOURCE_RANDOM;
        cell.label = whole == 0 && cell.source != HST_SOURCE_RANDOM ? hst_source_names[cell.source]
                                                                    : cell.label;
        if (whole > 0 && cell.n > whole) {
            return CLI_FAIL(args, &cli_opt_n, error, "the text has only %" PRIu64 " symbols",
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

bool cli_open_workloads(const cli_planning *planning, bool in_memory, cli_workloads *workloads,
                        hst_error *error) {
    const cli_args *const args = planning->args;
    const hst_list rs = cli_list(args, &size);
    const hst_list ms = cli_list(args, &cli_opt_m);
    hst_workload base = {.seed = cli_count(args, &cli_opt_seed),
                         .sampler = (hst_sampler)cli_choice(args, &cli_opt_sample)};
    base.sampler = cli_given(args, &cli_opt_text) && !cli_given(args, &cli_opt_sample)
                       ? HST_SAMPLE_TEXT
                       : base.sampler;
    if (!check_conflicts(args, error) ||
        (cli_given(args, &cli_opt_pattern) &&
         !cli_read_pattern(args, cli_text(args, &cli_opt_pattern), planning->arena, &base.pattern,
                           error))) {
        return false;
    }
    if (cli_given(args, &cli_opt_pattern) &&
        (base.pattern.size == 0 ||
         (cli_given(args, &cli_opt_m) && (ms.count > 1 || ms.values[0] != base.pattern.size)))) {
        return CLI_FAIL(args, &cli_opt_pattern, error,
                        "it has %zu symbols, and m must be that and at least 1", base.pattern.size);
    }
    const double cells = (double)rs.count * (double)ms.count *
                         (double)cli_list(args, &cli_opt_n).count *
                         (double)at_least_one(cli_values(args, &cli_opt_source).count) *
                         (double)at_least_one(cli_list(args, &cli_opt_set_size).count);
    if (cells > CLI_CELL_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "%.0f cells are past the limit of %d; shorten the lists",
                        cells, CLI_CELL_LIMIT);
    }
    *workloads = (cli_workloads){hst_arena_alloc(planning->arena, (size_t)cells, sizeof base), 0};
    bool ok = workloads->at != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < rs.count; i++) {
        ok = (cli_given(args, &fit) || cli_given(args, &cli_opt_text)
                  ? open_file(planning, &base, error)
                  : open_alphabet(planning, (unsigned)rs.values[i], &base, error)) &&
             add_cells(planning, base, in_memory, workloads, error);
    }
    return ok;
}

void cli_name_workload(const hst_workload *workload, hst_buffer *name) {
    hst_buffer_printf(name, "%s r=%u m=%zu n=%" PRIu64, workload->label, workload->random->model->r,
                      workload->m, workload->n);
    if (workload->set_size > 0) {
        hst_buffer_printf(name, " set=%zu", workload->set_size);
    }
}

bool cli_record_workload(const hst_workload *workload, json_t *record) {
    const hst_text_model *const model = workload->random->model;
    const bool worst_case = !hst_text_varies(workload) && workload->corpus == NULL;
    const bool sampled = hst_pattern_varies(workload) || hst_sampler_plants(workload->sampler);
    return hst_record_set_text(record, "text", workload->label) &&
           hst_record_set_text(record, "text_kind",
                               worst_case                 ? "worst-case"
                               : workload->corpus != NULL ? "corpus"
                                                          : "random") &&
           hst_record_set_count(record, "r", model->r) &&
           hst_record_set_count(record, "m", workload->m) &&
           hst_record_set_count(record, "n", workload->n) &&
           hst_record_set_bytes(record, "pattern", workload->pattern) &&
           hst_record_set_text(record, "sampler",
                               sampled && !worst_case ? hst_sampler_names[workload->sampler]
                                                      : "fixed") &&
           (workload->set_size == 0 ||
            hst_record_set_count(record, "set_size", workload->set_size)) &&
           (worst_case || (hst_record_set_real(record, "entropy", model->entropy) &&
                           hst_record_set_real(record, "effective_r", model->effective_r)));
}
