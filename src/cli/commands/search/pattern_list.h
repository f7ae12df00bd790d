/* The file of `search -f`. */
#ifndef HST_CLI_COMMANDS_SEARCH_PATTERN_LIST_H
#define HST_CLI_COMMANDS_SEARCH_PATTERN_LIST_H

#include "base/arena.h"

typedef struct cli_pattern_list {
    hst_bytes *at;
    size_t count;
} cli_pattern_list;

/* A pattern for each line that is not empty; or for each record, where the name says FASTA or
 * FASTQ. The file may be UTF-16, or gzip if its name ends in .gz. */
bool cli_read_pattern_list(const char *path, bool hex, hst_arena *arena, cli_pattern_list *list,
                           hst_error *error);

#endif
