/* Repeated substrings, by a rolling hash. Equal hashes are always verified, so a collision costs
 * time and never a wrong answer. */
#include "strings/repeats.h"

#include "base/buffer.h"
#include "matchers/rolling.h"

#include <stdlib.h>
#include <string.h>

#define MODULUS ((UINT64_C(1) << 61) - 1)
#define BASE UINT64_C(0x1D8E4E27C47D124F)
#define NONE UINT32_MAX

typedef struct slot {
    uint32_t check;  /* some bits of the hash */
    uint32_t offset; /* plus one; 0 in an empty slot */
} slot;

typedef struct finder {
    hst_bytes s;
    uint64_t modulus;
    uint32_t *first; /* for each window, the first one equal to it, or NONE if it was skipped */
    uint32_t *count; /* for each first window, how many are equal to it */
    bool *unique;    /* windows known to occur once, as a shorter one there does */
    slot *slots;
    size_t capacity;
} finder;

static void finder_free(finder *self) {
    free(self->first);
    free(self->count);
    free(self->unique);
    free(self->slots);
}

static bool finder_start(finder *self, hst_bytes s, uint64_t modulus, hst_error *error) {
    *self = (finder){.s = s, .modulus = modulus, .capacity = s.size + s.size / 2 + 1};
    if (s.size > INT32_MAX) {
        return HST_FAIL(error, HST_LIMIT, "repeats are sought in texts up to the limit of 2 GiB");
    }
    self->first = calloc(s.size + 1, sizeof *self->first);
    self->count = calloc(s.size + 1, sizeof *self->count);
    self->unique = calloc(s.size + 1, sizeof *self->unique);
    self->slots = calloc(self->capacity, sizeof *self->slots);
    return (self->first != NULL && self->count != NULL && self->unique != NULL &&
            self->slots != NULL) ||
           HST_FAIL_MEMORY(error);
}

static uint32_t first_equal(finder *self, size_t i, size_t m, uint64_t hash) {
    const uint8_t *const s = self->s.data;
    /* Inside a long repeat one symbol settles it, which keeps periodic text linear. */
    const size_t before = i > 0 ? self->first[i - 1] : NONE;
    if (before + 1 < i && s[before + m] == s[i + m - 1]) {
        return self->first[before + 1];
    }
    const uint64_t mixed = hash * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t k = (size_t)((hst_u128)mixed * self->capacity >> 64);;
         k = (k + 1) % self->capacity) {
        slot *const place = &self->slots[k];
        if (place->offset == 0) {
            *place = (slot){(uint32_t)hash, (uint32_t)i + 1};
            return (uint32_t)i;
        }
        if (place->check == (uint32_t)hash && memcmp(s + place->offset - 1, s + i, m) == 0) {
            return place->offset - 1;
        }
    }
}

/* Groups the windows of length m, and returns the leftmost that repeats, or NONE. */
static uint32_t group_windows(finder *self, size_t m) {
    const uint8_t *const s = self->s.data;
    rolling hash;
    rolling_start(&hash, BASE, self->modulus, m);
    memset(self->slots, 0, self->capacity * sizeof *self->slots);
    uint32_t leftmost = NONE;
    uint64_t sum = rolling_of(&hash, s, m - 1);
    for (size_t i = 0; i + m <= self->s.size; i++) {
        sum = rolling_step(&hash, sum, i > 0 ? s[i - 1] : 0, s[i + m - 1]);
        const uint32_t first =
            self->unique[i] ? NONE : first_equal(self, i, m, rolling_value(&hash, sum));
        self->first[i] = first;
        self->count[i] = 0;
        if (first != NONE && ++self->count[first] > 1 && first < leftmost) {
            leftmost = first;
        }
    }
    return leftmost;
}

bool hst_repeats_modulo(hst_bytes s, size_t m, uint64_t modulus, hst_repeat **repeats,
                        size_t *count, hst_error *error) {
    *repeats = NULL;
    *count = 0;
    if (m == 0) {
        return HST_FAIL(error, HST_INVALID, "the length of a repeat must be at least 1");
    }
    finder self;
    bool ok = finder_start(&self, s, modulus, error);
    size_t capacity = 0;
    for (size_t i = ok && m <= s.size ? group_windows(&self, m) : NONE;
         ok && i != NONE && i + m <= s.size; i++) {
        if (self.count[i] < 2) {
            continue;
        }
        hst_repeat *const grown = hst_grow(*repeats, &capacity, *count, sizeof *grown);
        if (grown == NULL) {
            free(*repeats);
            ok = HST_FAIL_MEMORY(error);
        } else {
            grown[(*count)++] = (hst_repeat){i, m, self.count[i]};
        }
        *repeats = grown;
    }
    finder_free(&self);
    return ok;
}

/* Doubles the length until it is too long, and then halves the gap. */
bool hst_longest_repeat_modulo(hst_bytes s, uint64_t modulus, hst_repeat *repeat,
                               hst_error *error) {
    finder self;
    const bool ok = finder_start(&self, s, modulus, error);
    *repeat = (hst_repeat){0};
    for (size_t too_long = s.size; ok && repeat->length + 1 < too_long;) {
        const size_t middle = (repeat->length + too_long) / 2;
        const size_t m = 2 * repeat->length + 8 < middle ? 2 * repeat->length + 8 : middle;
        const uint32_t leftmost = group_windows(&self, m);
        if (leftmost == NONE) {
            too_long = m;
            continue;
        }
        *repeat = (hst_repeat){leftmost, m, self.count[leftmost]};
        for (size_t i = 0; i + m <= s.size; i++) {
            self.unique[i] = self.first[i] == NONE || self.count[self.first[i]] == 1;
        }
    }
    finder_free(&self);
    return ok;
}

bool hst_repeats(const void *s, size_t n, size_t m, hst_repeat **repeats, size_t *count,
                 hst_error *error) {
    return hst_repeats_modulo((hst_bytes){s, n}, m, MODULUS, repeats, count, error);
}

bool hst_longest_repeat(const void *s, size_t n, hst_repeat *repeat, hst_error *error) {
    return hst_longest_repeat_modulo((hst_bytes){s, n}, MODULUS, repeat, error);
}
