#include "generators/corpus/transcode.h"

#include <errno.h>
#include <iconv.h>

typedef struct transcoded_blocks {
    hst_blocks blocks;
    hst_blocks *source;
    const char *encoding; /* NULL until the converter is open */
    iconv_t converter;
} transcoded_blocks;

static hst_flow produce(hst_blocks *blocks, int wait_ms, hst_error *error) {
    const transcoded_blocks *const self = (transcoded_blocks *)blocks;
    hst_blocks *const source = self->source;
    const size_t end_before = blocks->end;
    char *from = (char *)source->data + source->start;
    char *to = (char *)blocks->data + blocks->end;
    size_t left = source->end - source->start;
    size_t room = HST_BLOCK_SIZE - blocks->end;
    if (iconv(self->converter, &from, &left, &to, &room) == (size_t)-1 && errno != E2BIG &&
        (errno != EINVAL || source->ended)) {
        hst_error_set(
            error, HST_INVALID,
            "%s is marked as %s but is not; --text-format raw takes its bytes as they are",
            blocks->file, self->encoding);
        return HST_FLOW_FAILED;
    }
    source->start = source->end - left;
    blocks->end = HST_BLOCK_SIZE - room;
    blocks->ended = source->ended && left == 0;
    if (blocks->end > end_before || source->ended) {
        return HST_FLOW_ON;
    }
    return hst_blocks_step(source, wait_ms, error);
}

static void release(hst_blocks *blocks) {
    const transcoded_blocks *const self = (transcoded_blocks *)blocks;
    if (self->encoding != NULL) {
        iconv_close(self->converter);
    }
}

hst_blocks *hst_transcode_open(hst_blocks *source, const char *encoding, hst_error *error) {
    static const hst_blocks_kind kind = {
        .size = sizeof(transcoded_blocks), .produce = produce, .release = release};
    hst_blocks *const blocks = hst_blocks_new(&kind, source, error);
    transcoded_blocks *const self = (transcoded_blocks *)blocks;
    if (blocks == NULL) {
        return NULL;
    }
    self->source = source;
    self->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)self->converter == -1) {
        hst_error_errno(error, "cannot decode %s", encoding);
        hst_blocks_free(blocks);
        return NULL;
    }
    self->encoding = encoding;
    return blocks;
}
