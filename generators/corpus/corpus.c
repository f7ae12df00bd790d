#include "generators/corpus/corpus.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct loader {
    const char *path;
    uint64_t limit;
    hst_buffer symbols;
    hst_bytes *records; /* only their sizes, while the symbols may still move */
    size_t count;
    size_t capacity;
    bool has_sequences;
    bool has_raw;
} loader;

static bool start_record(void *context, const hst_record_start *record, hst_error *error) {
    loader *const self = context;
    *(record->name != NULL ? &self->has_sequences : &self->has_raw) = true;
    if (self->count > 0 && self->records[self->count - 1].size == 0) {
        return true; /* the empty record before serves again */
    }
    hst_bytes *const records =
        hst_grow(self->records, &self->capacity, self->count, sizeof *records);
    if (records == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    self->records = records;
    records[self->count++] = (hst_bytes){0};
    return true;
}

static bool too_large(const loader *self, hst_error *error) {
    return HST_FAIL(error, HST_LIMIT,
                    "%s holds more than the limit of %" PRIu64
                    " bytes for a file in memory; only the texts of "
                    "`search` may have any size",
                    self->path, self->limit);
}

static bool add_symbols(void *context, hst_bytes symbols, hst_error *error) {
    loader *const self = context;
    if (symbols.size > self->limit - self->symbols.size) {
        return too_large(self, error);
    }
    hst_buffer_add(&self->symbols, symbols.data, symbols.size);
    self->records[self->count - 1].size += symbols.size;
    return !self->symbols.failed ||
           HST_FAIL(error, HST_NO_MEMORY, "out of memory: %s does not fit, after %zu bytes",
                    self->path, self->symbols.size);
}

const hst_corpus *hst_corpus_load(const char *path, hst_text_format format, uint64_t limit,
                                  hst_buffer *notes, hst_arena *arena, hst_error *error) {
    loader self = {.path = path, .limit = limit};
    const hst_reader reader = {.format = format,
                               .start = start_record,
                               .symbols = add_symbols,
                               .context = &self,
                               .notes = notes};
    struct stat status;
    bool ok = (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
               (uint64_t)status.st_size <= limit || too_large(&self, error)) &&
              hst_read_path(&reader, path, error);
    const bool symbols_kept =
        self.symbols.data == NULL || hst_arena_own(arena, self.symbols.data, free) != NULL;
    const bool records_kept =
        self.records == NULL || hst_arena_own(arena, self.records, free) != NULL;
    hst_corpus *const corpus = hst_arena_alloc(arena, 1, sizeof *corpus);
    ok = ok && ((symbols_kept && records_kept && corpus != NULL) || HST_FAIL_MEMORY(error)) &&
         (!(self.has_sequences && self.has_raw) ||
          HST_FAIL(error, HST_INVALID,
                   "%s mixes sequence files with others; part them, or give --text-format", path));
    if (!ok) {
        return NULL;
    }
    *corpus = (hst_corpus){
        hst_buffer_bytes(&self.symbols), {self.records, self.count}, self.has_sequences};
    for (size_t i = 0, start = 0; self.records != NULL && i < self.count;
         start += self.records[i++].size) {
        self.records[i].data = corpus->symbols.data + start;
    }
    return corpus;
}

const hst_corpus *hst_corpus_prefix(const hst_corpus *corpus, size_t n, hst_arena *arena,
                                    hst_error *error) {
    hst_corpus *const prefix = hst_arena_alloc(arena, 1, sizeof *prefix);
    hst_bytes *const records = hst_arena_alloc(arena, corpus->records.count, sizeof *records);
    if (prefix == NULL || records == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    *prefix = (hst_corpus){{corpus->symbols.data, n}, {records, 0}, corpus->folded};
    for (size_t i = 0; n > 0; i++) {
        const hst_bytes whole = corpus->records.at[i];
        records[prefix->records.count++] = (hst_bytes){whole.data, whole.size < n ? whole.size : n};
        n -= records[i].size;
    }
    return prefix;
}

uint64_t hst_records_windows(hst_records records, size_t m) {
    uint64_t windows = 0;
    for (size_t i = 0; i < records.count; i++) {
        windows += records.at[i].size >= m ? records.at[i].size - m + 1 : 0;
    }
    return windows;
}
