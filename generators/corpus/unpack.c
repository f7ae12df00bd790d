#include "generators/corpus/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <string.h>

enum {
    TAR_BLOCK = 512,
    ZIP_END_SIZE = 22,                /* the record that ends a zip file, without its comment */
    TAIL_SIZE = ZIP_END_SIZE + 0xFFFF /* and with the longest comment */
};

typedef struct unpacked_blocks {
    hst_blocks blocks;
    hst_blocks *source;
    const hst_packing *packing;
    struct archive *archive;
    locale_t utf8; /* libarchive drops a name that the locale cannot spell; may be 0 */
    hst_buffer member_name;

    /* Of the packed bytes that libarchive has been given: */
    int64_t supplied;
    int64_t before_padding; /* their number, without the zeros at the end */
    hst_buffer tail;        /* the last TAIL_SIZE or more, of a zip file */

    bool source_failed;
    hst_error source_error;
} unpacked_blocks;

static void keep_tail(hst_buffer *tail, hst_bytes block) {
    if (tail->size > TAIL_SIZE) {
        memmove(tail->data, tail->data + tail->size - TAIL_SIZE, TAIL_SIZE);
        hst_buffer_truncate(tail, TAIL_SIZE);
    }
    hst_buffer_add(tail, block.data, block.size);
}

static la_ssize_t supply(struct archive *archive, void *context, const void **data) {
    (void)archive;
    unpacked_blocks *const self = context;
    hst_bytes block;
    if (self->source_failed || !hst_blocks_next(self->source, &block, &self->source_error)) {
        self->source_failed = true;
        return ARCHIVE_FATAL;
    }
    size_t filled = block.size;
    while (filled > 0 && block.data[filled - 1] == 0) {
        filled--;
    }
    if (filled > 0) {
        self->before_padding = self->supplied + (int64_t)filled;
    }
    self->supplied += (int64_t)block.size;
    if (self->packing->kind == HST_PACKING_ZIP) {
        keep_tail(&self->tail, block);
    }
    *data = block.data;
    return (la_ssize_t)block.size;
}

/* What went wrong further down the stack is the true cause. */
static bool fail(const unpacked_blocks *self, const char *cause, hst_error *error) {
    const char *const file = self->source->file;
    if (self->source_failed) {
        if (error != NULL) {
            *error = self->source_error;
        }
        return false;
    }
    if (archive_errno(self->archive) == ENOMEM || self->tail.failed) {
        return HST_FAIL(error, HST_NO_MEMORY, "out of memory while unpacking %s", file);
    }
    cause = cause != NULL ? cause : "it ends too soon";
    return HST_FAIL(error, HST_INVALID,
                    "%s: the %s file is truncated, damaged or of a kind that cannot be read (%.*s)",
                    file, self->packing->name, (int)strcspn(cause, "\n"), cause);
}

static bool library_failed(const unpacked_blocks *self, hst_error *error) {
    return fail(self, archive_error_string(self->archive), error);
}

static bool has_zip_end(hst_bytes tail) {
    for (size_t at = 0; at + ZIP_END_SIZE <= tail.size; at++) {
        const uint8_t *const record = tail.data + at;
        const size_t comment = record[ZIP_END_SIZE - 2] + 256U * record[ZIP_END_SIZE - 1];
        if (memcmp(record, "PK\5\6", 4) == 0 && at + ZIP_END_SIZE + comment <= tail.size) {
            return true;
        }
    }
    return false;
}

/* libarchive is content with a file that is cut between two of its parts, and stops at whatever it
 * does not know. Reading on to the end also lets the layers below test their checksums. */
static bool check_end(unpacked_blocks *self, hst_error *error) {
    const int64_t used = archive_filter_bytes(self->archive, -1);
    const void *unused = NULL;
    while (supply(self->archive, self, &unused) > 0) {
    }
    if (self->source_failed) {
        return fail(self, NULL, error);
    }
    if (self->packing->kind == HST_PACKING_ZIP) {
        return has_zip_end(hst_buffer_bytes(&self->tail)) ||
               fail(self, "its directory is missing", error);
    }
    if (self->packing->kind == HST_PACKING_TAR &&
        used - archive_read_header_position(self->archive) < TAR_BLOCK) {
        return fail(self, "its end marker is missing", error);
    }
    return used >= self->before_padding || fail(self, "other bytes follow its end", error);
}

static hst_flow produce(hst_blocks *blocks, int wait_ms, hst_error *error) {
    (void)wait_ms; /* libarchive cannot be told to give up and try again later */
    unpacked_blocks *const self = (unpacked_blocks *)blocks;
    const la_ssize_t got =
        archive_read_data(self->archive, blocks->data + blocks->end, HST_BLOCK_SIZE - blocks->end);
    if (got < 0) {
        library_failed(self, error);
        return HST_FLOW_FAILED;
    }
    blocks->end += (size_t)got;
    blocks->ended = got == 0;
    const bool is_last = blocks->ended && self->packing->kind == HST_PACKING_COMPRESSED;
    return !is_last || check_end(self, error) ? HST_FLOW_ON : HST_FLOW_FAILED;
}

