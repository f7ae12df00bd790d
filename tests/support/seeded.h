/* Seeded data for tests. */
#ifndef HST_TESTS_SUPPORT_SEEDED_H
#define HST_TESTS_SUPPORT_SEEDED_H

#include <stddef.h>
#include <stdint.h>

static inline size_t random_below(uint64_t *state, size_t bound) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(*state >> 33) % bound;
}

/* The digits of `number` in base r, as symbols. */
static inline void spell(size_t number, const char *symbols, size_t r, uint8_t *out, size_t size) {
    for (size_t i = 0; i < size; i++, number /= r) {
        out[i] = (uint8_t)symbols[number % r];
    }
}

#endif
