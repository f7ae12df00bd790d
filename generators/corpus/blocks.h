/* A file's contents in blocks, decompressed and decoded. */
#ifndef HST_GENERATORS_CORPUS_BLOCKS_H
#define HST_GENERATORS_CORPUS_BLOCKS_H

#include "generators/corpus/reader.h"

typedef struct hst_blocks hst_blocks;

/* gzip is recognised by its first bytes and UTF-16 by its byte-order mark. Raw text is never
 * decoded, and is decompressed only if its name ends in .gz. */
hst_blocks *hst_blocks_open(const hst_reader *reader, int descriptor, const char *file,
                            hst_error *error);

/* The next block, valid until the next call; empty at the end. */
bool hst_blocks_next(hst_blocks *blocks, hst_bytes *block, hst_error *error);

/* The start of the contents, for telling their format, before any block has been taken. It holds
 * `wanted` bytes or more, unless they are shorter. */
bool hst_blocks_peek(hst_blocks *blocks, size_t wanted, hst_bytes *start, hst_error *error);

void hst_blocks_close(hst_blocks *blocks);

#endif
