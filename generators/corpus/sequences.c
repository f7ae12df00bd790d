#include "generators/corpus/sequences.h"

#include "generators/corpus/lines.h"
#include "generators/corpus/residues.h"

#include <stdlib.h>

enum { NAME_ROOM = 4096, PENDING_ROOM = 1 << 16 };

typedef enum line_kind { UNDECIDED, HEADER, SKIPPED, SEQUENCE, QUALITY } line_kind;

typedef struct parser {
    const hst_reader *reader;
    hst_blocks *blocks;
    bool fastq;
    size_t title_lines; /* still to be skipped */
    size_t line;
    bool after_carriage;
    line_kind kind; /* of the line in hand */
    bool in_record;
    bool after_plus;
    bool name_ended;
    uint64_t unrated;    /* residues still without a quality */
    size_t quality_line; /* the last that held some, or else the one where they belong */

    /* Qualities may be wrapped, and @ is one of them. So where they stop short and a line with @
     * follows, only an error further on shows that it was a header. This is where they stopped. */
    size_t doubted_line;
    size_t name_size;
    size_t pending_size;
    char name[NAME_ROOM];
    uint8_t pending[PENDING_ROOM];
} parser;

static bool fail(const parser *self, const char *cause, hst_error *error) {
    const bool doubted = self->doubted_line > 0;
    return HST_FAIL(error, HST_INVALID,
                    "%s:%zu: not %s: %s; --text-format raw takes the bytes as they are",
                    self->blocks->file, doubted ? self->doubted_line : self->line,
                    self->fastq ? "FASTQ" : "FASTA",
                    doubted ? "there are too few qualities for the residues" : cause);
}

static bool flush(parser *self, hst_error *error) {
    const hst_bytes symbols = {self->pending, self->pending_size};
    hst_fold_case(self->pending, self->pending_size);
    self->pending_size = 0;
    return symbols.size == 0 || self->reader->symbols(self->reader->context, symbols, error);
}

static bool decide(parser *self, uint8_t first, hst_error *error) {
    if (self->title_lines > 0) {
        self->title_lines--;
        self->kind = SKIPPED;
    } else if (self->after_plus && self->unrated > 0) {
        if (first == '@' && self->line > self->quality_line && self->doubted_line == 0) {
            self->doubted_line = self->quality_line;
        }
        self->quality_line = self->line;
        self->kind = QUALITY;
    } else if (first == (self->fastq ? '@' : '>')) {
        if (self->fastq && self->in_record && !self->after_plus) {
            return fail(self, "the record before has no + line", error);
        }
        self->kind = HEADER;
        self->name_size = self->doubted_line = 0;
        self->name_ended = self->after_plus = false;
    } else if (!self->fastq && hst_starts_comment(first)) {
        self->kind = SKIPPED;
    } else if (!self->in_record || self->after_plus) {
        return fail(self,
                    self->fastq ? "a header starting with @ belongs here"
                                : "a header starting with > belongs here",
                    error);
    } else {
        self->after_plus = self->fastq && first == '+';
        self->quality_line = self->line + 1;
        self->kind = self->after_plus ? SKIPPED : SEQUENCE;
    }
    return true;
}

/* A record's name is its header's first word. */
static bool take_name(parser *self, hst_bytes part, hst_error *error) {
    for (size_t i = 0; i < part.size && !self->name_ended; i++) {
        if (hst_is_space(part.data[i])) {
            self->name_ended = self->name_size > 1;
        } else if (self->name_size + 1 == NAME_ROOM || part.data[i] == '\0') {
            return fail(self, "a name passes the limit of 4094 bytes, or holds a NUL", error);
        } else {
            self->name[self->name_size++] = (char)part.data[i];
        }
    }
    return true;
}

