#include "generators/corpus/blocks.h"

#include "os/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum { BLOCK = 1 << 17, MARK_BYTES = 4 };

/* One step of the way from the file to its text. Its output waits in data[start..end). */
typedef struct stage {
    bool (*produce)(hst_blocks *blocks, struct stage *self,
                    hst_error *error); /* more, or `ended` */
    struct stage *source;
    size_t start, end;
    bool ended;
    uint8_t data[BLOCK];
} stage;

struct hst_blocks {
    int descriptor;
    const char *file;
    z_stream gzip;
    bool inside_member;
    iconv_t converter;
    const char *encoding;
    stage *last;
    stage reading, inflating, decoding;
};

static hst_bytes waiting(const stage *self) {
    return (hst_bytes){self->data + self->start, self->end - self->start};
}

/* `wanted` must leave room in the block for a whole character. */
static bool fill(hst_blocks *blocks, stage *self, size_t wanted, hst_error *error) {
    while (!self->ended && self->end - self->start < wanted) {
        memmove(self->data, self->data + self->start, self->end - self->start);
        self->end -= self->start;
        self->start = 0;
        if (!self->produce(blocks, self, error)) {
            return false;
        }
    }
    return true;
}

static bool read_more(hst_blocks *blocks, stage *self, hst_error *error) {
    const ssize_t got = read(blocks->descriptor, self->data + self->end, BLOCK - self->end);
    self->end += got > 0 ? (size_t)got : 0;
    self->ended = got == 0;
    return got >= 0 || errno == EINTR || HST_FAIL_ERRNO(error, "cannot read %s", blocks->file);
}

static bool inflate_more(hst_blocks *blocks, stage *self, hst_error *error) {
    stage *const source = self->source;
    z_stream *const gzip = &blocks->gzip;
    if (!fill(blocks, source, 1, error)) {
        return false;
    }
    const hst_bytes input = waiting(source);
    if (!blocks->inside_member && (input.size == 0 || input.data[0] == 0)) {
        source->start += input.size > 0; /* tapes pad a file with zeros */
        self->ended = input.size == 0;
        return true;
    }
    gzip->next_in = input.data;
    gzip->avail_in = (uInt)input.size;
    gzip->next_out = self->data + self->end;
    gzip->avail_out = (uInt)(BLOCK - self->end);
    const int result = inflate(gzip, Z_NO_FLUSH);
    source->start = source->end - gzip->avail_in;
    self->end = BLOCK - gzip->avail_out;
    blocks->inside_member = result != Z_STREAM_END;
    if (result == Z_BUF_ERROR) {
        return HST_FAIL(error, HST_INVALID, "%s: the gzip file is truncated", blocks->file);
    }
    return result == Z_OK || (result == Z_STREAM_END && inflateReset(gzip) == Z_OK) ||
           HST_FAIL(error, HST_INVALID, "%s: the gzip file is damaged: %s", blocks->file,
                    gzip->msg != NULL ? gzip->msg : zError(result));
}

static bool decode_more(hst_blocks *blocks, stage *self, hst_error *error) {
    stage *const source = self->source;
    if (!fill(blocks, source, MARK_BYTES, error)) {
        return false;
    }
    char *from = (char *)source->data + source->start;
    char *to = (char *)self->data + self->end;
    size_t left = source->end - source->start;
    size_t room = BLOCK - self->end;
    self->ended = left == 0;
    const bool ok = iconv(blocks->converter, &from, &left, &to, &room) != (size_t)-1 ||
                    errno == E2BIG || (errno == EINVAL && !source->ended);
    source->start = source->end - left;
    self->end = BLOCK - room;
    return ok ||
           HST_FAIL(error, HST_INVALID,
                    "%s is marked as %s but is not; --text-format raw takes its bytes as they are",
                    blocks->file, blocks->encoding);
}

static void add_stage(hst_blocks *blocks, stage *next,
                      bool (*produce)(hst_blocks *, stage *, hst_error *)) {
    next->produce = produce;
    next->source = blocks->last;
    next->start = next->end = 0;
    next->ended = false;
    blocks->last = next;
}