static void release(hst_blocks *blocks) {
    unpacked_blocks *const self = (unpacked_blocks *)blocks;
    archive_read_free(self->archive);
    if (self->utf8 != (locale_t)0) {
        freelocale(self->utf8);
    }
    hst_buffer_free(&self->member_name);
    hst_buffer_free(&self->tail);
}

static bool open_compressed(unpacked_blocks *self, hst_error *error) {
    struct archive *const archive = self->archive;
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    /* The same compression over and over is undone in one go, up to a limit of libarchive's own,
     * which only its message tells from damage. */
    if (archive_read_open(archive, self, NULL, supply, NULL) != ARCHIVE_OK) {
        const char *const cause = archive_error_string(archive);
        self->blocks.layers = UINT_MAX;
        return (cause != NULL && strstr(cause, "too many filters") != NULL) ||
               library_failed(self, error);
    }
    const int undone = archive_filter_count(archive) - 1;
    if (undone < 1) {
        return fail(self, "its header is not valid", error);
    }
    self->blocks.layers += (unsigned)undone;
    self->blocks.is_unpacked = true;
    struct archive_entry *entry = NULL;
    const int result = archive_read_next_header(archive, &entry);
    self->blocks.ended = result == ARCHIVE_EOF;
    if (self->blocks.ended) {
        return check_end(self, error);
    }
    return result == ARCHIVE_OK || library_failed(self, error);
}

static bool open_archive(unpacked_blocks *self, hst_error *error) {
    self->blocks.layers++;
    self->blocks.in_archive = true;
    self->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    return archive_read_open(self->archive, self, NULL, supply, NULL) == ARCHIVE_OK ||
           library_failed(self, error);
}

static bool start(unpacked_blocks *self, hst_error *error) {
    const hst_packing *const packing = self->packing;
    self->archive = archive_read_new();
    if (self->archive == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    /* With a warning, libarchive would start another program to do the work. */
    if (packing->support == NULL || packing->support(self->archive) != ARCHIVE_OK) {
        return HST_FAIL(error, HST_UNSUPPORTED,
                        "%s is packed with %s, which haystat cannot read; unpack it first, or give "
                        "--text-format raw for the packed bytes",
                        self->source->file, packing->name);
    }
    return packing->kind == HST_PACKING_COMPRESSED ? open_compressed(self, error)
                                                   : open_archive(self, error);
}

hst_blocks *hst_unpack_open(hst_blocks *source, const hst_packing *packing, hst_error *error) {
    static const hst_blocks_kind kind = {
        .size = sizeof(unpacked_blocks), .produce = produce, .release = release};
    hst_blocks *const blocks = hst_blocks_new(&kind, source, error);
    unpacked_blocks *const self = (unpacked_blocks *)blocks;
    if (blocks == NULL) {
        return NULL;
    }
    self->source = source;
    self->packing = packing;
    if (!start(self, error)) {
        hst_blocks_free(blocks);
        return NULL;
    }
    return blocks;
}

/* ---- The members of an archive ---- */

static const char *without_leading_dots(const char *name) {
    while (name[0] == '/' || strncmp(name, "./", 2) == 0) {
        name++;
    }
    return name;
}

static bool is_hidden(const char *name) {
    for (const char *part = name; *part != '\0'; part += strspn(part, "/")) {
        const size_t length = strcspn(part, "/");
        if (part[0] == '.' && strncmp(part, "..", length) != 0) {
            return true;
        }
        part += length;
    }
    return false;
}

static hst_member kind_of_member(struct archive_entry *entry, const char *name) {
    if (archive_entry_filetype(entry) == AE_IFDIR) {
        return HST_MEMBER_FOLDER;
    }
    if (is_hidden(name)) {
        return HST_MEMBER_HIDDEN;
    }
    const bool is_file =
        archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == NULL;
    return is_file ? HST_MEMBER_FILE : HST_MEMBER_OTHER;
}

/* A warning here is about a name or an owner, never about the contents. */
static bool read_header(unpacked_blocks *self, hst_member *member, hst_error *error) {
    struct archive_entry *entry = NULL;
    const int result = archive_read_next_header(self->archive, &entry);
    if (result == ARCHIVE_EOF) {
        *member = HST_MEMBER_NONE;
        return check_end(self, error);
    }
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
        return library_failed(self, error);
    }
    const char *const given = archive_entry_pathname(entry);
    const char *const name = given != NULL ? without_leading_dots(given) : "?";
    *member = kind_of_member(entry, name);
    hst_buffer_truncate(&self->member_name, 0);
    hst_buffer_printf(&self->member_name, "%s/%s", self->source->file, name);
    self->blocks.file = hst_buffer_string(&self->member_name);
    if (*member == HST_MEMBER_FILE && archive_entry_is_encrypted(entry)) {
        return HST_FAIL(error, HST_UNSUPPORTED, "%s is encrypted; unpack it first",
                        self->blocks.file);
    }
    return hst_buffer_ok(&self->member_name, error);
}

bool hst_unpack_next_member(hst_blocks *archive, hst_member *member, hst_error *error) {
    unpacked_blocks *const self = (unpacked_blocks *)archive;
    archive->start = archive->end = 0;
    archive->ended = false;
    const locale_t usual = uselocale(self->utf8);
    const bool ok = read_header(self, member, error);
    uselocale(usual);
    return ok;
}
