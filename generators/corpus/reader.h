/* Reading real texts as a stream, in constant memory: raw bytes, UTF-16, FASTA and FASTQ, which may
 * be compressed or in an archive, from a file, a pipe or a folder. */
#ifndef HST_GENERATORS_CORPUS_READER_H
#define HST_GENERATORS_CORPUS_READER_H

#include "generators/corpus/records.h"

/* Reads a file; a folder's files, in the order of their names; "-", which is standard input; or
 * one of Debian's texts, "debian:kjv" and "debian:ecoli". */
bool hst_read_path(const hst_reader *reader, const char *path, hst_error *error);

/* What messages call a path: "-" is standard input. */
const char *hst_text_name(const char *path);

bool hst_read_descriptor(const hst_reader *reader, int descriptor, const char *file,
                         hst_error *error);

#endif
