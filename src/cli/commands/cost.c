/* `haystat cost`: the exact cost of a matcher. */
#include "bench/experiments/registry.h"
#include "cli/commands.h"

const cli_command cli_cost = {
    .name = "cost",
    .summary = "the exact cost of a matcher",
    .description = "Gives the exact mean and variance of a counter on random text, and in mode all "
                   "the long-run rate for each symbol. "
                   "Without --pattern it averages over all patterns (method exact) or over a "
                   "sample of them (method sampled).",
    .examples = "haystat cost -a horspool --symbols ACGT --pattern GAATTC -n 1000\nhaystat cost -a "
                "kmp -r 2 --pattern 1011 -n 14 --distribution\n",
    .experiment = &hst_cost_experiment,
};
