#include "generators/corpus/sequences.h"

#include "os/decode.h"
#include "os/file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NAME_ROOM = 4096, SAMPLE = 1 << 16, PENDING_ROOM = 1 << 16 };

static bool is_space(uint8_t c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static bool is_residue(uint8_t c) {
    return ((uint8_t)((c | 0x20) - 'a') < 26) | (c == '*') | (c == '-') | (c == '.');
}

static hst_bytes skip(hst_bytes bytes, size_t count) {
    return (hst_bytes){bytes.data + count, bytes.size - count};
}

static hst_bytes after_mark(hst_bytes bytes) {
    size_t mark = 0;
    hst_marked_encoding(bytes, &mark);
    return skip(bytes, mark);
}

static hst_bytes after_space(hst_bytes bytes) {
    while (bytes.size > 0 && is_space(bytes.data[0])) {
        bytes = skip(bytes, 1);
    }
    return bytes;
}

/* A line ends at LF or CR. */
static size_t line_length(hst_bytes bytes) {
    const size_t near = bytes.size < 1024 ? bytes.size : 1024;
    const uint8_t *const feed = memchr(bytes.data, '\n', near);
    const size_t length = feed != NULL ? (size_t)(feed - bytes.data) : near;
    const uint8_t *const carriage = memchr(bytes.data, '\r', length);
    if (carriage != NULL) {
        return (size_t)(carriage - bytes.data);
    }
    return feed != NULL || near == bytes.size ? length : near + line_length(skip(bytes, near));
}

/* ---- Telling the format ---- */

static bool has_extension(const char *file, const char *const *extensions) {
    const char *const name = hst_path_name(file);
    size_t end = strlen(name);
    end -= end > 3 && strcasecmp(name + end - 3, ".gz") == 0 ? 3 : 0;
    for (; *extensions != NULL; extensions++) {
        const size_t length = strlen(*extensions);
        if (end > length && strncasecmp(name + end - length, *extensions, length) == 0) {
            return true;
        }
    }
    return false;
}

hst_text_format hst_format_by_name(const char *file) {
    static const char *const fasta[] = {".fa", ".fasta", ".fna", ".faa", ".fas", ".ffn", NULL};
    static const char *const fastq[] = {".fq", ".fastq", NULL};
    return has_extension(file, fasta)   ? HST_TEXT_FASTA
           : has_extension(file, fastq) ? HST_TEXT_FASTQ
                                        : HST_TEXT_RAW;
}

/* Whether the lines between the headers hold residues alone; for FASTQ, up to the first + line. */
static bool looks_like_sequences(hst_bytes rest) {
    const bool fastq = rest.data[0] == '@';
    size_t residues = 0;
    for (rest = skip(rest, line_length(rest)); (rest = after_space(rest)).size > 0;) {
        size_t length = line_length(rest);
        const hst_bytes line = {rest.data, length};
        rest = skip(rest, length);
        if (fastq && line.data[0] == '+') {
            return true;
        }
        while (length > 0 && is_space(line.data[length - 1])) {
            length--;
        }
        for (size_t i = 0; (fastq || (line.data[0] != '>' && line.data[0] != ';')) && i < length;
             i++, residues++) {
            if (!is_residue(line.data[i])) {
                return false;
            }
        }
    }
    return residues > (fastq ? SAMPLE / 2 : 0);
}

bool hst_detect_format(const hst_reader *reader, hst_blocks *blocks, const char *file,
                       hst_text_format *format, hst_error *error) {
    hst_bytes start;
    if (!hst_blocks_peek(blocks, 1, &start, error)) {
        return false;
    }
    /* Most texts tell at their first byte, and a pipe is then not kept waiting. */
    const bool may_be =
        start.size > 0 && (strchr(">@;\xEF", start.data[0]) != NULL || is_space(start.data[0]));
    if (may_be && !hst_blocks_peek(blocks, SAMPLE, &start, error)) {
        return false;
    }
    if (hst_looks_like_utf16(start)) {
        hst_buffer_printf(
            reader->notes,
            "note: %s looks like UTF-16 without a byte-order mark, and is read as raw bytes\n",
            file);
    }
    const bool marked = after_mark(start).size < start.size;
    start =
        after_space(after_mark((hst_bytes){start.data, start.size < SAMPLE ? start.size : SAMPLE}));
    while (start.size > 0 && start.data[0] == ';') {
        start = after_space(skip(start, line_length(start)));
    }
    const bool headed = start.size > 0 && (start.data[0] == '>' || start.data[0] == '@');
    *format = HST_TEXT_RAW;
    if (headed && looks_like_sequences(start)) {
        *format = start.data[0] == '>' ? HST_TEXT_FASTA : HST_TEXT_FASTQ;
    } else if (hst_format_by_name(file) != HST_TEXT_RAW) {
        *format = hst_format_by_name(file);
    } else if (headed) {
        hst_buffer_printf(
            reader->notes,
            "note: %s starts with %c but does not go on as sequences do, so it is read as "
            "raw bytes; --text-format says otherwise\n",
            file, start.data[0]);
    } else if (marked) {
        hst_buffer_printf(
            reader->notes,
            "note: %s starts with a byte-order mark, which counts as 3 bytes of a text\n", file);
    }
    return true;
}

/* ---- Parsing ---- */

typedef enum line_kind { UNDECIDED, HEADER, SKIPPED, SEQUENCE, QUALITY } line_kind;

typedef struct parser {
    const hst_reader *reader;
    const char *file;
    bool fastq;
    size_t line;
    line_kind kind; /* of the line in hand */
    bool in_record;
    bool after_plus;
    bool name_ended;
    uint64_t unrated; /* residues still without a quality */
    size_t name_size;
    size_t pending_size;
    char name[NAME_ROOM];
    uint8_t pending[PENDING_ROOM];
} parser;

static bool fail(const parser *self, const char *cause, hst_error *error) {
    return HST_FAIL(error, HST_INVALID,
                    "%s:%zu: not %s: %s; --text-format raw takes the bytes as they are", self->file,
                    self->line, self->fastq ? "FASTQ" : "FASTA", cause);
}

static bool flush(parser *self, hst_error *error) {
    const hst_bytes symbols = {self->pending, self->pending_size};
    hst_fold_case(self->pending, self->pending_size);
    self->pending_size = 0;
    return symbols.size == 0 || self->reader->symbols(self->reader->context, symbols, error);
}

static bool decide(parser *self, uint8_t first, hst_error *error) {
    if (self->after_plus && self->unrated > 0) {
        self->kind = QUALITY;
    } else if (first == (self->fastq ? '@' : '>')) {
        if (self->fastq && self->in_record && !self->after_plus) {
            return fail(self, "the record before has no + line", error);
        }
        self->kind = HEADER;
        self->name_size = 0;
        self->name_ended = self->after_plus = false;
    } else if (!self->fastq && first == ';') {
        self->kind = SKIPPED;
    } else if (!self->in_record || self->after_plus) {
        return fail(self,
                    self->fastq ? "a header starting with @ belongs here"
                                : "a header starting with > belongs here",
                    error);
    } else {
        self->after_plus = self->fastq && first == '+';
        self->kind = self->after_plus ? SKIPPED : SEQUENCE;
    }
    return true;
}

/* A record's name is its header's first word. */
static bool take_name(parser *self, hst_bytes part, hst_error *error) {
    for (size_t i = 0; i < part.size && !self->name_ended; i++) {
        if (is_space(part.data[i])) {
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
            odd |= !is_residue(part.data[i]);
        }
        memcpy(out, part.data, count);
        size_t kept = odd ? 0 : count;
        for (size_t i = 0; odd && i < count; i++) {
            if (is_residue(part.data[i])) {
                out[kept++] = part.data[i];
            } else if (!is_space(part.data[i])) {
                return fail(self, "a sequence holds something other than letters, *, - and .",
                            error);
            }
        }
        self->pending_size += kept;
        self->unrated += self->fastq ? kept : 0;
        part = skip(part, count);
        if (self->pending_size == PENDING_ROOM && !flush(self, error)) {
            return false;
        }
    }
    return true;
}

static bool take_part(parser *self, hst_bytes part, hst_error *error) {
    if (self->kind == UNDECIDED) {
        part = after_space(part);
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
            return fail(self, "there are more qualities than residues", error);
        }
        self->unrated -= qualities;
    }
    return self->kind == HEADER ? take_name(self, part, error)
                                : self->kind != SEQUENCE || take_residues(self, part, error);
}

