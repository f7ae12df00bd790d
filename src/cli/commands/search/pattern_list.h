/* The file of `search -f`. */
#ifndef HST_CLI_COMMANDS_SEARCH_PATTERN_LIST_H
#define HST_CLI_COMMANDS_SEARCH_PATTERN_LIST_H

#include "base/arena.h"

typedef struct cli_pattern_list {
    hst_bytes *at;
    size_t count;
} cli_pattern_list;

/* A pattern for each line that is not empty, or for each record of FASTA or FASTQ. The file is read
 * as a text is, so it may be gzip or UTF-16. */
bool cli_read_pattern_list(const char *path, bool hex, hst_arena *arena, cli_pattern_list *list,
                           hst_error *error);

#endif
