#include "bench/runner/open.h"

#include "base/spelling.h"
#include "bench/runner/ini.h"
#include "bench/runner/resolved.h"
#include "os/data.h"
#include "os/file.h"
#include "results/folder.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { STUDY_BYTES_LIMIT = 16 << 20, MOST_SHIPPED = 64 };

static const char *find_shipped(const char *name, hst_arena *arena, hst_error *error) {
    const char *const folder = hst_data_path(arena, "studies", error);
    const char *const *const files = folder != NULL ? hst_folder_list(folder, arena, error) : NULL;
    const char *names[MOST_SHIPPED + 1] = {NULL};
    size_t count = 0;
    if (files == NULL) {
        return NULL;
    }
    for (size_t i = 0; files[i] != NULL && count < MOST_SHIPPED; i++) {
        const char *const dot = strrchr(files[i], '.');
        if (dot != NULL && strcmp(dot, ".ini") == 0) {
            names[count] = hst_arena_copy(arena, files[i], (size_t)(dot - files[i]));
            count += names[count] != NULL;
        }
    }
    size_t index = 0;
    if (!hst_choose("study", name, names, &index, error)) {
        hst_error_prefix(error, "%s",
                         hst_is_folder(name)
                             ? "that is a folder; to run its study again, name its manifest.json"
                             : "no such file");
        return NULL;
    }
    hst_error_memory(error);
    return hst_arena_printf(arena, "%s/%s.ini", folder, names[index]);
}

static bool read_ini(hst_study *study, const char *path, const hst_listener *listener,
                     hst_arena *arena, hst_error *error) {
    const char *const folder =
        hst_arena_printf(arena, "%.*s.", (int)(hst_path_name(path) - path), path);
    const hst_origin origin = {
        path, folder != NULL ? hst_arena_own(arena, realpath(folder, NULL), free) : NULL};
    hst_buffer text = {0};
    const bool ok = hst_file_read_text(path, STUDY_BYTES_LIMIT, &text, error) &&
                    (strlen(hst_buffer_string(&text)) == text.size ||
                     HST_FAIL(error, HST_INVALID, "%s is not a study: it holds NUL bytes", path)) &&
                    (origin.folder != NULL || HST_FAIL_ERRNO(error, "cannot locate %s", path)) &&
                    hst_study_start(study, origin, listener, arena, error) &&
                    hst_study_parse(study, hst_buffer_string(&text), arena, error);
    hst_buffer_free(&text);
    return ok;
}

bool hst_study_open(hst_study *study, const char *name, const hst_listener *listener,
                    hst_arena *arena, hst_error *error) {
    const char *const dot = strrchr(name, '.');
    if (dot != NULL && strcmp(dot, ".json") == 0) {
        json_t *const manifest = hst_manifest_read(name, arena, error);
        return manifest != NULL &&
               hst_study_start(study, (hst_origin){.file = name}, listener, arena, error) &&
               hst_study_from_manifest(study, manifest, arena, error);
    }
    const bool is_file =
        strpbrk(name, "./") != NULL || (access(name, F_OK) == 0 && !hst_is_folder(name));
    const char *const path = is_file ? name : find_shipped(name, arena, error);
    return path != NULL && read_ini(study, path, listener, arena, error);
}
