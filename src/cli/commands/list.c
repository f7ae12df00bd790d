/* `haystat list`: the matchers. */
#include "bench/experiments/options/lineup.h"
#include "bench/experiments/options/shared.h"
#include "cli/commands.h"
#include "cli/results.h"
#include "results/columns.h"

static void add_row(hst_table *table, const hst_matcher *matcher) {
    const hst_algorithm *const algorithm = hst_matcher_builds(matcher, false).plain;
    hst_buffer counters = {0};
    hst_buffer parameters = {0};
    for (hst_counter counter = HST_WINDOWS; counter < HST_COUNTERS; counter++) {
        if (hst_matcher_counts(matcher, counter)) {
            hst_buffer_printf(&counters, "%s%s", counters.size > 0 ? " " : "",
                              hst_counter_name(counter));
        }
    }
    for (size_t i = 0; i < HST_MAX_PARAMETERS && algorithm->parameters[i].name != NULL; i++) {
        hst_buffer_printf(&parameters, "%s%s", i > 0 ? " " : "", algorithm->parameters[i].name);
    }
    hst_table_add_row(table);
    hst_table_put_text(table, &hst_col_name, matcher->name);
    hst_table_put_text(table, &hst_col_summary, algorithm->summary);
    hst_table_put_text(table, &hst_col_exact_cost,
                       algorithm->steps != HST_NOT_STEPWISE ? "yes" : "no");
    hst_table_put_text(table, &hst_col_parameters, parameters.data);
    hst_table_put_text(table, &hst_col_counters, counters.data);
    hst_buffer_free(&counters);
    hst_buffer_free(&parameters);
}

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    hst_table *const table = hst_arena_own(arena, hst_table_new(&hst_layout_list), hst_table_free);
    for (size_t i = 0; hst_offered_matcher_at(i) != NULL; i++) {
        const hst_matcher *const matcher =
            hst_open_matcher(hst_offered_matcher_at(i), arena, error);
        if (matcher == NULL) {
            return CLI_ERROR;
        }
        add_row(table, matcher);
    }
    return cli_outcome(cli_print_table(args, table, error), false);
}

const cli_command cli_list_command = {
    .name = "list",
    .summary = "list the matchers",
    .description =
        "Lists the matchers. Parameters follow a name, as in rabin-karp:base=256:mod=101.",
    .examples = "haystat list --format csv\n",
    .options = {(const hst_option_use[]){{&hst_opt_format, "table"}, {0}}},
    .run = run,
};
