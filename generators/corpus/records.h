/* A real text is a series of records, and no match spans two: a record is a file, a member of an
 * archive, or a sequence. This is how they are handed to whoever reads them. */
#ifndef HST_GENERATORS_CORPUS_RECORDS_H
#define HST_GENERATORS_CORPUS_RECORDS_H

#include "base/buffer.h"

typedef enum hst_text_format {
    HST_TEXT_AUTO,
    HST_TEXT_RAW,
    HST_TEXT_FASTA,
    HST_TEXT_FASTQ,
    HST_TEXT_BY_NAME /* unpacked; then sequences if the name says so, and otherwise raw */
} hst_text_format;

typedef struct hst_record_start {
    const char *file;
    const char *name; /* a sequence's name; NULL where the record is the whole file */
    bool in_archive;  /* `file` is then the archive's name, a slash and the member's */
} hst_record_start;

/* A callback returns false to stop, with the cause in its `error`, or HST_OK there if it has just
 * seen enough. Sequences come in capital letters. */
typedef struct hst_reader {
    hst_text_format format;
    bool (*start)(void *context, const hst_record_start *record, hst_error *error);
    bool (*symbols)(void *context, hst_bytes symbols, hst_error *error);

    /* Optional: all that a pipe has brought has been handed over, and the wait for more begins. */
    bool (*pause)(void *context, hst_error *error);
    void *context;
    hst_buffer *notes; /* what the user should know, a line each; NULL drops it */

    /* Optional. A text's format is told from its first 64 KiB, which a live pipe may take for ever
     * to bring. Meanwhile what has come is read to this second reader, as it looks so far. Once the
     * scout has seen enough, that format stands and reading begins. It must have a `pause`. */
    const struct hst_reader *scout;
} hst_reader;

/* Adds a line to the reader's notes. */
void hst_reader_note(const hst_reader *reader, const char *format, ...) HST_PRINTF(2);

#endif
