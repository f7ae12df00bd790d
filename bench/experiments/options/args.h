/* Making a hst_args, from a command line or a study. Commands read one through options.h. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_ARGS_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_ARGS_H

#include "bench/experiments/options/options.h"

enum { HST_MAX_OPTIONS = 64 }; /* of one command */

/* What a command or a section takes. */
typedef struct hst_usage {
    const char *name;
    bool takes_operands;
    hst_option_use uses[HST_MAX_OPTIONS];
    size_t count;
} hst_usage;

/* Adds those options of the groups that it lacks. A group may be NULL. */
void hst_usage_add(hst_usage *usage, const hst_option_use *const *groups, size_t count);

/* Where a study's values come from. */
typedef struct hst_origin {
    const char *file;   /* for messages */
    const char *folder; /* that paths are relative to */
} hst_origin;

/* The command's defaults and nothing else. `origin` is NULL for the command line. */
hst_args *hst_args_new(const hst_usage *usage, const hst_origin *origin,
                       const hst_listener *listener, hst_arena *arena, hst_error *error);

const hst_usage *hst_args_usage(const hst_args *args);
bool hst_args_take(const hst_args *args, const hst_option *option);

/* The option with this name or letter; otherwise the error gives the nearest spelling. */
const hst_option *hst_find_option(const hst_args *args, const char *name, hst_error *error);

/* Checks and stores a value that the user gave, on a line of the study or (0) on none. */
bool hst_arg_give(hst_args *args, const hst_option *option, const char *text, size_t line,
                  hst_error *error);

/* Replaces a default. Does nothing where the command does not take the option, or it was given. */
bool hst_arg_set_default(hst_args *args, const hst_option *option, const char *text,
                         hst_error *error);

/* For a run that an earlier haystat began. */
void hst_args_set_edition(hst_args *args, hst_edition edition);

bool hst_args_add_operand(hst_args *args, const char *text, hst_error *error);

#endif
