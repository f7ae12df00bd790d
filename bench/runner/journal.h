/* A section's records on the disk: one line of JSON for each finished piece. A line counts once its
 * line end is written, so a run that is killed or runs out of room loses at most the piece in hand.
 *
 *     {"cell": 3, "record": {...}}
 *     {"cell": 3, "round": 1, "record": {...}}      a later round of the same cell */
#ifndef HST_BENCH_RUNNER_JOURNAL_H
#define HST_BENCH_RUNNER_JOURNAL_H

#include "bench/experiments/job.h"

typedef struct hst_journal {
    const hst_experiment *experiment;
    const char *path;
    size_t intact; /* the length of its whole lines */
} hst_journal;

/* The path of a section's journal in a results folder. */
const char *hst_journal_path(const char *folder, const char *section, hst_arena *arena,
                             hst_error *error);

/* Adds the file's records to a new ledger. A missing file is an empty journal. */
bool hst_journal_read(hst_journal *journal, const char *path, hst_ledger *ledger, hst_error *error);

/* What appends each piece to a journal that has been read. */
hst_keeper hst_journal_keeper(hst_journal *journal);

/* Writes a whole ledger at once, a line for each cell. */
bool hst_journal_write(const char *path, const hst_ledger *ledger, hst_error *error);

#endif
