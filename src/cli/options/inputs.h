/* The options that describe texts and patterns. */
#ifndef HST_CLI_OPTIONS_INPUTS_H
#define HST_CLI_OPTIONS_INPUTS_H

#include "cli/experiment/experiment.h"
#include "generators/workload.h"

extern const cli_option cli_opt_r, cli_opt_alphabet, cli_opt_symbols, cli_opt_probs, cli_opt_fit,
    cli_opt_order, cli_opt_m, cli_opt_n, cli_opt_pattern, cli_opt_hex, cli_opt_text,
    cli_opt_text_format, cli_opt_sample, cli_opt_source, cli_opt_set_size;

/* Random text and a random or fixed pattern: what theory can speak of. */
extern const cli_use cli_model_options[];

/* Beyond those: worst cases, real texts, other samplers and sets. */
extern const cli_use cli_text_options[];

bool cli_read_hex(const char *text, hst_arena *arena, hst_bytes *result, hst_error *error);

/* A pattern as typed, or from hexadecimal digits under --hex. */
bool cli_read_pattern(const cli_args *args, const char *text, hst_arena *arena, hst_bytes *pattern,
                      hst_error *error);

/* hst_corpus_load, with its notes shown. */
const hst_corpus *cli_load_text(const char *path, hst_text_format format, uint64_t limit,
                                hst_arena *arena, hst_error *error);

#endif
