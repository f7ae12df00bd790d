/* A section's records, one line of JSON for each finished cell. A line counts once its line end is
 * on the disk, so a run that is killed or runs out of room loses at most the cell in hand. */
#ifndef HST_RESULTS_JOURNAL_H
#define HST_RESULTS_JOURNAL_H

#include "results/record.h"

/* Puts each record in `records` at the index of its cell; cells without one are null. A missing
 * file is an empty journal. *intact is the length of the whole lines. */
bool hst_journal_read(const char *path, size_t cells, json_t *records, size_t *intact,
                      hst_error *error);

/* Writes a line after the first *intact bytes, and moves *intact past it. */
bool hst_journal_append(const char *path, size_t *intact, size_t cell, json_t *record,
                        hst_error *error);

/* Appends the line to a buffer. */
void hst_journal_line(hst_buffer *out, size_t cell, json_t *record);

/* Writes indented JSON, atomically. */
bool hst_json_write(const char *path, const json_t *json, hst_error *error);

#endif
