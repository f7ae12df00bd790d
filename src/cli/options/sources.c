#include "cli/options/sources.h"

#include "base/utf8.h"
#include "generators/alphabet.h"
#include "os/digest.h"

#include <string.h>

struct cli_loaded {
    const char *path;
    hst_text_format format;
    const hst_corpus *corpus;
    const char *sha256;
    struct cli_loaded *next;
};

/* The sections of a study share one copy of a text. */
static const struct cli_loaded *load_once(const cli_planning *planning, const char *path,
                                          hst_error *error) {
    const hst_text_format format =
        (hst_text_format)cli_choice(planning->args, &cli_opt_text_format);
    struct cli_loaded **place = &planning->inputs->texts;
    while (*place != NULL && (strcmp((*place)->path, path) != 0 || (*place)->format != format)) {
        place = &(*place)->next;
    }
    const hst_corpus *const corpus =
        *place == NULL ? cli_load_text(path, format, HST_TEXT_LIMIT, planning->arena, error) : NULL;
    if (corpus != NULL) {
        const char *const sha256 =
            hst_arena_printf(planning->arena, "%s", hst_sha256(corpus->symbols).hex);
        *place = sha256 != NULL ? hst_arena_alloc(planning->arena, 1, sizeof **place) : NULL;
        if (*place == NULL) {
            hst_error_memory(error);
            return NULL;
        }
        **place = (struct cli_loaded){path, format, corpus, sha256, NULL};
    }
    return *place;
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
    const cli_option *const option = cli_given(args, &cli_opt_fit) ? &cli_opt_fit : &cli_opt_text;
    const cli_item file = cli_values(args, option).at[0];
    const unsigned k = (unsigned)cli_count(args, &cli_opt_order);
    const struct cli_loaded *const loaded = load_once(planning, file.path, error);
    const hst_corpus *const corpus = loaded != NULL ? loaded->corpus : NULL;
    if (corpus == NULL ||
        !take_model(base, hst_text_model_fit(corpus->records.at, corpus->records.count, k, error),
                    planning->arena, error)) {
        return CLI_FAIL_AT(args, option, error);
    }
    base->label = option == &cli_opt_fit ? labels[k] : file.text;
    base->corpus = option == &cli_opt_fit ? NULL : corpus;
    uint8_t *const folded =
        (uint8_t *)hst_arena_copy(planning->arena, base->pattern.data, base->pattern.size);
    if (corpus->folded && folded != NULL) {
        hst_fold_case(folded, base->pattern.size);
        base->pattern.data = folded;
    }
    json_t *const entry = cli_add_source(planning, "corpus", file.text, loaded->sha256);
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
    const cli_items chances = cli_values(args, &cli_opt_probs);
    const bool follows_probs =
        !cli_given(args, &cli_opt_r) && chances.count > 0 && chances.count <= 256;
    const hst_alphabet usual =
        cli_given(args, &cli_opt_alphabet)
            ? hst_alphabet_named(cli_choice(args, &cli_opt_alphabet))
            : hst_alphabet_of_size(follows_probs ? (unsigned)chances.count : r);
    const hst_bytes letters = cli_given(args, &cli_opt_symbols)
                                  ? hst_bytes_of(cli_text(args, &cli_opt_symbols))
                                  : (hst_bytes){usual.symbols, usual.r};
    double weights[256];
    if (hst_utf8_valid_prefix(letters.data, letters.size) == letters.size &&
        hst_utf8_count(letters.data, letters.size) < letters.size &&
        cli_given(args, &cli_opt_symbols)) {
        cli_note("note: a symbol is one byte, so '%s' is an alphabet of %zu",
                 cli_text(args, &cli_opt_symbols), letters.size);
    }
    if (cli_given(args, &cli_opt_r) && letters.size != r) {
        return CLI_FAIL(args, &cli_opt_r, error, "the alphabet has %zu symbols, not %u",
                        letters.size, r);
    }
    if (chances.count > 0 && (chances.count != letters.size || chances.count > 256)) {
        return CLI_FAIL(args, &cli_opt_probs, error, "%zu probabilities for %zu symbols",
                        chances.count, letters.size);
    }
    for (size_t i = 0; i < chances.count; i++) {
        if (!hst_parse_real(chances.at[i].text, &weights[i], error)) {
            return CLI_FAIL_AT(args, &cli_opt_probs, error);
        }
    }
    if (!take_model(base, hst_text_model_new(letters, chances.count > 0 ? weights : NULL, error),
                    planning->arena, error)) {
        return CLI_FAIL_AT(args, chances.count > 0 ? &cli_opt_probs : &cli_opt_symbols, error);
    }
    base->label = base->random->model->uniform ? "uniform" : "weighted";
    return true;
}

bool cli_open_source(const cli_planning *planning, unsigned r, hst_workload *base,
                     hst_error *error) {
    return cli_given(planning->args, &cli_opt_fit) || cli_given(planning->args, &cli_opt_text)
               ? open_file(planning, base, error)
               : open_alphabet(planning, r, base, error);
}
