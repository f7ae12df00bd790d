#include "results/journal.h"

#include "os/file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const size_t journal_limit = (size_t)1 << 31;

static bool take_line(const char *line, size_t size, json_t *records) {
    json_t *const entry = json_loadb(line, size, 0, NULL);
    json_int_t cell = 0;
    json_t *record = NULL;
    const bool ok = json_unpack(entry, "{s:I, s:o}", "cell", &cell, "record", &record) == 0 &&
                    json_is_object(record) && json_is_null(json_array_get(records, (size_t)cell)) &&
                    json_array_set(records, (size_t)cell, record) == 0;
    json_decref(entry);
    return ok;
}

bool hst_journal_read(const char *path, size_t cells, json_t *records, size_t *intact,
                      hst_error *error) {
    for (size_t cell = 0; cell < cells; cell++) {
        if (json_array_append_new(records, json_null()) != 0) {
            return HST_FAIL_MEMORY(error);
        }
    }
    hst_buffer text = {0};
    bool ok = access(path, F_OK) != 0 || hst_file_read(path, journal_limit, &text, error);
    *intact = 0;
    for (size_t number = 1; ok; number++) {
        const char *const line = hst_buffer_string(&text) + *intact;
        const char *const end = memchr(line, '\n', text.size - *intact);
        if (end == NULL) {
            break;
        }
        ok = take_line(line, (size_t)(end - line), records) ||
             HST_FAIL(error, HST_INVALID,
                      "%s:%zu: the record is damaged; delete the line, and --resume will measure "
                      "its cell again",
                      path, number);
        *intact += (size_t)(end - line) + 1;
    }
    hst_buffer_free(&text);
    return ok;
}

static int add_json(const char *text, size_t size, void *buffer) {
    hst_buffer_add(buffer, text, size);
    return 0;
}

static void add_json_line(hst_buffer *out, const json_t *json, size_t flags) {
    if (json_dump_callback(json, add_json, out, flags) != 0) {
        out->failed = true;
    }
    hst_buffer_add_char(out, '\n');
}

void hst_journal_line(hst_buffer *out, size_t cell, json_t *record) {
    json_t *const entry = json_pack("{s:I, s:O}", "cell", (json_int_t)cell, "record", record);
    add_json_line(out, entry, JSON_COMPACT);
    json_decref(entry);
}

bool hst_journal_append(const char *path, size_t *intact, size_t cell, json_t *record,
                        hst_error *error) {
    hst_buffer line = {0};
    hst_journal_line(&line, cell, record);
    const int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, 0666);
    const bool ok = hst_buffer_ok(&line, error) &&
                    ((file >= 0 && ftruncate(file, (off_t)*intact) == 0 &&
                      hst_write_all(file, line.data, line.size) && fdatasync(file) == 0) ||
                     HST_FAIL_ERRNO(error, "cannot write %s", path));
    *intact += ok ? line.size : 0;
    if (file >= 0) {
        close(file);
    }
    hst_buffer_free(&line);
    return ok;
}

bool hst_json_write(const char *path, const json_t *json, hst_error *error) {
    hst_buffer text = {0};
    add_json_line(&text, json, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    const bool ok = hst_file_write(path, &text, error);
    hst_buffer_free(&text);
    return ok;
}
