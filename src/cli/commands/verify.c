/* `haystat verify`: is a matcher right? */
#include "bench/experiments/registry.h"
#include "cli/commands.h"

const cli_command cli_verify = {
    .name = "verify",
    .summary = "check that a matcher is right",
    .description =
        "Holds a matcher against brute force on ordinary long texts, at a text's edges and on tiny "
        "texts, between unreadable pages. The reach of a fault is the most ordinary of those that "
        "show it. A failing case is shrunk, the command that repeats it is printed, and what the "
        "matcher needs is listed: padding, alignment, a least m or n.",
    .examples = "haystat verify -a horspool\nhaystat verify --plugin mine.c\n"
                "haystat verify --plugin smart/source/algos -a 'fs*'\n",
    .experiment = &hst_verify_experiment,
};
