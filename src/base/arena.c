#include "base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct hst_arena_block {
    struct hst_arena_block *next;
    void *object;
    void (*release)(void *);
};

void *hst_arena_own(hst_arena *arena, void *object, void (*release)(void *)) {
    if (object == NULL) {
        return NULL;
    }
    struct hst_arena_block *const block = malloc(sizeof *block);
    if (block == NULL) {
        release(object);
        return NULL;
    }
    *block = (struct hst_arena_block){arena->blocks, object, release};
    arena->blocks = block;
    return object;
}

void *hst_arena_alloc(hst_arena *arena, size_t count, size_t size) {
    count = count > 0 ? count : 1;
    if (arena->allocate != NULL) {
        return size <= SIZE_MAX / count ? arena->allocate(arena, count * size) : NULL;
    }
    return hst_arena_own(arena, calloc(count, size), free);
}

char *hst_arena_copy(hst_arena *arena, const void *data, size_t size) {
    char *const copy = hst_arena_alloc(arena, size + 1, 1);
    if (copy != NULL && size > 0) {
        memcpy(copy, data, size);
    }
    return copy;
}

char *hst_arena_printf(hst_arena *arena, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return size < 0 ? NULL : hst_arena_own(arena, text, free);
}

void hst_arena_free(hst_arena *arena) {
    while (arena->blocks != NULL) {
        struct hst_arena_block *const block = arena->blocks;
        arena->blocks = block->next;
        block->release(block->object);
        free(block);
    }
}
