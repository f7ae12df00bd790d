/* `haystat search`: the offsets of a pattern, or of many, in a stream of any size. */
#include "base/utf8.h"
#include "cli/commands/search/trace.h"
#include "cli/options/inputs.h"
#include "cli/options/lineup.h"
#include "os/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LIST_LIMIT = 1 << 30, SLICE = 1 << 17, SET_SLICE = 1 << 12, LONGEST_CUT = 3 };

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

typedef struct hit {
    size_t offset, index;
} hit;

typedef struct search {
    const cli_args *args;
    hst_arena *arena;
    const hst_matcher *matcher;
    hst_bytes *patterns;
    size_t pattern_count, longest;
    bool is_set, prints, stops, names_files;
    uint64_t origin;
    hst_searcher *searchers[2]; /* as typed, and in capitals for sequences */
    /* The record in hand. `window` holds its text from `start` on. */
    const hst_searcher *searcher;
    hst_buffer prefix, window, hits;
    uint64_t start;
    size_t settled; /* matches that start before this in the window are complete */
    uint64_t matches;
    bool done;
    /* With --offsets chars: */
    bool in_characters;
    const char *file;
    uint64_t checked; /* the record is valid UTF-8 up to this byte */
    uint64_t counted; /* and has `characters` before this one */
    uint64_t characters;
} search;

static uint64_t characters_before(search *self, size_t offset) {
    const size_t from = (size_t)(self->counted - self->start);
    self->characters += hst_utf8_count(hst_buffer_bytes(&self->window).data + from, offset - from);
    self->counted = self->start + offset;
    return self->characters;
}

/* A character may be cut short by the window's end, unless the text ends there too. */
static bool check_utf8(search *self, bool at_end, hst_error *error) {
    const hst_bytes text = hst_buffer_bytes(&self->window);
    const size_t from = (size_t)(self->checked - self->start);
    self->checked += hst_utf8_valid_prefix(text.data + from, text.size - from);
    return self->start + text.size - self->checked <= (at_end ? 0 : LONGEST_CUT) ||
           HST_FAIL(error, HST_INVALID,
                    "%s: byte %" PRIu64 " is not valid UTF-8; use --offsets bytes", self->file,
                    self->checked);
}

static bool report(search *self, size_t offset, size_t index) {
    self->matches++;
    if (self->prints) {
        char digits[HST_U128_DIGITS];
        fwrite_unlocked(hst_buffer_string(&self->prefix), 1, self->prefix.size, stdout);
        fputs_unlocked(hst_u128_format((self->in_characters ? characters_before(self, offset)
                                                            : self->start + offset) +
                                           self->origin,
                                       digits),
                       stdout);
        if (self->is_set) {
            printf("\t%zu", index);
        }
        putchar_unlocked('\n');
    }
    self->done = self->stops;
    return !self->done;
}

static bool take_match(void *context, size_t offset, size_t index) {
    search *const self = context;
    if (offset >= self->settled) {
        return true; /* it will be found again, with more text */
    }
    if (!self->is_set) {
        return report(self, offset, index);
    }
    hst_buffer_add(&self->hits, &(hit){offset, index}, sizeof(hit));
    return true;
}

static int by_place(const void *a, const void *b) {
    const hit *const left = a;
    const hit *const right = b;
    return left->offset != right->offset
               ? (left->offset < right->offset ? -1 : 1)
               : (left->index > right->index) - (left->index < right->index);
}

/* Reports the matches that more text cannot add to, and drops the text before them. Returns false,
 * with HST_OK, once the search has seen enough. */
