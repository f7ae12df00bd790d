/* Parsing FASTA and FASTQ. */
#ifndef HST_GENERATORS_CORPUS_SEQUENCES_H
#define HST_GENERATORS_CORPUS_SEQUENCES_H

#include "generators/corpus/blocks.h"
#include "generators/corpus/detect.h"

bool hst_read_sequences(const hst_reader *reader, hst_blocks *blocks, hst_text_form form,
                        hst_error *error);

#endif
