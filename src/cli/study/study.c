#include "cli/study/study.h"

#include "base/spelling.h"
#include "cli/commands.h"
#include "cli/options/shared.h"
#include "os/data.h"
#include "os/file.h"
#include "results/folder.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { STUDY_BYTES_LIMIT = 16 << 20, MOST_SHIPPED = 64 };

bool cli_study_start(cli_study *study, cli_origin origin, hst_arena *arena, hst_error *error) {
    *study = (cli_study){origin, hst_path_name(origin.file), CLI_DEFAULT_SEED,
                         hst_arena_alloc(arena, CLI_SECTION_LIMIT, sizeof(cli_section)), 0};
    return study->sections != NULL || HST_FAIL_MEMORY(error);
}

static bool check_new_name(const cli_study *study, const char *name, hst_error *error) {
    /* Letter case does not tell files apart on every disk. */
    for (size_t i = 0; i < study->count; i++) {
        if (strcasecmp(study->sections[i].name, name) == 0) {
            return HST_FAIL(error, HST_INVALID, "two sections are named '%s'", name);
        }
    }
    return hst_check_section_name(name, error) &&
           (study->count < CLI_SECTION_LIMIT ||
            HST_FAIL(error, HST_LIMIT, "more than the limit of %d sections", CLI_SECTION_LIMIT));
}

cli_section *cli_study_add(cli_study *study, const char *command, const char *name,
                           hst_arena *arena, hst_error *error) {
    const cli_command *const found = cli_find_command(command, true, error);
    if (found == NULL || !check_new_name(study, name, error)) {
        return NULL;
    }
    cli_section *const section = &study->sections[study->count];
    *section =
        (cli_section){.name = name, .args = cli_args_new(found, &study->origin, arena, error)};
    study->count += section->args != NULL;
    return section->args != NULL ? section : NULL;
}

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

static bool read_ini(cli_study *study, const char *path, hst_arena *arena, hst_error *error) {
    const char *const folder =
        hst_arena_printf(arena, "%.*s.", (int)(hst_path_name(path) - path), path);
    const cli_origin origin = {
        path, folder != NULL ? hst_arena_own(arena, realpath(folder, NULL), free) : NULL};
    hst_buffer text = {0};
    const bool ok = hst_file_read_text(path, STUDY_BYTES_LIMIT, &text, error) &&
                    (strlen(hst_buffer_string(&text)) == text.size ||
                     HST_FAIL(error, HST_INVALID, "%s is not a study: it holds NUL bytes", path)) &&
                    (origin.folder != NULL || HST_FAIL_ERRNO(error, "cannot locate %s", path)) &&
                    cli_study_start(study, origin, arena, error) &&
                    cli_study_parse(study, hst_buffer_string(&text), arena, error);
    hst_buffer_free(&text);
    return ok;
}

bool cli_study_open(cli_study *study, const char *name, hst_arena *arena, hst_error *error) {
    const char *const dot = strrchr(name, '.');
    if (dot != NULL && strcmp(dot, ".json") == 0) {
        json_t *const manifest = hst_manifest_read(name, arena, error);
        return manifest != NULL && cli_study_from_manifest(study, manifest, name, arena, error);
    }
    const bool is_file =
        strpbrk(name, "./") != NULL || (access(name, F_OK) == 0 && !hst_is_folder(name));
    const char *const path = is_file ? name : find_shipped(name, arena, error);
    return path != NULL && read_ini(study, path, arena, error);
}
