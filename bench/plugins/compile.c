#include "bench/plugins/compile.h"

#include "os/data.h"
#include "os/file.h"
#include "os/process.h"

#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 256, SOURCE_LIMIT = 1 << 26 };

/* A quoted #include looks beside its file first. So the source is copied next to a link to our
 * SMART headers, and its own folder is searched after that. */
static bool stage(const char *path, const char *copy, const char *link, const char *headers,
                  hst_error *error) {
    hst_buffer source = {0};
    const bool ok = hst_file_read(path, SOURCE_LIMIT, &source, error) &&
                    hst_file_write(copy, &source, error) &&
                    (symlink(headers, link) == 0 || HST_FAIL_ERRNO(error, "cannot make %s", link));
    hst_buffer_free(&source);
    return ok;
}

static bool compile(const char *const *argv, const char *path, hst_error *error) {
    hst_buffer complaints = {0};
    int status = 0;
    const bool ok =
        hst_process_run(&(hst_process){.argv = argv, .errors = &complaints}, &status, error) &&
        (status == 0 || HST_FAIL(error, HST_INVALID, "%s does not compile:\n%s", path,
                                 hst_buffer_string(&complaints)));
    hst_buffer_free(&complaints);
    return ok;
}

const char *hst_compile_plugin(const char *path, const char *flags, bool counted, hst_arena *arena,
                               hst_error *error) {
    const char *const folder = hst_folder_temporary(arena, error);
    const char *const ours = folder != NULL ? hst_data_path(arena, "plugins", error) : NULL;
    if (ours == NULL) {
        return NULL;
    }
    const char *const copy = hst_arena_printf(arena, "%s/%s", folder, hst_path_name(path));
    const char *const link = hst_arena_printf(arena, "%s/include", folder);
    const char *const headers = hst_arena_printf(arena, "%s/smart", ours);
    const char *const object = hst_arena_printf(arena, "%s/plugin.so", folder);
    const char *const beside = hst_arena_printf(arena, "%s%.*s.", *path == '/' ? "" : "./",
                                                (int)(hst_path_name(path) - path), path);
    char *rest = hst_arena_printf(arena, "%s", flags != NULL ? flags : "");
    if (copy == NULL || link == NULL || headers == NULL || object == NULL || beside == NULL ||
        rest == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    /* As our own matchers are built. -Bsymbolic keeps a plug-in's names from resolving to libc's.
     */
    const char *argv[MOST_WORDS] = {"cc",
                                    "-O3",
                                    "-falign-functions=64",
                                    "-falign-loops=32",
                                    "-w",
                                    "-shared",
                                    "-fPIC",
                                    "-fno-semantic-interposition",
                                    "-Wl,-Bsymbolic",
                                    counted ? "-DHAYSTAT_COUNTED" : "-UHAYSTAT_COUNTED",
                                    "-I",
                                    ours,
                                    "-iquote",
                                    beside,
                                    "-o",
                                    object,
                                    copy,
                                    "-lm"};
    size_t count = 0;
    while (argv[count] != NULL) {
        count++;
    }
    while (rest != NULL && count + 1 < MOST_WORDS) {
        const char *const word = strsep(&rest, " \t");
        argv[count] = *word != '\0' ? word : NULL;
        count += *word != '\0';
    }
    return (rest == NULL || HST_FAIL(error, HST_LIMIT, "too many compiler flags")) &&
                   stage(path, copy, link, headers, error) && compile(argv, path, error)
               ? object
               : NULL;
}
