#include "bench/timing/pages.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

static void *allocate(hst_arena *arena, size_t size) {
    hst_pages *const self = (hst_pages *)arena;
    if (size > SIZE_MAX - 2 * (size_t)HUGE_PAGE) {
        return NULL;
    }
    size = round_up(size, alignof(max_align_t));
    if (size > self->left) {
        const size_t length = round_up(size, HUGE_PAGE);
        uint8_t *const pages = hst_arena_own(arena, aligned_alloc(HUGE_PAGE, length), free);
        if (pages == NULL) {
            return NULL;
        }
        madvise(pages, length, MADV_HUGEPAGE); /* small ones will do */
        self->room = pages;
        self->left = length;
    }
    uint8_t *const start = self->room;
    self->room += size;
    self->left -= size;
    return memset(start, 0, size);
}

hst_pages hst_no_pages(void) {
    return (hst_pages){.arena.allocate = allocate};
}
