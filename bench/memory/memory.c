#include "bench/memory/memory.h"

#include "bench/isolate.h"
#include "bench/memory/heap.h"
#include "bench/plugins/plugin.h"
#include "bench/searching.h"
#include "os/file.h"

#include <link.h>
#include <math.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    OBJECT_LIMIT = 1 << 30,
    /* Left unpainted below the painter's frame: its own variables and the red zone. */
    PAINTER_ROOM = 256,
};

#define PAINT UINT64_C(0xA5C3E1F00F1E3C5A)

typedef struct task {
    const hst_matcher *matcher;
    const hst_workload *workload;
    hst_trial trial;
    hst_mode mode;
    /* For SMART's form, whose preparation is only our copy of the pattern; else NULL. */
    const hst_searcher *prepared;
    bool failed;
} task;

__attribute__((noinline)) static void perform(task *self) {
    hst_searcher *const own =
        self->prepared == NULL
            ? hst_prepare_trial(self->matcher, self->workload, &self->trial, NULL, NULL)
            : NULL;
    const hst_searcher *const searcher = own != NULL ? own : self->prepared;
    self->failed |= searcher == NULL || hst_search_records(searcher, self->trial.text, self->mode,
                                                           NULL) == HST_DECLINED;
    hst_searcher_free(own);
}

/* The lowest address of the stack that is mapped: it grows as it is used, and never shrinks. */
static uint8_t *stack_bottom(uint8_t *from) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    pthread_attr_t attributes;
    void *limit = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
        return NULL;
    }
    pthread_attr_getstack(&attributes, &limit, &size);
    pthread_attr_destroy(&attributes);
    uint8_t *bottom = from - (uintptr_t)from % page;
    unsigned char resident = 0;
    while (bottom - page >= (uint8_t *)limit && mincore(bottom - page, page, &resident) == 0) {
        bottom -= page;
    }
    return bottom;
}

/* Paints the unused stack, performs the task, and sees how deep the paint is gone. The task must
 * have been performed before, so that the stack has grown to hold it and no first call goes through
 * the dynamic linker. */
__attribute__((noinline, no_sanitize("address", "thread"))) static double stack_depth(task *self) {
    uint8_t *const frame = __builtin_frame_address(0);
    volatile uint64_t *const bottom = (void *)stack_bottom(frame);
    const volatile uint64_t *const top = (void *)(frame - PAINTER_ROOM);
    if (bottom == NULL) {
        return NAN;
    }
    for (volatile uint64_t *word = bottom; word < top; word++) {
        *word = PAINT;
    }
    perform(self);
    const volatile uint64_t *word = bottom;
    while (word < top && *word == PAINT) {
        word++;
    }
    return (double)(top - word) * sizeof *word;
}

typedef struct usage {
    double heap, stack;
} usage;

static usage usage_of(task *self) {
    const bool watched = hst_heap_watch();
    perform(self);
    const double heap = (double)hst_heap_peak();
    stack_depth(self); /* grows the stack to the very page that the next call will reach */
    const double stack = stack_depth(self);
    return watched && !self->failed ? (usage){heap, stack} : (usage){NAN, NAN};
}

static size_t find_nothing(const hst_query *query, const uint8_t *text, size_t n,
                           const hst_sink *sink, hst_probe *probe) {
    (void)query;
    (void)text;
    (void)n;
    (void)sink;
    (void)probe;
    return 0;
}

/* What the task takes with a matcher that does nothing: our copy of the patterns, and our frames.
 */
static usage overhead_of(const task *real) {
    const bool as_set = real->workload->set_size > 0;
    const hst_algorithm idle = {.takes_sets =
                                    hst_matcher_builds(real->matcher, as_set).plain->takes_sets,
                                .search = find_nothing};
    char name[] = "idle";
    const hst_matcher matcher = {.name = name, .single.plain = &idle};
    task self = *real;
    self.matcher = &matcher;
    return real->prepared == NULL ? usage_of(&self) : (usage){0, 0};
}

