#include "bench/runner/journal.h"

#include "os/file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const size_t journal_limit = (size_t)1 << 31;

const char *hst_journal_path(const char *folder, const char *section, hst_arena *arena,
                             hst_error *error) {
    const char *const path = hst_arena_printf(arena, "%s/raw/%s.jsonl", folder, section);
    if (path == NULL) {
        hst_error_memory(error);
    }
    return path;
}

/* A round that follows a deleted line is passed over, and so is measured again. */
static bool take_entry(json_t *entry, hst_ledger *ledger, hst_error *error) {
    json_int_t cell = 0;
    json_int_t round = 0;
    json_t *json = NULL;
    if (json_unpack(entry, "{s:I, s?I, s:o}", "cell", &cell, "round", &round, "record", &json) !=
            0 ||
        !json_is_object(json)) {
        return HST_FAIL(error, HST_INVALID, "it is not a cell's number and record");
    }
    if ((size_t)cell >= ledger->cells || (size_t)round < ledger->rounds[cell] ||
        (round != 0 && ledger->experiment->wants_round == NULL)) {
        return HST_FAIL(error, HST_INVALID, "its cell is unknown or repeated");
    }
    if ((size_t)round > ledger->rounds[cell]) {
        return true;
    }
    void *const record = ledger->experiment->decode(json, ledger->arena, error);
    return record != NULL && hst_ledger_add(ledger, (size_t)cell, record, error);
}

static bool take_line(hst_bytes line, hst_ledger *ledger, hst_error *error) {
    hst_error cause;
    json_t *const entry = json_loadb((const char *)line.data, line.size, 0, NULL);
    const bool ok = take_entry(entry, ledger, &cause);
    json_decref(entry);
    if (!ok && cause.status == HST_NO_MEMORY) {
        return HST_FAIL_MEMORY(error);
    }
    return ok || HST_FAIL(error, HST_INVALID,
                          "the record is damaged (%.200s); delete the line, and --resume will "
                          "measure its cell again",
                          cause.message);
}

bool hst_journal_read(hst_journal *journal, const char *path, hst_ledger *ledger,
                      hst_error *error) {
    *journal = (hst_journal){.experiment = ledger->experiment, .path = path};
    hst_buffer text = {0};
    bool ok = access(path, F_OK) != 0 || hst_file_read(path, journal_limit, &text, error);
    for (size_t number = 1; ok; number++) {
        const uint8_t *const start = hst_buffer_bytes(&text).data + journal->intact;
        const uint8_t *const end = memchr(start, '\n', text.size - journal->intact);
        if (end == NULL) {
            break;
        }
        const hst_bytes line = {start, (size_t)(end - start)};
        ok = take_line(line, ledger, error) || HST_FAIL_IN(error, "%s:%zu", path, number);
        journal->intact += line.size + 1;
    }
    hst_buffer_free(&text);
    return ok;
}

static void add_line(hst_buffer *out, size_t cell, size_t round, json_t *record) {
    json_t *const entry = round == 0
                              ? json_pack("{s:I, s:o}", "cell", (json_int_t)cell, "record", record)
                              : json_pack("{s:I, s:I, s:o}", "cell", (json_int_t)cell, "round",
                                          (json_int_t)round, "record", record);
    hst_json_add_line(out, entry, JSON_COMPACT);
    json_decref(entry);
}

static bool append(void *context, size_t cell, size_t round, const void *record, hst_error *error) {
    hst_journal *const journal = context;
    hst_buffer line = {0};
    add_line(&line, cell, round, journal->experiment->encode(record));
    const int file =
        open(journal->path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, 0666);
    const bool ok = hst_buffer_ok(&line, error) &&
                    ((file >= 0 && ftruncate(file, (off_t)journal->intact) == 0 &&
                      hst_write_all(file, line.data, line.size) && fdatasync(file) == 0 &&
                      (journal->intact > 0 || hst_sync_entry(journal->path))) ||
                     HST_FAIL_ERRNO(error, "cannot write %s", journal->path));
    journal->intact += ok ? line.size : 0;
    if (file >= 0) {
        close(file);
    }
    hst_buffer_free(&line);
    return ok;
}

hst_keeper hst_journal_keeper(hst_journal *journal) {
    return (hst_keeper){.keep = append, .context = journal};
}

bool hst_journal_write(const char *path, const hst_ledger *ledger, hst_error *error) {
    hst_buffer text = {0};
    for (size_t cell = 0; cell < ledger->cells; cell++) {
        add_line(&text, cell, 0, ledger->experiment->encode(ledger->records[cell]));
    }
    const bool ok = hst_file_write(path, &text, error);
    hst_buffer_free(&text);
    return ok;
}
