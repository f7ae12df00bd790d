/* A real text, whole in memory. */
#ifndef HST_GENERATORS_CORPUS_CORPUS_H
#define HST_GENERATORS_CORPUS_CORPUS_H

#include "base/arena.h"
#include "generators/corpus/reader.h"
#include "generators/corpus/residues.h"

#define HST_TEXT_LIMIT (UINT64_C(8) << 30) /* symbols held in memory, after decompression */

typedef struct hst_records {
    const hst_bytes *at;
    size_t count;
} hst_records;

typedef struct hst_corpus {
    hst_bytes symbols; /* all the records, end to end */
    hst_records records;
    bool folded; /* it holds sequences, whose letters were made capitals */
} hst_corpus;

/* Reads what hst_read_path does, and fails with HST_LIMIT past `limit` symbols. */
const hst_corpus *hst_corpus_load(const char *path, hst_text_format format, uint64_t limit,
                                  hst_buffer *notes, hst_arena *arena, hst_error *error);

/* The first n symbols, which it must have. They are not copied. */
const hst_corpus *hst_corpus_prefix(const hst_corpus *corpus, size_t n, hst_arena *arena,
                                    hst_error *error);

/* The number of windows of length m that lie within a record. */
uint64_t hst_records_windows(hst_records records, size_t m);

#endif
