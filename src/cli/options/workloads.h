/* The cells that the options for texts and patterns make. */
#ifndef HST_CLI_OPTIONS_WORKLOADS_H
#define HST_CLI_OPTIONS_WORKLOADS_H

#include "cli/options/inputs.h"

typedef struct cli_workloads {
    hst_workload *at;
    size_t count;
} cli_workloads;

/* Every combination of the options. With `in_memory`, n is held to the limit for a whole text. */
bool cli_open_workloads(const cli_planning *planning, bool in_memory, cli_workloads *workloads,
                        hst_error *error);

void cli_name_workload(const hst_workload *workload, hst_buffer *name);

/* Sets text, r, m, n, pattern and the members of CLI_INPUT_COLUMNS. */
bool cli_record_workload(const hst_workload *workload, json_t *record);

#define CLI_INPUT_COLUMNS "text_kind,sampler,set_size,entropy,effective_r"

#endif
