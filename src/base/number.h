/* Numbers and lists as users write them. None of this depends on the locale. */
#ifndef HST_BASE_NUMBER_H
#define HST_BASE_NUMBER_H

#include "base/error.h"

__extension__ typedef unsigned __int128 hst_u128;

enum { HST_LIST_LIMIT = 100000 }; /* values in one list */

/* A whole number: 1000, 1_000, 1e6, 2.5k, 64Ki, 1MiB, 10^9+7, 2^61-1. */
bool hst_parse_count(const char *text, uint64_t *value, hst_error *error);

/* A finite real number, 0.25 or 1e-3, or a fraction, 1/3. */
bool hst_parse_real(const char *text, double *value, hst_error *error);

typedef struct hst_list {
    uint64_t *values; /* the caller frees them */
    size_t count;
} hst_list;

/* Whole numbers and ranges: 2,4,8 or 2..16 or 2..1024x2 (each twice the last). */
bool hst_parse_list(const char *text, hst_list *list, hst_error *error);

/* The greatest common divisor; `a` where b is 0. */
static inline uint64_t hst_common_divisor(uint64_t a, uint64_t b) {
    return b == 0 ? a : hst_common_divisor(b, a % b);
}

/* Decimal digits to and from 128 bits. */
enum { HST_U128_DIGITS = 40 };
const char *hst_u128_format(hst_u128 value, char digits[HST_U128_DIGITS]);
bool hst_u128_parse(const char *digits, hst_u128 *value);

#endif
