/* The command line's syntax. */
#ifndef HST_CLI_FLAGS_H
#define HST_CLI_FLAGS_H

#include "bench/experiments/options/args.h"

/* Reads flags and operands from the NULL-terminated words after the command's name. *help says
 * whether -h or --help was among the flags. */
bool cli_parse_flags(hst_args *args, const char *const *words, bool *help, hst_error *error);

#endif