static hst_records padded(hst_records text, size_t m, hst_arena *arena) {
    hst_bytes *const records = hst_arena_alloc(arena, text.count, sizeof *records);
    for (size_t i = 0; records != NULL && i < text.count; i++) {
        records[i] = (hst_bytes){hst_smart_copy(text.at[i], m, arena), text.at[i].size};
        if (records[i].data == NULL) {
            return (hst_records){0};
        }
    }
    return (hst_records){records, text.count};
}

/* In shared memory. */
typedef struct errand {
    task task;
    double max_seconds;
    double bytes;
} errand;

/* Its memory goes with the child. */
static void measure_in_child(void *context) {
    errand *const self = context;
    task own = self->task;
    hst_arena arena = {0};
    hst_set_deadline(3 * self->max_seconds);
    if (!hst_plugin_load(own.matcher)) {
        return;
    }
    if (hst_is_smart(own.matcher)) {
        own.trial.text = padded(own.trial.text, own.workload->m, &arena);
        own.prepared = hst_prepare_trial(own.matcher, own.workload, &own.trial, NULL, NULL);
        if (own.trial.text.at == NULL || own.prepared == NULL) {
            return;
        }
    }
    const usage overhead = overhead_of(&own);
    const usage whole = usage_of(&own);
    if (!isnan(whole.heap + whole.stack)) {
        self->bytes = fmax(0, whole.heap - overhead.heap) + fmax(0, whole.stack - overhead.stack);
    }
}

static bool holds_variables(const char *section) {
    static const char *const starts[] = {".data", ".bss",   ".rodata", ".tdata",
                                         ".tbss", ".ldata", ".lbss"};
    for (size_t i = 0; i < HST_LENGTH(starts); i++) {
        if (strncmp(section, starts[i], strlen(starts[i])) == 0) {
            return true;
        }
    }
    return false;
}

static bool read_at(const hst_buffer *file, size_t offset, void *to, size_t size) {
    if (offset > file->size || size > file->size - offset) {
        return false;
    }
    memcpy(to, file->data + offset, size);
    return true;
}

/* The sizes of an ELF object's variables and constants; NaN where it has no table of sections. */
static double sum_sections(const hst_buffer *file) {
    ElfW(Ehdr) header;
    ElfW(Shdr) names;
    if (!read_at(file, 0, &header, sizeof header) || header.e_shnum == 0 ||
        !read_at(file, header.e_shoff + header.e_shstrndx * sizeof names, &names, sizeof names)) {
        return NAN;
    }
    double bytes = 0;
    for (size_t i = 0; i < header.e_shnum; i++) {
        ElfW(Shdr) section;
        if (!read_at(file, header.e_shoff + i * sizeof section, &section, sizeof section) ||
            names.sh_offset + section.sh_name >= file->size) {
            return NAN;
        }
        if (holds_variables(file->data + names.sh_offset + section.sh_name)) {
            bytes += (double)section.sh_size;
        }
    }
    return bytes;
}

/* Our own matchers have no static variables, and share their few constants with the program. */
static double static_bytes(const hst_matcher *matcher) {
    if (!hst_is_plugin(matcher)) {
        return 0;
    }
    hst_buffer file = {0};
    const double bytes = hst_file_read(hst_plugin_object(matcher), OBJECT_LIMIT, &file, NULL)
                             ? sum_sections(&file)
                             : (double)NAN;
    hst_buffer_free(&file);
    return bytes;
}

double hst_peak_memory(const hst_matcher *matcher, const hst_workload *workload,
                       const hst_trial *trials, size_t count, hst_mode mode, double max_seconds) {
    hst_arena arena = {0};
    errand *const shared = hst_shared_memory(sizeof *shared, &arena, NULL);
    double most = shared != NULL ? 0 : (double)NAN;
    for (size_t i = 0; shared != NULL && !isnan(most) && i < count; i++) {
        *shared = (errand){
            .task = {.matcher = matcher, .workload = workload, .trial = trials[i], .mode = mode},
            .max_seconds = max_seconds,
            .bytes = NAN};
        hst_ending ending = HST_RETURNED;
        hst_isolate(measure_in_child, shared, &ending, NULL);
        most = shared->bytes <= most ? most : shared->bytes;
    }
    hst_arena_free(&arena);
    return isnan(most) ? most : most + static_bytes(matcher);
}
