/* The files that --plugin names, one by one or as folders and globs. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_PLUGIN_FILES_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_PLUGIN_FILES_H

#include "bench/experiments/options/options.h"

typedef struct hst_named_file {
    const char *text; /* as the user would type it */
    const char *path; /* where to open it */
    bool gathered;    /* from a folder or a glob */
} hst_named_file;

typedef struct hst_named_files {
    hst_named_file *at;
    size_t count;
} hst_named_files;

bool hst_is_glob(const char *word);

/* A folder or a glob gives its C files and shared objects, in the order of their names' bytes. */
bool hst_list_plugin_files(hst_arg_items items, hst_named_files *files, hst_arena *arena,
                           hst_error *error);

#endif
