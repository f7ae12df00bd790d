/* Options. A command's table of them serves its flags, its study keys, --help, the manual page and
 * the shell completion. A value is checked against its option when it is given, so reading one
 * cannot fail. An option that several commands take is defined once and shared. */
#ifndef HST_CLI_OPTIONS_OPTIONS_H
#define HST_CLI_OPTIONS_OPTIONS_H

#include "base/arena.h"
#include "base/number.h"

typedef enum cli_kind {
    CLI_FLAG,   /* no value; yes or no in a study */
    CLI_COUNT,  /* a whole number from `least` to `most` */
    CLI_LIST,   /* a list of such numbers */
    CLI_REAL,   /* a real number from `low` to `high` */
    CLI_CHOICE, /* one of `choices` */
    CLI_WORDS,  /* words between commas; each one of `choices`, if there are any */
    CLI_TEXT,   /* anything, as typed */
    CLI_PATH    /* a file; in a study, relative to the study unless it starts with "debian:" */
} cli_kind;

typedef struct cli_option {
    const char *name;    /* --name, and the study key */
    const char *letters; /* each is a short flag, or NULL */
    cli_kind kind;
    const char *value_name; /* for --help: "FILE" */
    const char *help;       /* a phrase, without the default or the choices */
    uint64_t least, most;
    double low, high;
    const char *const *choices; /* NULL-terminated */
    bool repeats;               /* a text or path that may be given more than once */
    bool incidental;            /* has no bearing on the results, so a resumed run may change it */
} cli_option;

/* A command's use of an option. An array of them ends with {0}. */
typedef struct cli_use {
    const cli_option *option;
    const char *fallback; /* the default as a user would type it, or NULL for none */
} cli_use;

/* The options and operands of one command line or study section. */
typedef struct cli_args cli_args;

/* Whether the user gave it. False for an option that the command does not take. */
bool cli_given(const cli_args *args, const cli_option *option);

/* Whether it was given or has a default. Without a value, the getters return 0, NULL or nothing. */
bool cli_has(const cli_args *args, const cli_option *option);

bool cli_flag(const cli_args *args, const cli_option *option);
uint64_t cli_count(const cli_args *args, const cli_option *option);
double cli_real(const cli_args *args, const cli_option *option);
hst_list cli_list(const cli_args *args, const cli_option *option); /* owned by args */

/* The value as typed. */
const char *cli_text(const cli_args *args, const cli_option *option);

/* An index into `choices`. */
size_t cli_choice(const cli_args *args, const cli_option *option);

typedef struct cli_item {
    const char *text; /* as typed */
    const char *path; /* CLI_PATH: where to open it */
    size_t choice;    /* with `choices`: the index */
} cli_item;

typedef struct cli_items {
    const cli_item *at;
    size_t count;
} cli_items;

/* The words of a CLI_WORDS, or each value of a CLI_TEXT or CLI_PATH. */
cli_items cli_values(const cli_args *args, const cli_option *option);
cli_items cli_operands(const cli_args *args);

/* Says in the error which option is at fault: "--probs: " or "study.ini:12: probs: ". */
void cli_blame(const cli_args *args, const cli_option *option, hst_error *error);
#define CLI_FAIL_AT(args, option, error) (cli_blame(args, option, error), false)
#define CLI_FAIL(args, option, error, ...)                                                         \
    (hst_error_set(error, HST_INVALID, __VA_ARGS__), CLI_FAIL_AT(args, option, error))

#endif
