/* Long uniform texts, many blocks at a time. */
#ifndef HST_GENERATORS_BULK_H
#define HST_GENERATORS_BULK_H

#include "base/variant.h"
#include "generators/stream.h"

enum { HST_BULK_BLOCKS = 16 };

/* The symbols of `count` blocks from `first` on; `count` is a multiple of HST_BULK_BLOCKS. */
typedef void hst_bulk_fn(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                         uint64_t first, size_t count, uint8_t *out);

DECLARE_VARIANTS(hst_bulk_fn, hst_bulk);

#endif
