#include "bench/plugins/plugin.h"

#include "bench/isolate.h"
#include "bench/plugins/compile.h"
#include "bench/plugins/include/haystat_plugin.h"
#include "os/file.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef int (*smart_search)(unsigned char *pattern, int m, unsigned char *text, int n);

typedef struct library {
    const char *path;
    const haystat_plugin_interface *ours;
    smart_search smart;
} library;

typedef struct plugin {
    library builds[2]; /* plain and counted */
    hst_algorithm algorithms[2];
    struct findings {
        hst_error failure;
        bool is_smart;
        unsigned counters;
    } * found; /* shared */
} plugin;

static bool load(library *self, hst_error *error) {
    if (self->ours != NULL || self->smart != NULL) {
        return true;
    }
    void *const handle = dlopen(self->path, RTLD_NOW | RTLD_LOCAL);
    if (handle == NULL) {
        return HST_FAIL(error, HST_INVALID, "cannot load it: %s", dlerror());
    }
    self->ours = dlsym(handle, "haystat_plugin");
    if (self->ours != NULL) {
        return self->ours->version == HAYSTAT_PLUGIN_VERSION ||
               HST_FAIL(error, HST_INVALID,
                        "it has interface version %u, and this haystat knows %d",
                        self->ours->version, HAYSTAT_PLUGIN_VERSION);
    }
    const void *const symbol = dlsym(handle, "search");
    memcpy(&self->smart, &symbol, sizeof self->smart);
    return symbol != NULL ||
           HST_FAIL(error, HST_INVALID, "it defines neither haystat_plugin nor SMART's search");
}

static void inspect(void *context) {
    plugin *const self = context;
    hst_set_deadline(5);
    if (load(&self->builds[0], &self->found->failure)) {
        self->found->is_smart = self->builds[0].ours == NULL;
        self->found->counters = self->builds[0].ours != NULL ? self->builds[0].ours->counters : 0;
    }
}

typedef struct prepared {
    const library *build;
    void *state;
    unsigned char pattern[]; /* SMART's writable copy, with zeros around it */
} prepared;

static bool prepare_with(library *build, hst_query *query, hst_error *error) {
    prepared *const self =
        load(build, error)
            ? hst_allocate_tables(query, sizeof *self,
                                  build->smart != NULL ? query->m + 2 * HST_SMART_PADDING : 0, 1,
                                  error)
            : NULL;
    if (self == NULL) {
        return false;
    }
    self->build = build;
    if (build->smart != NULL) {
        memcpy(self->pattern + HST_SMART_PADDING, query->pattern, query->m);
        return true;
    }
    self->state = build->ours->prepare(query->pattern, query->m);
    if (self->state == NULL) {
        free(self);
        return HST_FAIL(error, HST_UNSUPPORTED, "it declines a pattern of length %zu", query->m);
    }
    return true;
}

static bool prepare_plain(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    return prepare_with(&((plugin *)query->context)->builds[0], query, error);
}

static bool prepare_counted(hst_query *query, hst_probe *probe, hst_error *error) {
    (void)probe;
    return prepare_with(&((plugin *)query->context)->builds[1], query, error);
}

static int report(void *sink, size_t offset) {
    return !hst_stop_at(sink, offset);
}

static size_t search(const hst_query *query, const uint8_t *text, size_t n, const hst_sink *sink,
                     hst_probe *probe) {
    prepared *const self = query->tables;
    if (self->build->smart != NULL) {
        /* The harness gives it a private copy of the text, which it may write to. */
        unsigned char *writable = NULL;
        memcpy(&writable, &text, sizeof writable);
        const int matches = n <= INT_MAX / 2 ? self->build->smart(self->pattern + HST_SMART_PADDING,
                                                                  (int)query->m, writable, (int)n)
                                             : -1;
        return matches < 0 ? HST_DECLINED : (size_t)matches;
    }
    haystat_counts counts = {0};
    hst_sink own = sink != NULL ? *sink : (hst_sink){0};
    const size_t matches = self->build->ours->search(self->state, text, n,
                                                     sink != NULL ? report : NULL, &own, &counts);
    if (probe != NULL) {
        probe->counts.of[HST_WINDOWS] += counts.windows;
        probe->counts.of[HST_COMPARISONS] += counts.comparisons;
        probe->counts.of[HST_READS] += counts.reads;
        probe->counts.of[HST_SPURIOUS] += counts.spurious;
    }
    return matches;
}

static void release(hst_query *query) {
    prepared *const self = query->tables;
    if (self->build->ours != NULL && self->build->ours->free != NULL) {
        self->build->ours->free(self->state);
    }
    free(self);
}

const hst_matcher *hst_plugin_open(const char *path, const char *flags, hst_arena *arena,
                                   hst_error *error) {
    const char *const file = hst_path_name(path);
    const char *const dot = strrchr(file, '.');
    const bool is_source = dot != NULL && strcmp(dot, ".c") == 0;
    const char *const name = hst_arena_copy(
        arena, file, dot != NULL && dot != file ? (size_t)(dot - file) : strlen(file));
    plugin *const self = hst_arena_alloc(arena, 1, sizeof *self);
    hst_ending ending = HST_RETURNED;
    hst_error_memory(error); /* unless there is another cause */
    if (name == NULL || self == NULL) {
        return NULL;
    }
    self->found = hst_shared_memory(sizeof *self->found, arena, error);
    self->builds[0].path = is_source
                               ? hst_compile_plugin(path, flags, false, arena, error)
                               : hst_arena_printf(arena, "%s%s", *path == '/' ? "" : "./", path);
    /* One that dies as it is loaded will do so again in its own cells, and lose only those. */
    if (self->found == NULL || self->builds[0].path == NULL ||
        !hst_isolate(inspect, self, &ending, error)) {
        return NULL;
    }
    if (self->found->failure.status != HST_OK) {
        hst_error_set(error, HST_INVALID, "%s: %s", path, self->found->failure.message);
        return NULL;
    }
    const bool counts = is_source && self->found->counters != 0;
    self->builds[1].path = counts ? hst_compile_plugin(path, flags, true, arena, error) : "";
    for (size_t k = 0; k < 2; k++) {
        self->algorithms[k] = (hst_algorithm){.name = "plug-in",
                                              .counters = self->found->counters,
                                              .prepare = k == 0 ? prepare_plain : prepare_counted,
                                              .search = search,
                                              .release = release};
    }
    const hst_builds builds = {&self->algorithms[0], counts ? &self->algorithms[1] : NULL};
    hst_matcher *const matcher =
        self->builds[1].path != NULL
            ? hst_arena_own(arena, hst_matcher_new(name, builds, (hst_builds){0}, error),
                            hst_matcher_release)
            : NULL;
    if (matcher != NULL) {
        matcher->context = self;
    }
    return matcher;
}

bool hst_is_plugin(const hst_matcher *matcher) {
    return matcher->single.plain != NULL && matcher->single.plain->search == search;
}

bool hst_is_smart(const hst_matcher *matcher) {
    return hst_is_plugin(matcher) && ((const plugin *)matcher->context)->found->is_smart;
}
