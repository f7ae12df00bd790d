/* Text as editors and spreadsheets save it. */
#ifndef HST_OS_DECODE_H
#define HST_OS_DECODE_H

#include "base/buffer.h"

/* "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE" or "UTF-32BE", as iconv names them, where the data
 * start with that byte-order mark, whose length goes to *mark. Otherwise NULL, and *mark is 0. */
const char *hst_marked_encoding(hst_bytes start, size_t *mark);

/* Whether data without a mark seem to be UTF-16 all the same. */
bool hst_looks_like_utf16(hst_bytes text);

/* Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8 and CRLF or CR into LF. UTF-16
 * without a mark is refused by name. Other bytes stay as they are, valid UTF-8 or not. */
bool hst_decode_text(hst_buffer *text, hst_error *error);

#endif
