/* `haystat report`: the plots, tables and page of a results folder. */
#include "cli/commands.h"
#include "cli/results.h"

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    (void)arena;
    const hst_arg_items operands = hst_args_operands(args);
    if (operands.count != 1) {
        hst_error_set(error, HST_INVALID, "name one results folder: haystat report DIR");
        return CLI_ERROR;
    }
    return cli_build_report(operands.at[0].text, error) ? CLI_SUCCESS : CLI_ERROR;
}

const cli_command cli_report = {
    .name = "report",
    .operands = "DIR",
    .summary = "rebuild the report of a results folder",
    .description =
        "Writes report.html, plots/ and tables/ afresh from the folder's manifest and CSV "
        "files. It needs nothing else, and runs nothing that it finds there.",
    .examples = "haystat report results/reference\n",
    .run = run,
};
