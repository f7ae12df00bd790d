/* `haystat merge`: the shards of a run, into one results folder. */
#include "bench/runner/merge.h"
#include "bench/experiments/options/shared.h"
#include "cli/commands.h"
#include "cli/results.h"

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    const hst_merge_settings settings = {.shards = hst_args_operands(args),
                                         .folder = hst_arg_text(args, &hst_opt_output),
                                         .listener = &cli_console};
    if (settings.folder == NULL || settings.shards.count == 0) {
        hst_error_set(error, HST_INVALID, "name the folders: haystat merge -o DIR SHARD_DIR...");
        return CLI_ERROR;
    }
    bool negative = false;
    const hst_audience audience = cli_audience(&negative);
    const bool ok = hst_merge_shards(&settings, &audience, arena, error) &&
                    cli_build_report(settings.folder, error);
    return cli_outcome(ok, negative);
}

const cli_command cli_merge = {
    .name = "merge",
    .operands = "SHARD_DIR...",
    .summary = "join the shards of a run",
    .description =
        "Joins the folders that `run --shard` wrote. Counts and validations come out byte "
        "for byte as from a single run. Timings from different CPUs are kept apart.",
    .examples = "haystat merge -o results/whole parts/*\n",
    .options = {(const hst_option_use[]){{&hst_opt_output, NULL}, {0}}},
    .run = run,
};
