/* UTF-16 and UTF-32, as UTF-8. */
#ifndef HST_GENERATORS_CORPUS_TRANSCODE_H
#define HST_GENERATORS_CORPUS_TRANSCODE_H

#include "generators/corpus/blocks.h"

/* `encoding` is iconv's name for it. */
hst_blocks *hst_transcode_open(hst_blocks *source, const char *encoding, hst_error *error);

#endif
