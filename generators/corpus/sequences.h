/* FASTA and FASTQ. */
#ifndef HST_GENERATORS_CORPUS_SEQUENCES_H
#define HST_GENERATORS_CORPUS_SEQUENCES_H

#include "generators/corpus/blocks.h"

/* FASTA or FASTQ where a file's extension says so, and otherwise raw. */
hst_text_format hst_format_by_name(const char *file);

/* The format that a file's name and start point to: FASTA, FASTQ or raw. */
bool hst_detect_format(const hst_reader *reader, hst_blocks *blocks, const char *file,
                       hst_text_format *format, hst_error *error);

bool hst_read_sequences(const hst_reader *reader, hst_blocks *blocks, const char *file,
                        hst_text_format format, hst_error *error);

#endif
