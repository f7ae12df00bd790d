/* `haystat search`: the offsets of a pattern, or of many, in a stream of any size. */
#include "bench/search/apart.h"
#include "bench/search/options.h"
#include "cli/commands.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct line_style {
    bool names_files;
    bool has_index;
    uint64_t origin; /* the first offset: 0 or 1 */
} line_style;

static void print_field(hst_bytes text, char end) {
    fwrite_unlocked(text.data, 1, text.size, stdout);
    putchar_unlocked(end);
}

static bool print_match(void *context, const hst_scan_match *match, hst_error *error) {
    const line_style *const style = context;
    char digits[HST_U128_DIGITS];
    if (style->names_files || match->is_inside) {
        print_field(match->file, ':');
    }
    if (match->record.data != NULL) {
        print_field(match->record, '\t');
    }
    fputs_unlocked(hst_u128_format(match->offset + style->origin, digits), stdout);
    if (style->has_index) {
        putchar_unlocked('\t');
        fputs_unlocked(hst_u128_format(match->index, digits), stdout);
    }
    putchar_unlocked('\n');
    return !ferror_unlocked(stdout) || HST_FAIL_ERRNO(error, "cannot write to standard output");
}

static void print_drawing(const char *lines) {
    fputs(lines, stdout);
}

static bool flush(hst_error *error) {
    return fflush(stdout) == 0 || HST_FAIL_ERRNO(error, "cannot write to standard output");
}

typedef struct request {
    const hst_args *args;
    hst_arena *arena;
    hst_scan_settings settings;
    hst_arg_items paths;
} request;

static bool search(void *context, bool *found, hst_error *error) {
    const request *const self = context;
    const hst_args *const args = self->args;
    const hst_arg_items paths = self->paths;
    const bool quiet = hst_arg_flag(args, &hst_opt_quiet);
    const bool counts = hst_arg_flag(args, &hst_opt_count_only) && !quiet;
    line_style style = {.names_files = paths.count > 1,
                        .has_index = self->settings.is_set,
                        .origin = hst_arg_flag(args, &hst_opt_one_based)};
    const hst_scan_output output = {.match = quiet || counts ? NULL : print_match,
                                    .drawing = print_drawing,
                                    .pause = flush,
                                    .context = &style,
                                    .listener = &cli_console};
    hst_scanner *const scanner = hst_scanner_new(&self->settings, &output, self->arena, error);
    bool ok = scanner != NULL;
    for (size_t i = 0; ok && i < paths.count; i++) {
        uint64_t matches = 0;
        ok = hst_scan(scanner, paths.at[i].text, &matches, error);
        if (ok && counts && style.names_files) {
            print_field(hst_bytes_of(paths.at[i].text), ':');
        }
        if (ok && counts) {
            printf("%" PRIu64 "\n", matches);
        }
        *found = *found || matches > 0;
    }
    return ok;
}

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    request self = {.args = args, .arena = arena};
    bool found = false;
    const bool ok = hst_search_settings_of(args, arena, &self.settings, &self.paths, error) &&
                    hst_search_apart(self.settings.matcher, search, &self, &found, error);
    return cli_outcome(ok, !found);
}

const cli_command cli_search = {
    .name = "search",
    .operands = "PATTERN [FILE...]",
    .summary = "print the offsets of a pattern",
    .description = "Prints one offset a line; matches may overlap. Without a FILE it reads "
                   "standard input. In FASTA and FASTQ the record's "
                   "name and a tab come first. The matcher is auto unless -a names another.",
    .examples = "printf abracadabra | haystat search abra\nhaystat search --count GAATTC "
                "genome.fa.gz\nhaystat search -f words.txt book.txt\n",
    .options = {hst_search_options},
    .run = run,
};
