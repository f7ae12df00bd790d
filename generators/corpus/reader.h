/* Reading real texts as a stream, in constant memory: raw bytes, gzip, UTF-16, FASTA and FASTQ,
 * from a file, a pipe or a folder. A text is a series of records, and no match spans two. */
#ifndef HST_GENERATORS_CORPUS_READER_H
#define HST_GENERATORS_CORPUS_READER_H

#include "base/buffer.h"

typedef enum hst_text_format {
    HST_TEXT_AUTO,
    HST_TEXT_RAW,
    HST_TEXT_FASTA,
    HST_TEXT_FASTQ
} hst_text_format;

typedef struct hst_record_start {
    const char *file;
    const char *name; /* a sequence's name; NULL where the record is the whole file */
} hst_record_start;

/* A callback returns false to stop, with the cause in its `error`, or HST_OK there if it has just
 * seen enough. Sequences come in capital letters. */
typedef struct hst_reader {
    hst_text_format format;
    bool (*start)(void *context, const hst_record_start *record, hst_error *error);
    bool (*symbols)(void *context, hst_bytes symbols, hst_error *error);
    void *context;
    hst_buffer *notes; /* what the user should know, a line each */
} hst_reader;

/* Reads a file; a folder's files, in the order of their names; "-", which is standard input; or
 * one of Debian's texts, "debian:kjv" and "debian:ecoli". */
bool hst_read_path(const hst_reader *reader, const char *path, hst_error *error);

bool hst_read_descriptor(const hst_reader *reader, int descriptor, const char *file,
                         hst_error *error);

/* Turns a-z into A-Z, as sequences are. */
void hst_fold_case(uint8_t *symbols, size_t count);

#endif
