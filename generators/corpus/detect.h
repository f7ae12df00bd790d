/* Telling FASTA and FASTQ from other texts. */
#ifndef HST_GENERATORS_CORPUS_DETECT_H
#define HST_GENERATORS_CORPUS_DETECT_H

#include "generators/corpus/records.h"

enum { HST_SAMPLE_SIZE = 1 << 16 };

/* The start of a text. */
typedef struct hst_sample {
    const char *file;
    hst_bytes bytes;
    bool is_early; /* a pipe has brought less than HST_SAMPLE_SIZE, and has not ended */
} hst_sample;

typedef struct hst_text_form {
    hst_text_format format; /* raw, FASTA or FASTQ */
    size_t title_lines;     /* the lines above the first header that are not blank */
} hst_text_form;

/* FASTA or FASTQ where a file's extension says so, and otherwise raw. */
hst_text_format hst_format_by_name(const char *file);

/* How a text is to be read, where `asked` may be HST_TEXT_AUTO. Doubts become the reader's notes.
 */
hst_text_form hst_detect_form(const hst_reader *reader, hst_text_format asked, hst_sample sample);

#endif
