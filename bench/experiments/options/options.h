/* Options. A command's table of them serves its flags, its study keys, --help, the manual page and
 * the shell completion. A value is checked against its option when it is given, so reading one
 * cannot fail. An option that several commands take is defined once and shared. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_OPTIONS_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_OPTIONS_H

#include "base/arena.h"
#include "base/number.h"
#include "bench/experiments/listener.h"
#include "bench/experiments/options/edition.h"

typedef enum hst_option_kind {
    HST_OPTION_FLAG,   /* no value; yes or no in a study */
    HST_OPTION_COUNT,  /* a whole number from `least` to `most` */
    HST_OPTION_LIST,   /* a list of such numbers */
    HST_OPTION_REAL,   /* a real number from `low` to `high` */
    HST_OPTION_CHOICE, /* one of `choices` */
    HST_OPTION_WORDS,  /* words between commas; each one of `choices`, if there are any */
    HST_OPTION_TEXT,   /* anything, as typed */
    HST_OPTION_PATH /* a file; in a study, relative to the study unless it starts with "debian:" */
} hst_option_kind;

typedef struct hst_option {
    const char *name;    /* --name, and the study key */
    const char *letters; /* each is a short flag, or NULL */
    hst_option_kind kind;
    const char *value_name; /* for --help: "FILE" */
    const char *help;       /* a phrase, without the default or the choices */
    uint64_t least, most;
    double low, high;
    const char *const *choices; /* NULL-terminated */
    bool repeats;               /* a text or path that may be given more than once */
    bool incidental;            /* has no bearing on the results, so a resumed run may change it */
} hst_option;

/* A command's use of an option. An array of them ends with {0}. */
typedef struct hst_option_use {
    const hst_option *option;
    const char *fallback; /* the default as a user would type it, or NULL for none */
} hst_option_use;

/* A command lists its options as groups of uses. Where an option is in several, the first gives its
 * default. */
enum { HST_MAX_OPTION_GROUPS = 8 };

/* The options and operands of one command line or study section. */
typedef struct hst_args hst_args;

/* Who is told of what is odd in them, and of the work that they start. */
const hst_listener *hst_args_listener(const hst_args *args);

/* Which matchers their groups stand for. */
hst_edition hst_args_edition(const hst_args *args);

/* Whether the user gave it. False for an option that the command does not take. */
bool hst_arg_given(const hst_args *args, const hst_option *option);

/* Whether it was given or has a default. Without a value, the getters return 0, NULL or nothing. */
bool hst_arg_has(const hst_args *args, const hst_option *option);

bool hst_arg_flag(const hst_args *args, const hst_option *option);
uint64_t hst_arg_count(const hst_args *args, const hst_option *option);
double hst_arg_real(const hst_args *args, const hst_option *option);
hst_list hst_arg_list(const hst_args *args, const hst_option *option); /* owned by args */

/* The value as typed. */
const char *hst_arg_text(const hst_args *args, const hst_option *option);

/* An index into `choices`. */
size_t hst_arg_choice(const hst_args *args, const hst_option *option);

typedef struct hst_arg_item {
    const char *text; /* as typed */
    const char *path; /* HST_OPTION_PATH: where to open it */
    size_t choice;    /* with `choices`: the index */
} hst_arg_item;

typedef struct hst_arg_items {
    const hst_arg_item *at;
    size_t count;
} hst_arg_items;

/* The words of a HST_OPTION_WORDS, or each value of a HST_OPTION_TEXT or HST_OPTION_PATH. */
hst_arg_items hst_arg_values(const hst_args *args, const hst_option *option);
hst_arg_items hst_args_operands(const hst_args *args);

/* Says in the error which option is at fault: "--probs: " or "study.ini:12: probs: ". */
void hst_arg_blame(const hst_args *args, const hst_option *option, hst_error *error);
#define HST_FAIL_AT(args, option, error) (hst_arg_blame(args, option, error), false)
#define HST_FAIL_OPTION(args, option, error, ...)                                                  \
    (hst_error_set(error, HST_INVALID, __VA_ARGS__), HST_FAIL_AT(args, option, error))

#endif
