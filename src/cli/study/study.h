/* A study: sections, each an experiment with its options. Everything lives in the given arena. */
#ifndef HST_CLI_STUDY_STUDY_H
#define HST_CLI_STUDY_STUDY_H

#include "cli/options/args.h"
#include "results/record.h"

enum { CLI_SECTION_LIMIT = 1000 };

typedef struct cli_section {
    const char *name;
    size_t line; /* of its heading; 0 where it came from a manifest */
    cli_args *args;
    size_t cells;    /* known once planned, or from a manifest */
    const char *cpu; /* set where merge keeps timings from several CPUs apart */
} cli_section;

typedef struct cli_study {
    cli_origin origin;
    const char *title;
    const char *seed; /* of the sections that give none */
    cli_section *sections;
    size_t count;
} cli_study;

/* A study without sections. */
bool cli_study_start(cli_study *study, cli_origin origin, hst_arena *arena, hst_error *error);

/* Adds a section that has its command's defaults, and returns it. */
cli_section *cli_study_add(cli_study *study, const char *command, const char *name,
                           hst_arena *arena, hst_error *error);

/* Fills a started study from the decoded text of an INI file. */
bool cli_study_parse(cli_study *study, const char *text, hst_arena *arena, hst_error *error);

/* Opens an INI file, a results folder's manifest.json, or a shipped study by its name. */
bool cli_study_open(cli_study *study, const char *name, hst_arena *arena, hst_error *error);

/* The resolved study, defaults included, as a manifest holds it; and back. */
json_t *cli_study_to_json(const cli_study *study);
bool cli_study_from_manifest(cli_study *study, json_t *manifest, const char *path, hst_arena *arena,
                             hst_error *error);

/* Names the first difference between the studies, and the inputs' checksums, of two manifests. */
bool cli_same_study(json_t *manifest, json_t *other, hst_error *error);

#endif