static bool end_line(parser *self, hst_error *error) {
    const bool was_header = self->kind == HEADER;
    self->kind = UNDECIDED;
    if (!was_header) {
        return true;
    }
    self->name[self->name_size] = '\0';
    self->in_record = true;
    return flush(self, error) &&
           self->reader->start(self->reader->context,
                               &(hst_record_start){self->file, self->name + 1}, error);
}

static bool parse(parser *self, hst_blocks *blocks, hst_error *error) {
    hst_bytes block;
    bool ok = hst_blocks_next(blocks, &block, error);
    for (hst_bytes rest = after_mark(block); ok && block.size > 0; rest = block) {
        while (ok && rest.size > 0) {
            const size_t length = line_length(rest);
            ok = take_part(self, (hst_bytes){rest.data, length}, error) &&
                 (length == rest.size || end_line(self, error));
            self->line += length < rest.size && rest.data[length] == '\n';
            rest = skip(rest, length + (length < rest.size));
        }
        ok = ok && hst_blocks_next(blocks, &block, error);
    }
    ok = ok && end_line(self, error) && flush(self, error);
    if (ok && self->fastq && self->in_record && (!self->after_plus || self->unrated > 0)) {
        return fail(self, "the last record is truncated", error);
    }
    return ok;
}

bool hst_read_sequences(const hst_reader *reader, hst_blocks *blocks, const char *file,
                        hst_text_format format, hst_error *error) {
    parser *const self = calloc(1, sizeof *self);
    if (self == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    self->reader = reader;
    self->file = file;
    self->fastq = format == HST_TEXT_FASTQ;
    self->line = 1;
    const bool ok = parse(self, blocks, error);
    free(self);
    return ok;
}
