#include "bench/experiments/options/plugin_files.h"

#include "os/file.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool hst_is_glob(const char *word) {
    return strpbrk(word, "*?[") != NULL;
}

static bool is_plugin_file(const char *path) {
    const char *const dot = strrchr(path, '.');
    return dot != NULL && (strcasecmp(dot, ".c") == 0 || strcmp(dot, ".so") == 0) &&
           !hst_is_folder(path);
}

/* glob() sorts as the locale does, and only within each alternative in braces. */
static int by_bytes(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Adds the plug-ins among the paths that match. The first `hidden` bytes of each are a study's
 * folder, which the user did not type. */
static bool gather(const char *pattern, size_t hidden, hst_buffer *list, hst_arena *arena) {
    glob_t found = {0};
    bool ok = glob(pattern, GLOB_BRACE | GLOB_NOSORT, NULL, &found) != GLOB_NOSPACE;
    if (found.gl_pathc > 0) {
        qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, by_bytes);
    }
    for (size_t i = 0; ok && i < found.gl_pathc; i++) {
        if (is_plugin_file(found.gl_pathv[i])) {
            const char *const path = hst_arena_printf(arena, "%s", found.gl_pathv[i]);
            ok = path != NULL;
            const hst_named_file file = {
                .text = ok ? path + hidden : NULL, .path = path, .gathered = true};
            hst_buffer_add(list, &file, sizeof file);
        }
    }
    globfree(&found);
    return ok;
}

static void add_literally(hst_buffer *pattern, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (strchr("*?[]{}\\", text[i]) != NULL) {
            hst_buffer_add_char(pattern, '\\');
        }
        hst_buffer_add_char(pattern, text[i]);
    }
}

static bool add_item(hst_arg_item item, hst_buffer *list, hst_arena *arena, hst_error *error) {
    const bool is_folder = hst_is_folder(item.path);
    const bool has_wildcards = hst_is_glob(item.text) || strchr(item.text, '{') != NULL;
    if (!is_folder && (!has_wildcards || access(item.path, F_OK) == 0)) {
        const hst_named_file file = {.text = item.text, .path = item.path};
        hst_buffer_add(list, &file, sizeof file);
        return true;
    }
    const size_t size = strlen(item.path);
    const size_t hidden = size > strlen(item.text) ? size - strlen(item.text) : 0;
    hst_buffer pattern = {0};
    if (is_folder) {
        add_literally(&pattern, item.path, size);
        hst_buffer_add_string(&pattern, item.path[size - 1] == '/' ? "*" : "/*");
    } else {
        add_literally(&pattern, item.path, hidden);
        hst_buffer_add_string(&pattern, item.path + hidden);
    }
    const size_t before = list->size;
    const bool ok = hst_buffer_ok(&pattern, NULL) && gather(pattern.data, hidden, list, arena);
    hst_buffer_free(&pattern);
    if (!ok || list->failed) {
        return HST_FAIL_MEMORY(error);
    }
    return list->size > before || HST_FAIL(error, HST_INVALID, "%s %s no .c or .so file", item.text,
                                           is_folder ? "holds" : "matches");
}

bool hst_list_plugin_files(hst_arg_items items, hst_named_files *files, hst_arena *arena,
                           hst_error *error) {
    hst_buffer list = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < items.count; i++) {
        ok = add_item(items.at[i], &list, arena, error);
    }
    *files = (hst_named_files){.at = (void *)hst_arena_copy(arena, list.data, list.size),
                               .count = list.size / sizeof *files->at};
    ok = ok && ((files->at != NULL && !list.failed) || HST_FAIL_MEMORY(error));
    hst_buffer_free(&list);
    return ok;
}
