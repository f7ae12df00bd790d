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
        uint32_t size, hash;
    } * entries;
    size_t capacity;
    uint32_t *slots; /* a number plus one, or 0 */
    size_t slot_count;
} hst_interner;

/* The vector's number; a new vector gets the old `count`. -1 when memory runs out. */
int32_t hst_intern(hst_interner *interner, const int32_t *vector, size_t size);

/* Valid until the next hst_intern. */
static inline const int32_t *hst_interned(const hst_interner *interner, int32_t number) {
    return interner->values + interner->entries[number].start;
}

void hst_interner_free(hst_interner *interner);

#endif
