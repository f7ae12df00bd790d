/* A command that works through cells: it plans them, measures each into a record, and summarises
 * the records. The command line, studies, --dry-run, --resume, shards and merge all drive these
 * same three steps. */
#ifndef HST_CLI_EXPERIMENT_EXPERIMENT_H
#define HST_CLI_EXPERIMENT_EXPERIMENT_H

#include "bench/parallel.h"
#include "cli/command.h"
#include "results/record.h"

enum { CLI_CELL_LIMIT = 100000 }; /* in one command or section */

/* The files that a command or a whole study has opened. */
typedef struct cli_inputs {
    json_t *sources; /* for the manifest */
    struct cli_loaded *texts;
} cli_inputs;

/* What planning may use and leave behind. */
typedef struct cli_planning {
    const cli_args *args;
    hst_arena *arena; /* lives until the last cell is measured */
    cli_inputs *inputs;
} cli_planning;

/* For `(cli_planning){args, arena, CLI_NO_INPUTS(arena)}`; it lasts as long as the block it is in.
 */
#define CLI_NO_INPUTS(arena)                                                                       \
    (&(cli_inputs){hst_arena_own(arena, json_array(), hst_record_free), NULL})

/* Records an input file for the manifest; `kind` is "corpus" or "plugin". Returns its entry, to
 * which more facts may be added, or NULL. A run is resumed or merged only on equal checksums. */
json_t *cli_add_source(const cli_planning *planning, const char *kind, const char *name,
                       const char *sha256);

/* Which share of the trials to run: part `index` of `count`. A whole run is part 0 of 1. */
typedef struct cli_shard {
    uint64_t index;
    uint64_t count;
} cli_shard;

/* That share of `trials`. It may be empty. */
hst_range cli_shard_trials(cli_shard shard, uint64_t trials);

enum { CLI_MAX_DETAILS = 6 };

/* A further result, kept as details/SECTION.NAME.csv or details/SECTION.NAME.json. */
typedef struct cli_detail {
    const char *name;
    hst_table *table;
    json_t *json;
} cli_detail;

/* What a summary yields. The driver frees all of it, also after a failure. */
typedef struct cli_findings {
    hst_table *table;
    const char *brief; /* the columns for a terminal, as hst_table_view takes them */
    /* With --distribution, the detail named "distribution" is printed in place of the table. */
    cli_detail details[CLI_MAX_DETAILS];
    hst_buffer summary; /* plain words, a paragraph a line */
    bool negative;      /* exit status 1 */
} cli_findings;

typedef enum cli_sharding {
    CLI_BY_CELLS,      /* each cell belongs to one shard */
    CLI_BY_TRIALS,     /* each shard runs its share of every cell's trials */
    CLI_BY_TIMED_CELLS /* by cells, and those from different CPUs are summarised apart */
} cli_sharding;

typedef struct cli_experiment {
    cli_sharding sharding;

    /* Checks all that can be checked, opens the inputs, and counts the cells. */
    bool (*plan)(const cli_planning *planning, void **plan, size_t *cells, hst_error *error);

    /* Appends the cell's name ("r=4 m=8 n=1000"), and returns the seconds that it should take. */
    double (*describe)(const void *plan, size_t cell, hst_buffer *name);

    /* Fills an empty record. */
    bool (*measure)(void *plan, size_t cell, cli_shard shard, const hst_progress *progress,
                    json_t *record, hst_error *error);

    /* Turns an array of records, in the order of their cells, into findings. It may read options,
     * but opens no file and runs no matcher: `merge` calls it far from the inputs, on records that
     * were read from files and may be damaged. */
    bool (*summarise)(const cli_args *args, json_t *records, cli_findings *findings,
                      hst_error *error);
} cli_experiment;

#endif
