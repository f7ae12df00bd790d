#include "generators/corpus/reader.h"

#include "base/spelling.h"
#include "generators/corpus/sequences.h"
#include "os/file.h"
#include "os/process.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void hst_fold_case(uint8_t *symbols, size_t count) {
    for (size_t i = 0; i < count; i++) {
        symbols[i] = (uint8_t)(symbols[i] - ((uint8_t)(symbols[i] - 'a') < 26 ? 'a' - 'A' : 0));
    }
}

static bool read_raw(const hst_reader *reader, hst_blocks *blocks, const char *file,
                     hst_error *error) {
    hst_bytes block = {0};
    bool ok = reader->start(reader->context, &(hst_record_start){file, NULL}, error);
    while (ok && (ok = hst_blocks_next(blocks, &block, error)) && block.size > 0) {
        ok = reader->symbols(reader->context, block, error);
    }
    return ok;
}

bool hst_read_descriptor(const hst_reader *reader, int descriptor, const char *file,
                         hst_error *error) {
    hst_blocks *const blocks = hst_blocks_open(reader, descriptor, file, error);
    if (blocks == NULL) {
        return false;
    }
    hst_text_format format = reader->format;
    const bool ok =
        (format != HST_TEXT_AUTO || hst_detect_format(reader, blocks, file, &format, error)) &&
        (format == HST_TEXT_RAW ? read_raw(reader, blocks, file, error)
                                : hst_read_sequences(reader, blocks, file, format, error));
    hst_blocks_close(blocks);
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
            hst_buffer_printf(reader->notes, "note: %s is no plain file, and is left out\n", path);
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
        reader->start(reader->context, &(hst_record_start){name, NULL}, error) &&
        reader->symbols(reader->context, hst_buffer_bytes(&text), error);
    hst_buffer_free(&text);
    return ok;
}

bool hst_read_path(const hst_reader *reader, const char *path, hst_error *error) {
    if (strcmp(path, "-") == 0) {
        return hst_read_descriptor(reader, STDIN_FILENO, "standard input", error);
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
