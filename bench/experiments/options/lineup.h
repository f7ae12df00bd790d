/* The options that choose matchers. */
#ifndef HST_BENCH_EXPERIMENTS_OPTIONS_LINEUP_H
#define HST_BENCH_EXPERIMENTS_OPTIONS_LINEUP_H

#include "bench/experiments/experiment.h"
#include "matchers/matcher.h"

extern const hst_option hst_opt_matchers, hst_opt_plugin, hst_opt_cflags;

/* All three. With a plug-in, there are built-in matchers only if -a is given. */
extern const hst_option_use hst_lineup_options[];

/* What a command needs of the matchers that a group such as "all" stands for. */
typedef enum hst_need { HST_NEED_ANY, HST_NEED_COUNTED, HST_NEED_MODELLED } hst_need;

enum { HST_MATCHER_LIMIT = 64 };

typedef struct hst_lineup {
    const hst_matcher *at[HST_MATCHER_LIMIT];
    const char *labels[HST_MATCHER_LIMIT]; /* all different: the second kmp is kmp#2 */
    size_t count;
} hst_lineup;

/* Plug-ins come first, in their order. */
bool hst_open_lineup(const hst_planning *planning, hst_need need, hst_lineup *lineup,
                     hst_error *error);

/* The library's matchers, then the peers that this build and CPU have, and then NULL. */
const char *hst_offered_matcher_at(size_t index);

/* A matcher that the arena owns. */
const hst_matcher *hst_open_matcher(const char *name, hst_arena *arena, hst_error *error);

#endif
