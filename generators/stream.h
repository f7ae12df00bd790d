/* Counter-based random streams: any word of any trial can be computed on its own, by one thread or
 * in a vector lane. A released seed keeps giving the same text, so this layout never changes.
 *
 * Word w of trial t is word w % 4 of Threefry-4x32-20 at the counter
 * (low(w / 4), high(w / 4), low(t), high(t)). A rejected word is drawn again at the same counter,
 * with 1, 2, ... added to the last word of the key. */
#ifndef HST_GENERATORS_STREAM_H
#define HST_GENERATORS_STREAM_H

#include "haystat.h"

typedef struct hst_key {
    uint32_t words[4];
} hst_key;

/* What a stream is for; each has a key of its own. */
typedef enum hst_purpose {
    HST_FOR_TEXT,
    HST_FOR_PATTERN,
    HST_FOR_PLACE,
    HST_FOR_SAMPLE
} hst_purpose;

/* The key for a seed and the numbers that name a cell. `pattern` is the fixed one, or empty. */
hst_key hst_key_for(uint64_t seed, hst_purpose purpose, unsigned r, size_t m, uint64_t n,
                    hst_bytes pattern);

typedef struct hst_stream {
    hst_key key;
    uint64_t trial;
} hst_stream;

/* Words 4 * block to 4 * block + 3. */
void hst_stream_block(const hst_stream *stream, uint64_t block, uint32_t words[4]);

/* The number `index` of the stream's uniform numbers below `bound`. The bias is below 2^-64. */
uint64_t hst_stream_below(const hst_stream *stream, uint64_t index, uint64_t bound);

/* How words become uniform digits in base r. A word is a fraction of 2^32, and gives its first
 * `per_word` digits. It is rejected if word * scale mod 2^32 is below `threshold`, which leaves
 * every string of digits exactly as likely (Lemire's method). */
typedef struct hst_radix {
    uint32_t r;
    uint32_t per_word;
    uint32_t scale; /* r^per_word mod 2^32 */
    uint32_t threshold;
} hst_radix;

enum { HST_MOST_PER_WORD = 32 };

hst_radix hst_radix_for(unsigned r);

/* Replaces the rejected word number `index`. */
uint32_t hst_stream_redraw(const hst_stream *stream, const hst_radix *radix, uint64_t index);

/* Digits number `first` to first + count - 1, each as the symbol that it indexes. */
void hst_stream_symbols(const hst_stream *stream, const hst_radix *radix, const uint8_t *symbols,
                        uint64_t first, size_t count, uint8_t *out);

#endif