static bool scan(search *self, bool at_end, hst_error *error) {
    const hst_bytes text = hst_buffer_bytes(&self->window);
    const size_t kept =
        at_end ? 0 : self->longest - (self->longest > 0) + (self->in_characters ? LONGEST_CUT : 0);
    if (self->searcher != NULL && cli_flag(self->args, &trace)) {
        const bool ok = (text.size <= CLI_LONGEST_TRACE ||
                         HST_FAIL(error, HST_LIMIT, "--trace draws a text of up to %d bytes",
                                  CLI_LONGEST_TRACE)) &&
                        (!at_end || cli_trace(self->matcher, self->searcher, self->longest, text,
                                              self->stops, &self->matches, error));
        hst_buffer_truncate(&self->window, at_end ? 0 : text.size);
        return ok;
    }
    if (self->in_characters && self->searcher != NULL && !check_utf8(self, at_end, error)) {
        return false;
    }
    if (self->searcher == NULL || (!at_end && text.size <= 2 * kept)) {
        return hst_buffer_ok(&self->window, error);
    }
    self->settled = at_end ? SIZE_MAX : text.size - kept;
    if (!self->prints && !self->stops && !self->is_set && !self->in_characters &&
        self->longest > 0) {
        self->matches += hst_count(self->searcher, text.data, text.size);
    } else {
        hst_find_all(self->searcher, text.data, text.size, take_match, self);
    }
    hit *const hits = (hit *)(void *)self->hits.data;
    if (hits != NULL) {
        qsort(hits, self->hits.size / sizeof *hits, sizeof *hits, by_place);
    }
    for (size_t i = 0; hits != NULL && i < self->hits.size / sizeof *hits && !self->done; i++) {
        report(self, hits[i].offset, hits[i].index);
    }
    hst_buffer_truncate(&self->hits, 0);
    if (self->in_characters) {
        characters_before(self, text.size - kept);
    }
    self->start += text.size - kept;
    if (kept > 0) {
        memmove(self->window.data, text.data + text.size - kept, kept);
    }
    hst_buffer_truncate(&self->window, kept);
    error->status = HST_OK;
    return hst_buffer_ok(&self->hits, error) && hst_buffer_ok(&self->window, error) &&
           (!ferror(stdout) || HST_FAIL_ERRNO(error, "cannot write to standard output")) &&
           !self->done;
}

static bool take_symbols(void *context, hst_bytes symbols, hst_error *error) {
    search *const self = context;
    const size_t slice = self->is_set ? SET_SLICE : SLICE;
    bool ok = true;
    for (size_t at = 0; ok && at < symbols.size; at += slice) {
        hst_buffer_add(&self->window, symbols.data + at,
                       symbols.size - at < slice ? symbols.size - at : slice);
        ok = scan(self, false, error);
    }
    return ok;
}

static hst_searcher *prepare(const search *self, bool fold, hst_error *error) {
    hst_bytes *const patterns = hst_arena_alloc(self->arena, self->pattern_count, sizeof *patterns);
    for (size_t i = 0; i < self->pattern_count; i++) {
        uint8_t *const copy =
            (uint8_t *)hst_arena_copy(self->arena, self->patterns[i].data, self->patterns[i].size);
        if (patterns == NULL || copy == NULL) {
            hst_error_memory(error);
            return NULL;
        }
        hst_fold_case(copy, fold ? self->patterns[i].size : 0);
        patterns[i] = (hst_bytes){copy, self->patterns[i].size};
    }
    return hst_prepare_probed(self->matcher, patterns, self->pattern_count, self->is_set, NULL,
                              error);
}

static bool start_record(void *context, const hst_record_start *record, hst_error *error) {
    search *const self = context;
    const bool fold = record->name != NULL;
    if (!scan(self, true, error)) {
        return false;
    }
    self->searchers[fold] =
        self->searchers[fold] != NULL ? self->searchers[fold] : prepare(self, fold, error);
    self->searcher = self->searchers[fold];
    self->start = self->checked = self->counted = self->characters = 0;
    self->file = record->file;
    hst_buffer_truncate(&self->prefix, 0);
    if (self->names_files) {
        hst_buffer_printf(&self->prefix, "%s:", record->file);
    }
    if (fold) {
        hst_buffer_printf(&self->prefix, "%s\t", record->name);
    }
    return self->searcher != NULL;
}

static bool search_path(search *self, const char *path, bool several, hst_error *error) {
    hst_buffer notes = {0};
    const hst_reader reader = {(hst_text_format)cli_choice(self->args, &cli_opt_text_format),
                               start_record, take_symbols, self, &notes};
    self->names_files = several || hst_is_folder(path);
    self->searcher = NULL;
    self->matches = 0;
    self->done = false;
    hst_buffer_truncate(&self->window, 0);
    const bool ok =
        (hst_read_path(&reader, path, error) && scan(self, true, error)) || error->status == HST_OK;
    cli_note("%s", hst_buffer_string(&notes));
    hst_buffer_free(&notes);
    if (ok && cli_flag(self->args, &count) && !cli_flag(self->args, &quiet)) {
        printf("%s%s%" PRIu64 "\n", several ? path : "", several ? ":" : "", self->matches);
    }
    return ok;
}

