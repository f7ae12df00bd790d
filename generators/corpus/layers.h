/* The way from a file's bytes to its records: each compression, archive and encoding is recognised
 * by its first bytes and undone, until a text is left. */
#ifndef HST_GENERATORS_CORPUS_LAYERS_H
#define HST_GENERATORS_CORPUS_LAYERS_H

#include "generators/corpus/blocks.h"

/* How many compressions and archives may lie around a text; a .tar.gz is two. Each costs memory,
 * and a file can be made to unpack to itself. */
enum { HST_MOST_LAYERS = 8 };

/* Raw text is never decoded, and is decompressed only if it is gzip and its name ends in .gz. */
bool hst_read_layers(const hst_reader *reader, hst_blocks *blocks, hst_error *error);

#endif
