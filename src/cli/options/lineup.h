/* The options that choose matchers. */
#ifndef HST_CLI_OPTIONS_LINEUP_H
#define HST_CLI_OPTIONS_LINEUP_H

#include "cli/experiment/experiment.h"
#include "matchers/matcher.h"

extern const cli_option cli_opt_matchers, cli_opt_plugin, cli_opt_cflags;

/* All three. With a plug-in, there are built-in matchers only if -a is given. */
extern const cli_use cli_lineup_options[];

/* What a command needs of the matchers that a group such as "all" stands for. */
typedef enum cli_need { CLI_ANY, CLI_COUNTED, CLI_MODELLED } cli_need;

enum { CLI_MATCHER_LIMIT = 64 };

typedef struct cli_lineup {
    const hst_matcher *at[CLI_MATCHER_LIMIT];
    const char *labels[CLI_MATCHER_LIMIT]; /* all different: the second kmp is kmp#2 */
    size_t count;
} cli_lineup;

/* Plug-ins come first, in their order. */
bool cli_open_lineup(const cli_planning *planning, cli_need need, cli_lineup *lineup,
                     hst_error *error);

/* The library's matchers, then the peers that this build and CPU have, and then NULL. */
const char *cli_matcher_at(size_t index);

/* A matcher that the arena owns. */
const hst_matcher *cli_open_matcher(const char *name, hst_arena *arena, hst_error *error);

#endif
