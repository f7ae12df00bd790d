/* Searching a stream of any size, a slice at a time, and printing the matches. */
#ifndef HST_CLI_COMMANDS_SEARCH_STREAM_H
#define HST_CLI_COMMANDS_SEARCH_STREAM_H

#include "base/buffer.h"
#include "cli/commands/search/pattern_list.h"
#include "generators/corpus/reader.h"

typedef struct cli_query {
    const hst_matcher *matcher;
    cli_pattern_list patterns;
    hst_text_format format;
    bool is_set, prints, stops, traces, in_characters;
    uint64_t origin; /* the first offset: 0 or 1 */
} cli_query;

typedef struct cli_stream cli_stream;

cli_stream *cli_stream_new(const cli_query *query, hst_arena *arena, hst_error *error);

/* Searches a file, a folder or "-". With `several`, each match names its file. */
bool cli_stream_search(cli_stream *self, const char *path, bool several, uint64_t *matches,
                       hst_error *error);

#endif
