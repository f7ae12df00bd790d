/* Alphabets by size and by name. */
#ifndef HST_GENERATORS_ALPHABET_H
#define HST_GENERATORS_ALPHABET_H

#include "haystat.h"

typedef struct hst_alphabet {
    unsigned r;
    uint8_t symbols[256];
} hst_alphabet;

/* 01, ACGT, 0-9 and a-z for r = 2, 4, 10 and 26; otherwise the first r of a-zA-Z0-9; above 62, the
 * bytes 0 to r - 1. */
hst_alphabet hst_alphabet_of_size(unsigned r);

/* NULL-terminated. */
extern const char *const hst_alphabet_names[];

/* The alphabet of hst_alphabet_names[index]. */
hst_alphabet hst_alphabet_named(size_t index);

#endif
