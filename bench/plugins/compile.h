/* Compiling a plug-in's C file. */
#ifndef HST_BENCH_PLUGINS_COMPILE_H
#define HST_BENCH_PLUGINS_COMPILE_H

#include "base/arena.h"

/* The path of a shared object, which lasts as long as the arena. */
const char *hst_compile_plugin(const char *path, const char *flags, bool counted, hst_arena *arena,
                               hst_error *error);

#endif
