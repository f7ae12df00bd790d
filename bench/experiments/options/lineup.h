/* The options that choose matchers. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_LINEUP_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_LINEUP_H

#include "bench/experiments/experiment.h"
#include "matchers/matcher.h"

extern const hst_option hst_opt_matchers, hst_opt_plugin, hst_opt_cflags, hst_opt_exclude;

/* All four. With a plug-in, there are built-in matchers only if -a is given. */
extern const hst_option_use hst_lineup_options[];

/* What a command needs of its matchers. It decides which ones a group such as "all" stands for, and
 * how plug-ins are built. */
typedef enum hst_need {
    HST_NEED_ANY, /* to be timed */
    HST_NEED_COUNTED,
    HST_NEED_MODELLED,
    HST_NEED_ANSWERS /* any, and only to search */
} hst_need;

enum { HST_MATCHER_LIMIT = 1000 };

typedef struct hst_lineup {
    const hst_matcher *at[HST_MATCHER_LIMIT];
    const char *labels[HST_MATCHER_LIMIT]; /* all different: the second kmp is kmp#2 */
    const char *files[HST_MATCHER_LIMIT];  /* a plug-in's, as it would be typed; else NULL */
    size_t count;
} hst_lineup;

/* Plug-ins come first, in their order. A file that does not compile is an error if it was named
 * itself; from a folder or a glob it is a matcher with a hst_plugin_failure. */
bool hst_open_lineup(const hst_planning *planning, hst_need need, hst_lineup *lineup,
                     hst_error *error);

/* The library's matchers, then the peers that this build and CPU have, and then NULL. */
const char *hst_offered_matcher_at(size_t index);

/* A matcher that the arena owns. */
const hst_matcher *hst_open_matcher(const char *name, hst_arena *arena, hst_error *error);

#endif
