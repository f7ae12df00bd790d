/* How a string overlaps itself: the tables that several matchers and the string tools share. */
#ifndef HST_MATCHERS_BORDERS_H
#define HST_MATCHERS_BORDERS_H

#include "matchers/probe.h"

/* lps[i] is the length of the longest proper border of s[0..i]. */
static inline void fill_lps(const uint8_t *s, size_t n, size_t *lps, hst_probe *probe) {
    size_t border = 0;
    lps[0] = 0;
    for (size_t i = 1; i < n;) {
        if (SELF_EQUAL(s, i, border)) {
            lps[i++] = ++border;
        } else if (border > 0) {
            border = lps[border - 1];
        } else {
            lps[i++] = 0;
        }
    }
}

/* z[i] is the length of the longest common prefix of s and s[i..]. */
static inline void fill_z(const uint8_t *s, size_t n, size_t *z, hst_probe *probe) {
    size_t left = 0;
    size_t right = 0; /* s[left..right) is the prefix of s that reaches furthest */
    z[0] = n;
    for (size_t i = 1; i < n; i++) {
        if (i < right && z[i - left] < right - i) {
            z[i] = z[i - left];
            continue;
        }
        left = i;
        right = right > i ? right : i;
        while (right < n && SELF_EQUAL(s, right, right - i)) {
            right++;
        }
        z[i] = right - i;
    }
}

#endif
