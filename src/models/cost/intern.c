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
    struct hst_intern_slot *const slots = calloc(slot_count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < self->slot_count; i++) {
        if (self->slots[i].owner == 0) {
            continue;
        }
        size_t k = self->slots[i].hash & (slot_count - 1);
        while (slots[k].owner != 0) {
            k = (k + 1) & (slot_count - 1);
        }
        slots[k] = self->slots[i];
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
    for (; interner->slots[k].owner != 0; k = (k + 1) & (interner->slot_count - 1)) {
        const int32_t number = (int32_t)interner->slots[k].owner - 1;
        if (interner->slots[k].hash == hash && interner->entries[number].size == size &&
            memcmp(hst_interned(interner, number), vector, size * sizeof *vector) == 0) {
            return number;
        }
    }
    memcpy(interner->values + interner->used, vector, size * sizeof *vector);
    interner->entries[interner->count] = (struct hst_interned){interner->used, size};
    interner->used += size;
    interner->slots[k] = (struct hst_intern_slot){hash, (uint32_t)++interner->count};
    return (int32_t)interner->count - 1;
}

void hst_interner_free(hst_interner *interner) {
    free(interner->values);
    free(interner->entries);
    free(interner->slots);
    *interner = (hst_interner){0};
}
