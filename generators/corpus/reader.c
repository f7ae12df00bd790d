#include "generators/corpus/reader.h"

#include "base/spelling.h"
#include "generators/corpus/layers.h"
#include "os/file.h"
#include "os/process.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool hst_read_descriptor(const hst_reader *reader, int descriptor, const char *file,
                         hst_error *error) {
    hst_blocks *const blocks = hst_blocks_of_descriptor(reader, descriptor, file, error);
    const bool ok = blocks != NULL && hst_read_layers(reader, blocks, error);
    hst_blocks_free(blocks);
    return ok;
}

/* Hidden files are left out. So are pipes, devices and links to folders, with a note. */
static bool read_folder(const hst_reader *reader, const char *folder, hst_error *error) {
    hst_arena arena = {0};
    const char *const *names = hst_folder_list(folder, &arena, error);
    const char *const slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    bool ok = names != NULL;
    for (; ok && *names != NULL; names++) {
        const char *const path = hst_arena_printf(&arena, "%s%s%s", folder, slash, *names);
        struct stat status;
        if (path == NULL) {
            ok = HST_FAIL_MEMORY(error);
        } else if ((lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) ||
                   (stat(path, &status) == 0 && S_ISREG(status.st_mode))) {
            ok = hst_read_path(reader, path, error);
        } else {
            hst_reader_note(reader, "%s is no plain file, and is left out", path);
        }
    }
    hst_arena_free(&arena);
    return ok;
}

static bool read_debian(const hst_reader *reader, const char *name, hst_error *error) {
    static const char *const names[] = {"debian:kjv", "debian:ecoli", NULL};
    static const char genome[] = "/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz";
    size_t index = 0;
    if (!hst_choose("text", name, names, &index, error)) {
        return false;
    }
    if (index == 1) {
        return access(genome, R_OK) == 0 ? hst_read_path(reader, genome, error)
                                         : HST_FAIL(error, HST_UNSUPPORTED,
                                                    "%s needs Debian's package bowtie-examples, "
                                                    "with its files in /usr/share/doc",
                                                    name);
    }
    hst_buffer text = {0};
    int status = 0;
    const hst_process bible = {
        .argv = (const char *const[]){"bible", "-f", "gen1:1-rev22:21", NULL}, .output = &text};
    const bool ok =
        ((hst_process_run(&bible, &status, NULL) && status == 0) ||
         HST_FAIL(error, HST_UNSUPPORTED, "%s needs Debian's package bible-kjv", name)) &&
        reader->start(reader->context, &(hst_record_start){.file = name}, error) &&
        reader->symbols(reader->context, hst_buffer_bytes(&text), error);
    hst_buffer_free(&text);
    return ok;
}

const char *hst_text_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool hst_read_path(const hst_reader *reader, const char *path, hst_error *error) {
    if (strcmp(path, "-") == 0) {
        return hst_read_descriptor(reader, STDIN_FILENO, hst_text_name(path), error);
    }
    if (strncmp(path, "debian:", 7) == 0) {
        return read_debian(reader, path, error);
    }
    if (hst_is_folder(path)) {
        return read_folder(reader, path, error);
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return HST_FAIL_ERRNO(error, "cannot read %s", path);
    }
    const bool ok = hst_read_descriptor(reader, descriptor, path, error);
    close(descriptor);
    return ok;
}