static void note_other_packing(const hst_reader *reader, const char *file, hst_bytes start) {
    static const char *const packers[][2] = {{"\xFD"
                                              "7zX",
                                              "xz"},
                                             {"\x28\xB5\x2F\xFD", "zstd"},
                                             {"BZh9", "bzip2"},
                                             {"PK\3\4", "zip"},
                                             {"\x1F\x8B\x08", "gzip twice"}};
    for (size_t i = 0; start.size >= MARK_BYTES && i < HST_LENGTH(packers); i++) {
        if (memcmp(start.data, packers[i][0], strlen(packers[i][0])) == 0) {
            hst_buffer_printf(
                reader->notes,
                "note: %s is compressed with %s, and is read as it is; unpack it first\n", file,
                packers[i][1]);
        }
    }
}

static bool add_stages(hst_blocks *blocks, const hst_reader *reader, hst_error *error) {
    const char *const extension = strrchr(blocks->file, '.');
    const bool raw = reader->format == HST_TEXT_RAW;
    const bool named_gzip = extension != NULL && strcmp(extension, ".gz") == 0;
    hst_bytes start;
    add_stage(blocks, &blocks->reading, read_more);
    if (!hst_blocks_peek(blocks, MARK_BYTES, &start, error)) {
        return false;
    }
    if (named_gzip && start.size < 3) {
        return HST_FAIL(error, HST_INVALID, "%s: the gzip file is truncated", blocks->file);
    }
    if ((!raw || named_gzip) && start.size >= 3 && memcmp(start.data, "\x1F\x8B\x08", 3) == 0) {
        if (inflateInit2(&blocks->gzip, 16 + MAX_WBITS) != Z_OK) {
            return HST_FAIL_MEMORY(error);
        }
        add_stage(blocks, &blocks->inflating, inflate_more);
        if (!hst_blocks_peek(blocks, MARK_BYTES, &start, error)) {
            return false;
        }
    }
    if (!raw) {
        note_other_packing(reader, blocks->file, start);
    }
    size_t mark = 0;
    const char *const encoding = raw ? NULL : hst_marked_encoding(start, &mark);
    if (encoding == NULL || strcmp(encoding, "UTF-8") == 0) {
        return true;
    }
    blocks->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)blocks->converter == -1) {
        return HST_FAIL_ERRNO(error, "cannot decode %s", encoding);
    }
    blocks->encoding = encoding;
    blocks->last->start += mark;
    add_stage(blocks, &blocks->decoding, decode_more);
    hst_buffer_printf(reader->notes,
                      "note: %s is %s and is read as UTF-8; --text-format raw takes its bytes\n",
                      blocks->file, encoding);
    return true;
}

hst_blocks *hst_blocks_open(const hst_reader *reader, int descriptor, const char *file,
                            hst_error *error) {
    hst_blocks *const blocks = malloc(sizeof *blocks);
    if (blocks == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    memset(blocks, 0, offsetof(hst_blocks, reading));
    blocks->descriptor = descriptor;
    blocks->file = file;
    if (!add_stages(blocks, reader, error)) {
        hst_blocks_close(blocks);
        return NULL;
    }
    return blocks;
}

bool hst_blocks_peek(hst_blocks *blocks, size_t wanted, hst_bytes *start, hst_error *error) {
    const bool ok = fill(blocks, blocks->last, wanted, error);
    *start = waiting(blocks->last);
    return ok;
}

bool hst_blocks_next(hst_blocks *blocks, hst_bytes *block, hst_error *error) {
    const bool ok = hst_blocks_peek(blocks, 1, block, error);
    blocks->last->start = blocks->last->end;
    return ok;
}

void hst_blocks_close(hst_blocks *blocks) {
    inflateEnd(&blocks->gzip); /* harmless on a zeroed stream */
    if (blocks->encoding != NULL) {
        iconv_close(blocks->converter);
    }
    free(blocks);
}