/* Blank lines are skipped, and get no index. */
static bool read_list(search *self, const char *path, hst_error *error) {
    hst_buffer text = {0};
    bool ok = hst_file_read_text(path, LIST_LIMIT, &text, error);
    char *line = hst_arena_copy(self->arena, text.data, text.size);
    self->patterns = hst_arena_alloc(self->arena, text.size / 2 + 1, sizeof(hst_bytes));
    ok = ok && ((line != NULL && self->patterns != NULL) || HST_FAIL_MEMORY(error));
    size_t padded = 0;
    for (size_t left = text.size; ok && left > 0;) {
        const char *const end = memchr(line, '\n', left);
        const size_t size = end != NULL ? (size_t)(end - line) : left;
        hst_bytes pattern = {(const uint8_t *)line, size};
        line[size] = '\0';
        ok = !cli_flag(self->args, &cli_opt_hex) ||
             cli_read_pattern(self->args, line, self->arena, &pattern, error);
        if (pattern.size > 0) {
            self->patterns[self->pattern_count++] = pattern;
            padded += pattern.data[0] == ' ' || pattern.data[pattern.size - 1] == ' ';
        }
        line += size + 1;
        left -= size + (end != NULL);
    }
    hst_buffer_free(&text);
    return ok &&
           (self->pattern_count > 0 || HST_FAIL(error, HST_INVALID, "%s holds no pattern", path));
}

static bool start(search *self, cli_items *operands, hst_error *error) {
    const cli_args *const args = self->args;
    const cli_items names = cli_values(args, &cli_opt_matchers);
    if (self->is_set && cli_flag(args, &trace)) {
        return CLI_FAIL(args, &trace, error, "draws the search for one pattern");
    }
    if (names.count > 1) {
        return CLI_FAIL(args, &cli_opt_matchers, error, "search takes one matcher");
    }
    if (!self->is_set && operands->count == 0) {
        return HST_FAIL(error, HST_INVALID, "name the pattern: haystat search PATTERN [FILE...]");
    }
    self->matcher = cli_open_matcher(names.count > 0          ? names.at[0].text
                                     : self->is_set           ? "aho-corasick"
                                     : cli_flag(args, &trace) ? "naive"
                                                              : NULL,
                                     self->arena, error);
    if (self->matcher == NULL || self->is_set) {
        return self->matcher != NULL && read_list(self, cli_text(args, &list), error);
    }
    self->patterns = hst_arena_alloc(self->arena, 1, sizeof(hst_bytes));
    self->pattern_count = 1;
    operands->count--;
    return self->patterns != NULL &&
           cli_read_pattern(args, operands->at++->text, self->arena, self->patterns, error);
}

static cli_exit run(const cli_args *args, hst_arena *arena, hst_error *error) {
    search self = {.args = args,
                   .arena = arena,
                   .is_set = cli_has(args, &list),
                   .prints = !cli_flag(args, &count) && !cli_flag(args, &quiet),
                   .stops = cli_flag(args, &first) || cli_flag(args, &quiet),
                   .origin = cli_flag(args, &one_based),
                   .in_characters = cli_choice(args, &offsets) == 1};
    cli_items files = cli_operands(args);
    bool ok = start(&self, &files, error);
    bool found = false;
    for (size_t i = 0; ok && i < self.pattern_count; i++) {
        const hst_bytes pattern = self.patterns[i];
        ok =
            !self.in_characters ||
            (pattern.size > 0 &&
             hst_utf8_valid_prefix(pattern.data, pattern.size) == pattern.size) ||
            CLI_FAIL(args, &offsets, error, "a pattern must be one or more whole UTF-8 characters");
        self.longest = self.patterns[i].size > self.longest ? self.patterns[i].size : self.longest;
    }
    for (size_t i = 0; ok && (i == 0 || i < files.count); i++) {
        ok = search_path(&self, files.count > 0 ? files.at[i].text : "-", files.count > 1, error);
        found = found || self.matches > 0;
    }
    hst_searcher_free(self.searchers[0]);
    hst_searcher_free(self.searchers[1]);
    hst_buffer_free(&self.prefix);
    hst_buffer_free(&self.window);
    hst_buffer_free(&self.hits);
    return !ok ? CLI_ERROR : found ? CLI_SUCCESS : CLI_NEGATIVE;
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
    .options = {(const cli_use[]){{&cli_opt_matchers, NULL},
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
