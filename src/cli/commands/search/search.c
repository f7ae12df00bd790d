/* `haystat search`: the offsets of a pattern, or of many, in a stream of any size. */
#include "base/utf8.h"
#include "cli/commands/search/stream.h"
#include "cli/options/inputs.h"
#include "cli/options/lineup.h"

#include <inttypes.h>
#include <stdio.h>

static const cli_option matcher = {.name = "matchers",
                                   .letters = "a",
                                   .kind = CLI_WORDS,
                                   .value_name = "NAME",
                                   .help = "one matcher, as `haystat list` names it"};
static const cli_option first = {
    .name = "first", .kind = CLI_FLAG, .help = "stop at each file's first match"};
static const cli_option count = {
    .name = "count", .letters = "c", .kind = CLI_FLAG, .help = "print only the number of matches"};
static const cli_option quiet = {.name = "quiet",
                                 .letters = "q",
                                 .kind = CLI_FLAG,
                                 .help = "print nothing; the exit status tells"};
static const cli_option one_based = {
    .name = "one-based", .kind = CLI_FLAG, .help = "count offsets from 1"};
static const cli_option list = {.name = "file",
                                .letters = "f",
                                .kind = CLI_PATH,
                                .value_name = "FILE",
                                .help = "search for each line of FILE, and print its index too"};

static const cli_option trace = {
    .name = "trace",
    .kind = CLI_FLAG,
    .help = "draw a short search window by window; the matcher is then naive by default"};
static const cli_option offsets = {.name = "offsets",
                                   .kind = CLI_CHOICE,
                                   .value_name = "UNIT",
                                   .help = "count in bytes, or in UTF-8 characters",
                                   .choices = (const char *const[]){"bytes", "chars", NULL}};

static bool open_matcher(const cli_args *args, cli_query *query, hst_arena *arena,
                         hst_error *error) {
    const cli_items names = cli_values(args, &matcher);
    if (query->is_set && query->traces) {
        return CLI_FAIL(args, &trace, error, "draws the search for one pattern");
    }
    if (names.count > 1) {
        return CLI_FAIL(args, &matcher, error, "search takes one matcher");
    }
    const char *const usual = query->is_set ? "aho-corasick" : query->traces ? "naive" : "auto";
    query->matcher = cli_open_matcher(names.count > 0 ? names.at[0].text : usual, arena, error);
    return query->matcher != NULL;
}

/* Without -f, the pattern is taken off the operands. */
static bool read_patterns(const cli_args *args, cli_items *operands, cli_pattern_list *patterns,
                          hst_arena *arena, hst_error *error) {
    if (cli_has(args, &list)) {
        return cli_read_pattern_list(cli_text(args, &list), cli_flag(args, &cli_opt_hex), arena,
                                     patterns, error);
    }
    if (operands->count == 0) {
        return HST_FAIL(error, HST_INVALID, "name the pattern: haystat search PATTERN [FILE...]");
    }
    *patterns = (cli_pattern_list){hst_arena_alloc(arena, 1, sizeof(hst_bytes)), 1};
    operands->count--;
    return (patterns->at != NULL || HST_FAIL_MEMORY(error)) &&
           cli_read_pattern(args, operands->at++->text, arena, patterns->at, error);
}

static cli_exit run(const cli_args *args, hst_arena *arena, hst_error *error) {
    cli_query query = {.format = (hst_text_format)cli_choice(args, &cli_opt_text_format),
                       .is_set = cli_has(args, &list),
                       .prints = !cli_flag(args, &count) && !cli_flag(args, &quiet),
                       .stops = cli_flag(args, &first) || cli_flag(args, &quiet),
                       .traces = cli_flag(args, &trace),
                       .in_characters = cli_choice(args, &offsets) == 1,
                       .origin = cli_flag(args, &one_based)};
    cli_items files = cli_operands(args);
    bool ok = open_matcher(args, &query, arena, error) &&
              read_patterns(args, &files, &query.patterns, arena, error);
    for (size_t i = 0; ok && query.in_characters && i < query.patterns.count; i++) {
        const hst_bytes pattern = query.patterns.at[i];
        ok =
            (pattern.size > 0 &&
             hst_utf8_valid_prefix(pattern.data, pattern.size) == pattern.size) ||
            CLI_FAIL(args, &offsets, error, "a pattern must be one or more whole UTF-8 characters");
    }
    cli_stream *const stream = ok ? cli_stream_new(&query, arena, error) : NULL;
    const bool several = files.count > 1;
    bool found = false;
    for (size_t i = 0; i == 0 || i < files.count; i++) {
        const char *const path = files.count > 0 ? files.at[i].text : "-";
        uint64_t matches = 0;
        if (stream == NULL || !cli_stream_search(stream, path, several, &matches, error)) {
            return CLI_ERROR;
        }
        if (cli_flag(args, &count) && !cli_flag(args, &quiet)) {
            printf("%s%s%" PRIu64 "\n", several ? path : "", several ? ":" : "", matches);
        }
        found = found || matches > 0;
    }
    return found ? CLI_SUCCESS : CLI_NEGATIVE;
}

const cli_command cli_search = {
    .name = "search",
    .operands = "PATTERN [FILE...]",
    .summary = "print the offsets of a pattern",
    .description = "Prints one offset a line; matches may overlap. Without a FILE it reads "
                   "standard input. In FASTA and FASTQ the record's "
                   "name and a tab come first. The matcher is auto, or aho-corasick with -f.",
    .examples = "printf abracadabra | haystat search abra\nhaystat search --count GAATTC "
                "genome.fa.gz\nhaystat search -f words.txt book.txt\n",
    .options = {(const cli_use[]){{&matcher, NULL},
                                  {&list, NULL},
                                  {&first, NULL},
                                  {&count, NULL},
                                  {&quiet, NULL},
                                  {&one_based, NULL},
                                  {&offsets, "bytes"},
                                  {&trace, NULL},
                                  {&cli_opt_hex, NULL},
                                  {&cli_opt_text_format, "auto"},
                                  {0}}},
    .run = run,
};
