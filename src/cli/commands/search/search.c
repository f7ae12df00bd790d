/* `haystat search`: the offsets of a pattern, or of many, in a stream of any size. */
#include "base/utf8.h"
#include "bench/experiments/options/inputs.h"
#include "bench/experiments/options/lineup.h"
#include "cli/commands.h"
#include "cli/commands/search/stream.h"

#include <inttypes.h>
#include <stdio.h>

static const hst_option matcher = {.name = "matchers",
                                   .letters = "a",
                                   .kind = HST_OPTION_WORDS,
                                   .value_name = "NAME",
                                   .help = "one matcher, as `haystat list` names it"};
static const hst_option first = {
    .name = "first", .kind = HST_OPTION_FLAG, .help = "stop at each file's first match"};
static const hst_option count = {.name = "count",
                                 .letters = "c",
                                 .kind = HST_OPTION_FLAG,
                                 .help = "print only the number of matches"};
static const hst_option quiet = {.name = "quiet",
                                 .letters = "q",
                                 .kind = HST_OPTION_FLAG,
                                 .help = "print nothing; the exit status tells"};
static const hst_option one_based = {
    .name = "one-based", .kind = HST_OPTION_FLAG, .help = "count offsets from 1"};
static const hst_option list = {.name = "file",
                                .letters = "f",
                                .kind = HST_OPTION_PATH,
                                .value_name = "FILE",
                                .help = "search for each line of FILE, and print its index too"};

static const hst_option trace = {
    .name = "trace",
    .kind = HST_OPTION_FLAG,
    .help = "draw a short search window by window; the matcher is then naive by default"};
static const hst_option offsets = {.name = "offsets",
                                   .kind = HST_OPTION_CHOICE,
                                   .value_name = "UNIT",
                                   .help = "count in bytes, or in UTF-8 characters",
                                   .choices = (const char *const[]){"bytes", "chars", NULL}};

static bool open_matcher(const hst_args *args, cli_query *query, hst_arena *arena,
                         hst_error *error) {
    const hst_arg_items names = hst_arg_values(args, &matcher);
    if (query->is_set && query->traces) {
        return HST_FAIL_OPTION(args, &trace, error, "draws the search for one pattern");
    }
    if (names.count > 1) {
        return HST_FAIL_OPTION(args, &matcher, error, "search takes one matcher");
    }
    const char *const usual = query->is_set ? "aho-corasick" : query->traces ? "naive" : "auto";
    query->matcher = hst_open_matcher(names.count > 0 ? names.at[0].text : usual, arena, error);
    return query->matcher != NULL;
}

/* Without -f, the pattern is taken off the operands. */
static bool read_patterns(const hst_args *args, hst_arg_items *operands, cli_pattern_list *patterns,
                          hst_arena *arena, hst_error *error) {
    if (hst_arg_has(args, &list)) {
        return cli_read_pattern_list(hst_arg_text(args, &list), hst_arg_flag(args, &hst_opt_hex),
                                     arena, patterns, error);
    }
    if (operands->count == 0) {
        return HST_FAIL(error, HST_INVALID, "name the pattern: haystat search PATTERN [FILE...]");
    }
    *patterns = (cli_pattern_list){hst_arena_alloc(arena, 1, sizeof(hst_bytes)), 1};
    operands->count--;
    return (patterns->at != NULL || HST_FAIL_MEMORY(error)) &&
           hst_read_pattern(args, operands->at++->text, arena, patterns->at, error);
}

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    cli_query query = {.format = (hst_text_format)hst_arg_choice(args, &hst_opt_text_format),
                       .is_set = hst_arg_has(args, &list),
                       .prints = !hst_arg_flag(args, &count) && !hst_arg_flag(args, &quiet),
                       .stops = hst_arg_flag(args, &first) || hst_arg_flag(args, &quiet),
                       .traces = hst_arg_flag(args, &trace),
                       .in_characters = hst_arg_choice(args, &offsets) == 1,
                       .origin = hst_arg_flag(args, &one_based)};
    hst_arg_items files = hst_args_operands(args);
    bool ok = open_matcher(args, &query, arena, error) &&
              read_patterns(args, &files, &query.patterns, arena, error);
    for (size_t i = 0; ok && query.in_characters && i < query.patterns.count; i++) {
        const hst_bytes pattern = query.patterns.at[i];
        ok = (pattern.size > 0 &&
              hst_utf8_valid_prefix(pattern.data, pattern.size) == pattern.size) ||
             HST_FAIL_OPTION(args, &offsets, error,
                             "a pattern must be one or more whole UTF-8 characters");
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
        if (hst_arg_flag(args, &count) && !hst_arg_flag(args, &quiet)) {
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
    .options = {(const hst_option_use[]){{&matcher, NULL},
                                         {&list, NULL},
                                         {&first, NULL},
                                         {&count, NULL},
                                         {&quiet, NULL},
                                         {&one_based, NULL},
                                         {&offsets, "bytes"},
                                         {&trace, NULL},
                                         {&hst_opt_hex, NULL},
                                         {&hst_opt_text_format, "auto"},
                                         {0}}},
    .run = run,
};
