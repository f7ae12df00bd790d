/* `haystat gen`: a generated text, on standard output. */
#include "bench/experiments/options/shared.h"
#include "bench/experiments/options/workloads.h"
#include "cli/commands.h"

#include <inttypes.h>
#include <stdio.h>

enum { PIECE = 1 << 18 };

static const hst_option print_pattern = {.name = "print-pattern",
                                         .kind = HST_OPTION_FLAG,
                                         .help = "print the text's pattern in place of the text"};

/* A piece at a time, so any n will do. */
static bool print_text(const hst_workload *workload, hst_arena *arena, hst_error *error) {
    uint8_t *const piece = hst_arena_alloc(arena, PIECE + workload->m, 1);
    if (piece == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    uint8_t *const pattern = piece + PIECE;
    const bool plants = hst_sampler_plants(workload->sampler);
    const uint64_t place = hst_workload_place(workload, 0);
    if (plants && !hst_workload_patterns(workload, 0, (hst_records){0}, pattern, error)) {
        return false;
    }
    hst_random_text text = hst_workload_text(workload, 0);
    for (uint64_t done = 0; done < workload->n; done += PIECE) {
        const size_t count = workload->n - done < PIECE ? (size_t)(workload->n - done) : PIECE;
        hst_workload_next(workload, &text, count, piece);
        for (uint64_t i = place > done ? place : done;
             plants && i < place + workload->m && i < done + count; i++) {
            piece[i - done] = pattern[i - place];
        }
        if (fwrite(piece, 1, count, stdout) < count) {
            return HST_FAIL_ERRNO(error, "cannot write to standard output");
        }
    }
    return true;
}

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    const hst_planning planning = {args, arena, &(hst_inputs){0}};
    hst_workloads cells;
    if (!hst_open_workloads(&planning, hst_arg_flag(args, &print_pattern), &cells, error)) {
        return CLI_ERROR;
    }
    if (cells.count != 1) {
        hst_error_set(error, HST_INVALID, "gen makes one text, so each list takes one value");
        return CLI_ERROR;
    }
    cli_note("seed %" PRIu64, cells.at->seed);
    if (!hst_arg_flag(args, &print_pattern)) {
        return print_text(cells.at, arena, error) ? CLI_SUCCESS : CLI_ERROR;
    }
    hst_trial trial;
    if (!hst_trials_new(&trial, 1, cells.at, arena, error) ||
        !hst_trial_fill(&trial, cells.at, 0, error)) {
        return CLI_ERROR;
    }
    fwrite(trial.symbols, 1, cells.at->m, stdout);
    return CLI_SUCCESS;
}

const cli_command cli_gen = {
    .name = "gen",
    .summary = "generate a text",
    .description = "Writes exactly n symbols, with no line end. They are the text of the first "
                   "trial that the other commands run with the same options.",
    .examples = "haystat gen -r 4 -n 1Mi\nhaystat gen --symbols ab --probs 0.9,0.1 -n 80\nhaystat "
                "gen --source fibonacci --symbols ab -n 34\n",
    .options = {(const hst_option_use[]){{&hst_opt_m, "1"}, {&hst_opt_n, "1000"}, {0}},
                hst_model_options,
                (const hst_option_use[]){{&hst_opt_source, "random"},
                                         {&hst_opt_sample, "random"},
                                         {&print_pattern, NULL},
                                         {&hst_opt_seed, HST_DEFAULT_SEED},
                                         {0}}},
    .run = run,
};
