/* `haystat bench`: the matchers, timed. */
#include "bench/experiments/registry.h"
#include "cli/commands.h"

const cli_command cli_bench = {
    .name = "bench",
    .summary = "time the matchers",
    .description = "Checks each matcher's answers, and then times its preparation and its search "
                   "apart, in randomly interleaved repetitions. "
                   "Gives the median time of one search, with its interval.",
    .examples = "haystat bench -a all --text book.txt -m 2..1024x2\nhaystat bench -a naive,kmp "
                "--source mismatch-last -m 256 -n 64Ki\n",
    .experiment = &hst_bench_experiment,
};
