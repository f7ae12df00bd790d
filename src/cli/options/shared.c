#include "cli/options/shared.h"

#include "bench/parallel.h"
#include "cli/console.h"

const cli_option cli_opt_seed = {.name = "seed",
                                 .kind = CLI_COUNT,
                                 .value_name = "N",
                                 .help = "the seed of all random data",
                                 .most = UINT64_MAX};

const cli_option cli_opt_trials = {.name = "trials",
                                   .kind = CLI_COUNT,
                                   .value_name = "N",
                                   .help = "trials in each cell",
                                   .least = 1,
                                   .most = UINT64_C(1000000000000000)};

const cli_option cli_opt_threads = {.name = "threads",
                                    .kind = CLI_COUNT,
                                    .value_name = "N",
                                    .help = "threads to use, in place of one for each CPU",
                                    .least = 1,
                                    .most = 1024,
                                    .incidental = true};

const cli_option cli_opt_mode = {.name = "mode",
                                 .kind = CLI_WORDS,
                                 .value_name = "LIST",
                                 .help = "stop at the first match, or find them all",
                                 .choices = (const char *const[]){"first", "all", NULL}};

const cli_option cli_opt_alpha = {.name = "alpha",
                                  .kind = CLI_REAL,
                                  .value_name = "P",
                                  .help = "the chance of any false finding among all the tests",
                                  .low = 1e-12,
                                  .high = 0.5};

const cli_option cli_opt_distribution = {
    .name = "distribution", .kind = CLI_FLAG, .help = "give the whole distribution"};

/* In the order of hst_format. */
const cli_option cli_opt_format = {
    .name = "format",
    .kind = CLI_CHOICE,
    .value_name = "NAME",
    .help = "the form of the results",
    .choices = (const char *const[]){"table", "csv", "json", "markdown", "latex", "html", NULL},
    .incidental = true};

const cli_option cli_opt_output = {.name = "output",
                                   .letters = "o",
                                   .kind = CLI_PATH,
                                   .value_name = "DIR",
                                   .help = "the results folder to write"};

unsigned cli_threads(const cli_args *args) {
    return cli_has(args, &cli_opt_threads) ? (unsigned)cli_count(args, &cli_opt_threads)
                                           : hst_available_threads();
}

bool cli_print_table(const cli_args *args, const hst_table *table, const char *brief,
                     hst_error *error) {
    const hst_format format = (hst_format)cli_choice(args, &cli_opt_format);
    const bool shorten = brief != NULL && format != HST_FORMAT_CSV && format != HST_FORMAT_JSON;
    hst_table *const view = shorten ? hst_table_view(table, brief) : NULL;
    hst_buffer text = {0};
    const bool ok = hst_table_write(shorten ? view : table, format, &text, error);
    if (ok) {
        fputs(hst_buffer_string(&text), stdout);
    }
    hst_buffer_free(&text);
    hst_table_free(view);
    return ok;
}
