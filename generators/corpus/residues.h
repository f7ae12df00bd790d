/* The letters of biological sequences. */
#ifndef HST_GENERATORS_CORPUS_RESIDUES_H
#define HST_GENERATORS_CORPUS_RESIDUES_H

#include "generators/corpus/records.h"

/* A letter, a stop (*) or a gap (- and .). */
static inline bool hst_is_residue(uint8_t c) {
    return ((uint8_t)((c | 0x20) - 'a') < 26) | (c == '*') | (c == '-') | (c == '.');
}

/* Turns a-z into A-Z, as sequences are. */
void hst_fold_case(uint8_t *symbols, size_t count);

/* The letters at the start of a text, in either case, but for N: a genome may open with millions of
 * those. It starts as {0}. */
typedef struct hst_census {
    uint32_t of_letter[26];
    uint32_t total; /* of all symbols but N, gaps and white space */
} hst_census;

/* Returns whether the census has seen as much as it needs. */
bool hst_census_add(hst_census *census, hst_bytes symbols);

/* Matching is literal. Where the text is DNA or RNA, this adds a line to `notes` if a pattern is
 * spelt as the other of the two, and one if a pattern has an ambiguity code. */
void hst_note_nucleotides(const hst_census *text, const char *file, const hst_bytes *patterns,
                          size_t count, hst_buffer *notes);

#endif
