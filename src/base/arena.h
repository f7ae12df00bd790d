/* Allocations that are freed together. An arena starts as {0}. Each function returns NULL when
 * memory runs out. */
#ifndef HST_BASE_ARENA_H
#define HST_BASE_ARENA_H

#include "base/error.h"

typedef struct hst_arena {
    struct hst_arena_block *blocks;
    /* In place of calloc, or NULL. It gives zeroed room that the arena already owns. */
    void *(*allocate)(struct hst_arena *arena, size_t size);
} hst_arena;

/* Zeroed room for `count` items. */
void *hst_arena_alloc(hst_arena *arena, size_t count, size_t size);

/* A copy with a NUL after it. */
char *hst_arena_copy(hst_arena *arena, const void *data, size_t size);
char *hst_arena_printf(hst_arena *arena, const char *format, ...) HST_PRINTF(2);

/* Has release(object) called when the arena is freed, the latest first, and returns the object.
 * On failure it is called at once. A NULL object is passed through. */
void *hst_arena_own(hst_arena *arena, void *object, void (*release)(void *));

void hst_arena_free(hst_arena *arena);

#endif
