#include "generators/alphabet.h"

#include <string.h>

static const char alphanumeric[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

static hst_alphabet spelled(const char *symbols, unsigned r) {
    hst_alphabet alphabet = {r, {0}};
    for (unsigned i = 0; i < r; i++) {
        alphabet.symbols[i] = symbols != NULL ? (uint8_t)symbols[i] : (uint8_t)i;
    }
    return alphabet;
}

hst_alphabet hst_alphabet_of_size(unsigned r) {
    const char *const digits = strchr(alphanumeric, '0');
    return spelled(r == 2 || r == 10 ? digits : r == 4 ? "ACGT" : r <= 62 ? alphanumeric : NULL, r);
}

const char *const hst_alphabet_names[] = {"binary",  "dna",   "digits",  "lower",
                                          "letters", "bytes", "protein", NULL};

hst_alphabet hst_alphabet_named(size_t index) {
    static const unsigned sizes[] = {2, 4, 10, 26, 52, 256};
    return index < sizeof sizes / sizeof *sizes ? hst_alphabet_of_size(sizes[index])
                                                : spelled("ACDEFGHIKLMNPQRSTVWY", 20);
}
