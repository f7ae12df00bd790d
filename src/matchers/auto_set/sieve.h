/* A sieve rules out most windows for a class of patterns. There are two kinds.
 *
 * Teddy, after Hyperscan's, deals the patterns into buckets. For each of the first few positions a
 * vector shuffle turns a symbol of the text into the buckets that have it there, and a window
 * passes if one bucket has them all.
 *
 * The other hashes a q-gram of the text at every stride into a table. The entry has a bit for each
 * of the cells of windows around it, set where no pattern has such a q-gram at that offset. The
 * entries are shifted and ORed, as in shift-or, so several q-grams can judge one cell. */
#ifndef HST_MATCHERS_AUTO_SET_SIEVE_H
#define HST_MATCHERS_AUTO_SET_SIEVE_H

#include "matchers/algorithm.h"
#include "matchers/auto/words.h"

enum {
    HST_GROUP_BUCKETS = 8, /* the bits of a byte */
    HST_MOST_GROUPS = 8,
    HST_FEWEST_POSITIONS = 3, /* they take no longer than the text does to arrive */
    HST_MOST_POSITIONS = HST_WORD_BYTES,
    HST_TEDDY_PATTERNS = 512,   /* more fill even the most buckets */
    HST_TEDDY_TABLE_BYTES = 64, /* for one position of one group */
    HST_GROUP_BYTES = HST_MOST_POSITIONS * HST_TEDDY_TABLE_BYTES,
    HST_ENTRY_CELLS = 8, /* the bits of a byte */
    HST_LARGEST_CELL = 8,
    HST_PAIR = 2,
    HST_LONGEST_GRAM = 2 * HST_WORD_BYTES
};

typedef enum hst_sieve_kind {
    HST_SIEVE_GRAMS,
    /* Teddy with one shuffle for a symbol, of its low six bits with VBMI and otherwise its low
     * four. Those tell letters apart nearly as well as all eight do. */
    HST_SIEVE_LOW_BITS,
    HST_SIEVE_NIBBLES /* Teddy with two, for the low four bits and the high four; not with VBMI */
} hst_sieve_kind;

typedef struct hst_sieve {
    hst_sieve_kind kind;
    size_t cell; /* neighbouring windows that pass or fail together; 1 for Teddy */
    /* Teddy: */
    size_t low_values; /* that the low bits take: 64 or 16 */
    size_t groups;
    size_t positions; /* to look at; the tables have them all, so that a search can take more */
    size_t windows_a_miss; /* one more position costs what a false pass in this many does */
    /* q-grams: */
    size_t q;
    size_t step;  /* cells from one q-gram to the next */
    size_t reach; /* cells that one q-gram judges: `step` or more */
    unsigned table_bits;

    uint8_t *table;
} hst_sieve;

/* Makes the table of a sieve whose other fields are set, for some members of a set. Returns false
 * where memory runs out. The caller frees the table. */
bool hst_sieve_fill(hst_sieve *sieve, const hst_bytes *set, const uint32_t *members, size_t count);

/* Whether a sieve of q-grams can use the quicker loop for short ones. */
static inline bool hst_has_short_grams(const hst_sieve *sieve) {
    return sieve->q >= 2 && sieve->q <= 4 && sieve->step <= 3 && sieve->reach == sieve->step &&
           sieve->cell == 1;
}

/* For a q-gram within a word. A pair of symbols is its own hash, and needs a table of 2^16. */
static inline uint64_t hst_gram_multiplier(size_t q) {
    return q == HST_PAIR ? UINT64_C(1) << 48 : hst_multipliers[q];
}

/* The top bits hash a q-gram of more than one word, given as its first and its last. */
static inline uint64_t hst_long_gram_hash(uint64_t first, uint64_t last) {
    return first * hst_multipliers[HST_WORD_BYTES] + last * UINT64_C(0xBF58476D1CE4E5B9);
}

#endif
