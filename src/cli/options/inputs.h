/* The options that describe texts and patterns, and the cells that they make. */
#ifndef HST_CLI_OPTIONS_INPUTS_H
#define HST_CLI_OPTIONS_INPUTS_H

#include "cli/experiment/experiment.h"
#include "generators/workload.h"

extern const cli_option cli_opt_m, cli_opt_n, cli_opt_pattern, cli_opt_hex, cli_opt_text,
    cli_opt_text_format, cli_opt_sample, cli_opt_source, cli_opt_set_size;

/* Random text and a random or fixed pattern: what theory can speak of. */
extern const cli_use cli_model_options[];

/* Beyond those: worst cases, real texts, other samplers and sets. */
extern const cli_use cli_text_options[];

typedef struct cli_workloads {
    hst_workload *at;
    size_t count;
} cli_workloads;

/* Every combination of the options. With `in_memory`, n is held to the limit for a whole text. */
bool cli_open_workloads(const cli_planning *planning, bool in_memory, cli_workloads *workloads,
                        hst_error *error);

bool cli_read_hex(const char *text, hst_arena *arena, hst_bytes *result, hst_error *error);

/* A pattern as typed, or from hexadecimal digits under --hex. */
bool cli_read_pattern(const cli_args *args, const char *text, hst_arena *arena, hst_bytes *pattern,
                      hst_error *error);

void cli_name_workload(const hst_workload *workload, hst_buffer *name);

/* Sets text, r, m, n, pattern and the members of CLI_INPUT_COLUMNS. */
bool cli_record_workload(const hst_workload *workload, json_t *record);

#define CLI_INPUT_COLUMNS "text_kind,sampler,set_size,entropy,effective_r"

#endif
