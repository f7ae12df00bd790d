/* The program defines malloc and its kin, which the C library allows. Each passes the call on to
 * the real one, so that every library's and plug-in's allocations come by here, at the cost of a
 * test and a jump while nobody watches. A sanitizer defines them too, and offers hooks instead. */
#include "bench/memory/heap.h"

#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#endif

static volatile bool watching;
static _Atomic ptrdiff_t held;
static _Atomic ptrdiff_t peak;

static void change(ptrdiff_t bytes) {
    const ptrdiff_t now = atomic_fetch_add(&held, bytes) + bytes;
    if (now > peak) {
        peak = now;
    }
}

#ifdef SANITIZED

/* NOLINTBEGIN(bugprone-reserved-identifier): gcc ships no header for these */
size_t __sanitizer_get_allocated_size(const volatile void *block);
int __sanitizer_install_malloc_and_free_hooks(void (*allocated)(const volatile void *, size_t),
                                              void (*freed)(const volatile void *));
/* NOLINTEND(bugprone-reserved-identifier) */

static void on_allocation(const volatile void *block, size_t size) {
    (void)block;
    change(watching ? (ptrdiff_t)size : 0);
}

static void on_free(const volatile void *block) {
    change(watching && block != NULL ? -(ptrdiff_t)__sanitizer_get_allocated_size(block) : 0);
}

static void install(void) {
    static bool installed;
    installed = installed || __sanitizer_install_malloc_and_free_hooks(on_allocation, on_free);
}

#else

static struct {
    void *(*malloc)(size_t);
    void *(*calloc)(size_t, size_t);
    void *(*realloc)(void *, size_t);
    void *(*memalign)(size_t, size_t);
    int (*posix_memalign)(void **, size_t, size_t);
    void *(*mmap)(void *, size_t, int, int, int, long);
    int (*munmap)(void *, size_t);
    void (*free)(void *);
} real;

static void find(void *function, const char *name) {
    const void *const symbol = dlsym(RTLD_NEXT, name);
    memcpy(function, &symbol, sizeof symbol);
}

/* The first call comes before there are threads. An old dlsym calls calloc, and bears its failing.
 */
static bool install(void) {
    static bool started;
    if (!started) {
        started = true;
        find(&real.malloc, "malloc");
        find(&real.calloc, "calloc");
        find(&real.realloc, "realloc");
        find(&real.memalign, "memalign");
        find(&real.posix_memalign, "posix_memalign");
        find(&real.mmap, "mmap");
        find(&real.munmap, "munmap");
        find(&real.free, "free");
    }
    return real.free != NULL;
}

static bool is_ready(void) {
    return real.free != NULL || install();
}

static ptrdiff_t size_of(void *block) {
    return watching && block != NULL ? (ptrdiff_t)malloc_usable_size(block) : 0;
}

static void *taken(void *block) {
    if (watching) {
        change(size_of(block));
    }
    return block;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */
void *malloc(size_t size) {
    return is_ready() ? taken(real.malloc(size)) : NULL;
}

void *calloc(size_t count, size_t size) {
    return is_ready() ? taken(real.calloc(count, size)) : NULL;
}

void *realloc(void *block, size_t size) {
    const ptrdiff_t before = size_of(block);
    void *const moved = is_ready() ? real.realloc(block, size) : NULL;
    if (watching && (moved != NULL || size == 0)) {
        change(size_of(moved) - before);
    }
    return moved;
}

void *memalign(size_t alignment, size_t size) {
    return is_ready() ? taken(real.memalign(alignment, size)) : NULL;
}

void *aligned_alloc(size_t alignment, size_t size) {
    return memalign(alignment, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    const int failure = is_ready() ? real.posix_memalign(block, alignment, size) : ENOMEM;
    taken(failure == 0 ? *block : NULL);
    return failure;
}

void free(void *block) {
    if (watching) {
        change(-size_of(block));
    }
    if (is_ready()) {
        real.free(block);
    }
}

int munmap(void *address, size_t size) {
    const int failure = is_ready() ? real.munmap(address, size) : -1;
    if (watching && failure == 0) {
        change(-(ptrdiff_t)size);
    }
    return failure;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* Named by a label, since with large-file support the header turns mmap into mmap64. */
void *hst_watched_mmap(void *address, size_t size, int protection, int flags, int file,
                       long offset) __asm__("mmap");

void *hst_watched_mmap(void *address, size_t size, int protection, int flags, int file,
                       long offset) {
    install();
    void *const mapping = real.mmap(address, size, protection, flags, file, offset);
    if (watching && (intptr_t)mapping != -1) {
        change((ptrdiff_t)size);
    }
    return mapping;
}

#endif

bool hst_heap_watch(void) {
    install();
    watching = true;
    peak = held = 0;
    /* Through the C library, as a plug-in's allocations come. */
    char *(*const volatile duplicate)(const char *) = strdup;
    free(duplicate("trial"));
    const bool seen = peak > 0;
    peak = held = 0;
    return seen;
}

size_t hst_heap_peak(void) {
    watching = false;
    return (size_t)peak;
}