static bool take_residues(parser *self, hst_bytes part, hst_error *error) {
    while (part.size > 0) {
        const size_t room = PENDING_ROOM - self->pending_size;
        const size_t count = part.size < room ? part.size : room;
        uint8_t *const out = self->pending + self->pending_size;
        uint8_t odd = 0;
        for (size_t i = 0; i < count; i++) {
            odd |= !hst_is_residue(part.data[i]);
        }
        memcpy(out, part.data, count);
        size_t kept = odd ? 0 : count;
        for (size_t i = 0; odd && i < count; i++) {
            if (hst_is_residue(part.data[i])) {
                out[kept++] = part.data[i];
            } else if (!hst_is_space(part.data[i])) {
                return fail(self, "a sequence holds something other than letters, *, - and .",
                            error);
            }
        }
        self->pending_size += kept;
        self->unrated += self->fastq ? kept : 0;
        part = hst_after(part, count);
        if (self->pending_size == PENDING_ROOM && !flush(self, error)) {
            return false;
        }
    }
    return true;
}

static bool take_part(parser *self, hst_bytes part, hst_error *error) {
    if (self->kind == UNDECIDED) {
        part = hst_after_space(part);
        if (part.size > 0 && !decide(self, part.data[0], error)) {
            return false;
        }
    }
    if (self->kind == QUALITY) {
        size_t qualities = 0;
        for (size_t i = 0; i < part.size; i++) {
            qualities += part.data[i] > ' ';
        }
        if (qualities > self->unrated) {
            return fail(self, "there are too many qualities for the residues", error);
        }
        self->unrated -= qualities;
    }
    if (self->kind == HEADER) {
        return take_name(self, part, error);
    }
    return self->kind != SEQUENCE || take_residues(self, part, error);
}

static bool end_line(parser *self, hst_error *error) {
    const bool was_header = self->kind == HEADER;
    self->kind = UNDECIDED;
    if (!was_header) {
        return true;
    }
    self->name[self->name_size] = '\0';
    self->in_record = true;
    const hst_record_start record = {
        .file = self->blocks->file, .name = self->name + 1, .in_archive = self->blocks->in_archive};
    return flush(self, error) && self->reader->start(self->reader->context, &record, error);
}

static bool take_block(parser *self, hst_bytes rest, hst_error *error) {
    while (rest.size > 0) {
        const size_t length = hst_line_length(rest);
        self->after_carriage = self->after_carriage && length == 0;
        if (!take_part(self, (hst_bytes){rest.data, length}, error)) {
            return false;
        }
        if (length == rest.size) {
            break;
        }
        if (!end_line(self, error)) {
            return false;
        }
        const bool is_carriage = rest.data[length] == '\r';
        self->line += is_carriage || !self->after_carriage;
        self->after_carriage = is_carriage;
        rest = hst_after(rest, length + 1);
    }
    return flush(self, error);
}

static bool parse(parser *self, hst_error *error) {
    hst_bytes block;
    bool ok = hst_blocks_next(self->blocks, &block, error);
    for (hst_bytes rest = hst_after_mark(block); ok && block.size > 0; rest = block) {
        ok = take_block(self, rest, error) && hst_blocks_next(self->blocks, &block, error);
    }
    if (!ok || !end_line(self, error)) {
        return false;
    }
    if (self->fastq && self->in_record && !self->after_plus) {
        return fail(self, "the last record is truncated", error);
    }
    if (self->unrated > 0) {
        self->line = self->quality_line;
        return fail(self, "the last record is truncated: it has too few qualities", error);
    }
    return true;
}

bool hst_read_sequences(const hst_reader *reader, hst_blocks *blocks, hst_text_form form,
                        hst_error *error) {
    parser *const self = calloc(1, sizeof *self);
    if (self == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    self->reader = reader;
    self->blocks = blocks;
    self->fastq = form.format == HST_TEXT_FASTQ;
    self->title_lines = form.title_lines;
    self->line = 1;
    const bool ok = parse(self, error);
    free(self);
    return ok;
}
