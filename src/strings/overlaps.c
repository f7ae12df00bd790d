/* How a string overlaps itself. These are the tables that kmp and z search with. */
#include "matchers/borders.h"

#include <stdlib.h>

void hst_lps(const void *s, size_t n, size_t *lps) {
    if (n > 0) {
        fill_lps(s, n, lps, NULL);
    }
}

void hst_z(const void *s, size_t n, size_t *z) {
    if (n > 0) {
        fill_z(s, n, z, NULL);
    }
}

bool hst_border(const void *s, size_t n, size_t *length, hst_error *error) {
    size_t *const lps = calloc(n + 1, sizeof *lps);
    if (lps == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    hst_lps(s, n, lps + 1);
    *length = lps[n];
    free(lps);
    return true;
}
