#include "cli/commands/search/stream.h"

#include "base/number.h"
#include "base/utf8.h"
#include "cli/command.h"
#include "cli/commands/search/trace.h"
#include "matchers/matcher.h"
#include "os/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLICE = 1 << 17, SET_SLICE = 1 << 12, LONGEST_CUT = 3 };

typedef struct hit {
    size_t offset, index;
} hit;

struct cli_stream {
    cli_query query;
    hst_arena *arena;
    size_t longest;
    bool names_files;
    hst_searcher *searchers[2]; /* as typed, and in capitals for sequences */
    /* The record in hand. `window` holds its text from `start` on. */
    const hst_searcher *searcher;
    hst_buffer prefix, window, hits;
    uint64_t start;
    size_t settled; /* matches that start before this in the window are complete */
    uint64_t matches;
    bool done;
    /* With --offsets chars: */
    const char *file;
    uint64_t checked; /* the record is valid UTF-8 up to this byte */
    uint64_t counted; /* and has `characters` before this one */
    uint64_t characters;
};

static uint64_t characters_before(cli_stream *self, size_t offset) {
    const size_t from = (size_t)(self->counted - self->start);
    self->characters += hst_utf8_count(hst_buffer_bytes(&self->window).data + from, offset - from);
    self->counted = self->start + offset;
    return self->characters;
}

/* A character may be cut short by the window's end, unless the text ends there too. */
static bool check_utf8(cli_stream *self, bool at_end, hst_error *error) {
    const hst_bytes text = hst_buffer_bytes(&self->window);
    const size_t from = (size_t)(self->checked - self->start);
    self->checked += hst_utf8_valid_prefix(text.data + from, text.size - from);
    return self->start + text.size - self->checked <= (at_end ? 0 : LONGEST_CUT) ||
           HST_FAIL(error, HST_INVALID,
                    "%s: byte %" PRIu64 " is not valid UTF-8; use --offsets bytes", self->file,
                    self->checked);
}

static bool report(cli_stream *self, size_t offset, size_t index) {
    self->matches++;
    if (self->query.prints) {
        char digits[HST_U128_DIGITS];
        fwrite_unlocked(hst_buffer_string(&self->prefix), 1, self->prefix.size, stdout);
        fputs_unlocked(hst_u128_format((self->query.in_characters ? characters_before(self, offset)
                                                                  : self->start + offset) +
                                           self->query.origin,
                                       digits),
                       stdout);
        if (self->query.is_set) {
            printf("\t%zu", index);
        }
        putchar_unlocked('\n');
    }
    self->done = self->query.stops;
    return !self->done;
}

static bool take_match(void *context, size_t offset, size_t index) {
    cli_stream *const self = context;
    if (offset >= self->settled) {
        return true; /* it will be found again, with more text */
    }
    if (!self->query.is_set) {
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
static bool scan(cli_stream *self, bool at_end, hst_error *error) {
    const hst_bytes text = hst_buffer_bytes(&self->window);
    const size_t kept = at_end ? 0
                               : self->longest - (self->longest > 0) +
                                     (self->query.in_characters ? LONGEST_CUT : 0);
    if (self->searcher != NULL && self->query.traces) {
        const bool ok = (text.size <= CLI_LONGEST_TRACE ||
                         HST_FAIL(error, HST_LIMIT, "--trace draws a text of up to %d bytes",
                                  CLI_LONGEST_TRACE)) &&
                        (!at_end || cli_trace(self->query.matcher, self->searcher, self->longest,
                                              text, self->query.stops, &self->matches, error));
        hst_buffer_truncate(&self->window, at_end ? 0 : text.size);
        return ok;
    }
    if (self->query.in_characters && self->searcher != NULL && !check_utf8(self, at_end, error)) {
        return false;
    }
    if (self->searcher == NULL || (!at_end && text.size <= 2 * kept)) {
        return hst_buffer_ok(&self->window, error);
    }
    self->settled = at_end ? SIZE_MAX : text.size - kept;
    if (!self->query.prints && !self->query.stops && !self->query.is_set &&
        !self->query.in_characters && self->longest > 0) {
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
    if (self->query.in_characters) {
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
    cli_stream *const self = context;
    const size_t slice = self->query.is_set ? SET_SLICE : SLICE;
    bool ok = true;
    for (size_t at = 0; ok && at < symbols.size; at += slice) {
        hst_buffer_add(&self->window, symbols.data + at,
                       symbols.size - at < slice ? symbols.size - at : slice);
        ok = scan(self, false, error);
    }
    return ok;
}

static hst_searcher *prepare(const cli_stream *self, bool fold, hst_error *error) {
    hst_bytes *const patterns =
        hst_arena_alloc(self->arena, self->query.patterns.count, sizeof *patterns);
    for (size_t i = 0; i < self->query.patterns.count; i++) {
        uint8_t *const copy = (uint8_t *)hst_arena_copy(
            self->arena, self->query.patterns.at[i].data, self->query.patterns.at[i].size);
        if (patterns == NULL || copy == NULL) {
            hst_error_memory(error);
            return NULL;
        }
        hst_fold_case(copy, fold ? self->query.patterns.at[i].size : 0);
        patterns[i] = (hst_bytes){copy, self->query.patterns.at[i].size};
    }
    return hst_prepare_probed(self->query.matcher, patterns, self->query.patterns.count,
                              self->query.is_set, NULL, error);
}

static bool start_record(void *context, const hst_record_start *record, hst_error *error) {
    cli_stream *const self = context;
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

static void release(void *stream) {
    cli_stream *const self = stream;
    hst_searcher_free(self->searchers[0]);
    hst_searcher_free(self->searchers[1]);
    hst_buffer_free(&self->prefix);
    hst_buffer_free(&self->window);
    hst_buffer_free(&self->hits);
    free(self);
}

cli_stream *cli_stream_new(const cli_query *query, hst_arena *arena, hst_error *error) {
    cli_stream *const self = hst_arena_own(arena, calloc(1, sizeof *self), release);
    if (self == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    *self = (cli_stream){.query = *query, .arena = arena};
    for (size_t i = 0; i < query->patterns.count; i++) {
        const size_t size = query->patterns.at[i].size;
        self->longest = size > self->longest ? size : self->longest;
    }
    return self;
}

bool cli_stream_search(cli_stream *self, const char *path, bool several, uint64_t *matches,
                       hst_error *error) {
    hst_buffer notes = {0};
    const hst_reader reader = {self->query.format, start_record, take_symbols, self, &notes};
    self->names_files = several || hst_is_folder(path);
    self->searcher = NULL;
    self->matches = 0;
    self->done = false;
    hst_buffer_truncate(&self->window, 0);
    const bool ok =
        (hst_read_path(&reader, path, error) && scan(self, true, error)) || error->status == HST_OK;
    cli_note("%s", hst_buffer_string(&notes));
    hst_buffer_free(&notes);
    *matches = self->matches;
    return ok;
}
