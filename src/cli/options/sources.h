/* From the options to a source of text: an alphabet with its probabilities, a fitted chain, or a
 * corpus. */
#ifndef HST_CLI_OPTIONS_SOURCES_H
#define HST_CLI_OPTIONS_SOURCES_H

#include "cli/options/inputs.h"

/* Sets the label, the random source and any corpus of `base`, for one value of -r. */
bool cli_open_source(const cli_planning *planning, unsigned r, hst_workload *base,
                     hst_error *error);

#endif
