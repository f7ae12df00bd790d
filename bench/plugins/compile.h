/* Compiling a plug-in's C file, or finding it compiled in the cache. */
#ifndef HST_BENCH_PLUGINS_COMPILE_H
#define HST_BENCH_PLUGINS_COMPILE_H

#include "bench/plugins/sources.h"

typedef enum hst_build_kind {
    HST_BUILD_PLAIN,       /* as our own matchers are built for timing */
    HST_BUILD_MARKED,      /* the same, with SMART's marks live */
    HST_BUILD_COUNTED,     /* with the plug-in's own counters */
    HST_BUILD_INSTRUMENTED /* with a call before each load, to count its reads */
} hst_build_kind;

/* `cc` with the user's flags. Threads may share it. */
typedef struct hst_compiler hst_compiler;

/* `flags` is split at spaces, and may be NULL. What is compiled lasts as long as the arena. */
const hst_compiler *hst_compiler_open(const char *flags, hst_arena *arena, hst_error *error);

/* The folders that the flags add to the search for headers, and then a NULL. */
const char *const *hst_compiler_folders(const hst_compiler *compiler);

/* The path of a new shared object. Fails with HST_INVALID, and the compiler's own words, where the
 * sources are at fault. */
const char *hst_compile(const hst_compiler *compiler, const hst_sources *sources,
                        hst_build_kind kind, hst_arena *arena, hst_error *error);

#endif
