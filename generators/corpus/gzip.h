/* gzip, through zlib. libarchive could unpack it too, but checks neither its CRC nor the end of a
 * BGZF file, and holds a live pipe's text back until it has 64 KiB. */
#ifndef HST_GENERATORS_CORPUS_GZIP_H
#define HST_GENERATORS_CORPUS_GZIP_H

#include "generators/corpus/blocks.h"

hst_blocks *hst_gzip_open(hst_blocks *source, hst_error *error);

#endif
