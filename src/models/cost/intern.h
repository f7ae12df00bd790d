/* Numbers vectors of integers from 0, giving equal vectors the same number. It starts as {0}. */
#ifndef HST_MODELS_COST_INTERN_H
#define HST_MODELS_COST_INTERN_H

#include "haystat.h"

typedef struct hst_interner {
    size_t count;
    int32_t *values; /* the vectors, end to end */
    size_t used, room;
    struct hst_interned {
        size_t start;
        size_t size;
    } * entries;
    size_t capacity;
    struct hst_intern_slot {
        uint32_t hash;  /* here, so that a miss in a large table touches nothing else */
        uint32_t owner; /* a number plus one, or 0 */
    } * slots;
    size_t slot_count;
} hst_interner;

/* The vector's number; a new vector gets the old `count`. -1 when memory runs out. */
int32_t hst_intern(hst_interner *interner, const int32_t *vector, size_t size);

/* Valid until the next hst_intern. */
static inline const int32_t *hst_interned(const hst_interner *interner, int32_t number) {
    return interner->values + interner->entries[number].start;
}

/* About the nanoseconds that hst_intern takes, which are more as the table outgrows each cache. */
static inline double hst_intern_work(const hst_interner *interner, size_t size) {
    enum { SMALL = 1 << 16, LARGE = 1 << 21 };
    const int look_up = 30 + 50 * (interner->count >= SMALL) + 240 * (interner->count >= LARGE);
    return look_up + 3 * (double)size;
}

void hst_interner_free(hst_interner *interner);

#endif
