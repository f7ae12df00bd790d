/* A rolling hash: the m symbols of a window as the digits of a number in some base, modulo Q.
 *
 * The product with the base is reduced by Shoup's method, with a quotient worked out once, so there
 * is no division for each symbol and no overflow for any Q up to 2^62. */
#ifndef HST_MATCHERS_ROLLING_H
#define HST_MATCHERS_ROLLING_H

#include "base/number.h"

#define ROLLING_MODULUS_LIMIT (UINT64_C(1) << 62)

typedef struct rolling {
    uint64_t modulus;
    uint64_t base;
    uint64_t quotient;      /* floor(base 2^64 / Q) */
    uint64_t entering[256]; /* c mod Q */
    uint64_t leaving[256];  /* -c base^m mod Q */
} rolling;

static inline void rolling_start(rolling *hash, uint64_t base, uint64_t modulus, size_t m) {
    hash->modulus = modulus;
    hash->base = base % modulus;
    hash->quotient = (uint64_t)(((hst_u128)hash->base << 64) / modulus);
    hst_u128 power = 1;
    for (hst_u128 square = hash->base; m > 0; m /= 2, square = square * square % modulus) {
        power = m % 2 == 1 ? power * square % modulus : power;
    }
    hash->entering[0] = hash->leaving[0] = 0;
    for (size_t c = 1; c < 256; c++) {
        const uint64_t less = hash->leaving[c - 1] + modulus - (uint64_t)power;
        hash->leaving[c] = less >= modulus ? less - modulus : less;
        hash->entering[c] = hash->entering[c - 1] + 1 == modulus ? 0 : hash->entering[c - 1] + 1;
    }
}

/* Moves the window on; `out` is 0 while the first one fills. The sum is only kept below 4 Q. */
static inline uint64_t rolling_step(const rolling *hash, uint64_t sum, uint8_t out, uint8_t in) {
    const uint64_t multiple = (uint64_t)(((hst_u128)sum * hash->quotient) >> 64);
    return sum * hash->base + hash->entering[in] + hash->leaving[out] - multiple * hash->modulus;
}

/* The hash that a sum stands for, below Q. */
static inline uint64_t rolling_value(const rolling *hash, uint64_t sum) {
    sum = sum >= 2 * hash->modulus ? sum - 2 * hash->modulus : sum;
    return sum >= hash->modulus ? sum - hash->modulus : sum;
}

static inline uint64_t rolling_of(const rolling *hash, const uint8_t *s, size_t m) {
    uint64_t sum = 0;
    for (size_t j = 0; j < m; j++) {
        sum = rolling_step(hash, sum, 0, s[j]);
    }
    return rolling_value(hash, sum);
}

/* Rabin-Karp's parameters, for one pattern and for a set. */
enum { RABIN_KARP_BASE, RABIN_KARP_MOD, RABIN_KARP_MOD2 };
#define RABIN_KARP_PARAMETERS                                                                      \
    {                                                                                              \
        {"base", 256, 1, UINT64_MAX}, {"mod", 1000000007, 2, ROLLING_MODULUS_LIMIT}, {             \
            "mod2", 0, 0, ROLLING_MODULUS_LIMIT                                                    \
        }                                                                                          \
    }

#endif
