#include "models/cost/intern.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(hst_interner *self, size_t size) {
    int32_t *const values = hst_grow(self->values, &self->room, self->used + size, sizeof *values);
    self->values = values != NULL ? values : self->values;
    struct hst_interned *const entries =
        hst_grow(self->entries, &self->capacity, self->count, sizeof *entries);
    self->entries = entries != NULL ? entries : self->entries;
    if (values == NULL || entries == NULL || 2 * self->count < self->slot_count) {
        return values != NULL && entries != NULL;
    }
    const size_t slot_count = self->slot_count > 0 ? 4 * self->slot_count : 64;
    uint32_t *const slots = calloc(slot_count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        size_t k = entries[i].hash & (slot_count - 1);
        while (slots[k] != 0) {
            k = (k + 1) & (slot_count - 1);
        }
        slots[k] = (uint32_t)i + 1;
    }
    free(self->slots);
    self->slots = slots;
    self->slot_count = slot_count;
    return true;
}

int32_t hst_intern(hst_interner *interner, const int32_t *vector, size_t size) {
    uint64_t mixed = size;
    for (size_t i = 0; i < size; i++) {
        mixed = (mixed + (uint32_t)vector[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    const uint32_t hash = (uint32_t)(mixed >> 32);
    if (!make_room(interner, size)) {
        return -1;
    }
    size_t k = hash & (interner->slot_count - 1);
    for (; interner->slots[k] != 0; k = (k + 1) & (interner->slot_count - 1)) {
        const struct hst_interned known = interner->entries[interner->slots[k] - 1];
        if (known.hash == hash && known.size == size &&
            memcmp(interner->values + known.start, vector, size * sizeof *vector) == 0) {
            return (int32_t)interner->slots[k] - 1;
        }
    }
    memcpy(interner->values + interner->used, vector, size * sizeof *vector);
    interner->entries[interner->count] =
        (struct hst_interned){interner->used, (uint32_t)size, hash};
    interner->used += size;
    interner->slots[k] = (uint32_t)++interner->count;
    return (int32_t)interner->count - 1;
}

void hst_interner_free(hst_interner *interner) {
    free(interner->values);
    free(interner->entries);
    free(interner->slots);
    *interner = (hst_interner){0};
}
