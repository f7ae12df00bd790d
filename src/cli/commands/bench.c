/* `haystat bench`: the matchers, timed. */
#include "bench/experiments/registry.h"
#include "cli/commands.h"

const cli_command cli_bench = {
    .name = "bench",
    .summary = "time the matchers",
    .description = "Checks each matcher's answers, and times its preparation and its search apart. "
                   "Each repetition has fresh patterns and processes, and repetitions go in rounds "
                   "over all the cells. Gives the time of one search and its ratio to the "
                   "fastest's, with intervals that cover what a rerun would vary.",
    .examples = "haystat bench -a all --text book.txt -m 2..1024x2\n"
                "haystat bench -a auto,memmem,bndm --baseline memmem --precision 5\n"
                "haystat bench --plugin algos/ --family 'hc=hc[1-8]' --screen -m 2..1024x2\n"
                "haystat bench -a naive,kmp --source mismatch-last -m 256 -n 64Ki\n",
    .experiment = &hst_bench_experiment,
};
