/* Matchers and seeded data for tests. */
#ifndef HST_TESTS_SUPPORT_MATCHERS_H
#define HST_TESTS_SUPPORT_MATCHERS_H

#include "tests/support/test.h"

static inline void close_test_matcher(void *matcher) {
    hst_matcher_close(matcher);
}

static inline const hst_matcher *matcher_named(const char *name) {
    return test_own(hst_matcher_open(name, NULL), close_test_matcher);
}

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
