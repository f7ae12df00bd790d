/* Writing a results folder, for `run` and `merge`. results/folder.h gives its layout. */
#ifndef HST_CLI_STUDY_OUTPUT_H
#define HST_CLI_STUDY_OUTPUT_H

#include "cli/experiment/job.h"
#include "cli/study/study.h"

/* Makes results/STUDY-DATE-TIME, for a run that names no folder. */
const char *cli_output_new_folder(const char *study, hst_arena *arena, hst_error *error);

/* Makes the folder and locks it until the arena is freed, so that two runs cannot write to it.
 * *occupied says whether there is anything in it. */
bool cli_output_claim(const char *folder, hst_arena *arena, bool *occupied, hst_error *error);

/* A new manifest for this study, build and machine. */
json_t *cli_manifest_new(const cli_study *study, json_t *sources, cli_shard shard, hst_arena *arena,
                         hst_error *error);

/* For --resume: replaces a new manifest with the folder's, if that is of the same run. */
bool cli_manifest_adopt(json_t **manifest, const cli_study *study, const char *folder,
                        hst_arena *arena, hst_error *error);

/* The shard that a manifest describes; a count of 0 where that is damaged. */
cli_shard cli_manifest_shard(const json_t *manifest);

/* Whether the shard has work in this cell. */
bool cli_shard_has(cli_shard shard, const cli_section *section, size_t cell);

/* Writes the manifest, and makes the folders beside it. */
bool cli_output_start(const char *folder, const json_t *manifest, hst_arena *arena,
                      hst_error *error);

const char *cli_journal_path(const char *folder, const char *section, hst_arena *arena,
                             hst_error *error);

/* Summarises a section's records into its files, and prints what they come to. Sets *negative on a
 * negative finding. */
bool cli_output_section(const char *folder, const cli_section *section, json_t *records,
                        bool *negative, hst_error *error);

/* Builds the plots, tables and page, and says where they are. */
bool cli_output_report(const char *folder, hst_error *error);

#endif
