/* `haystat verify`: is a matcher right? */
#include "bench/verify/verify.h"
#include "bench/experiments/options/inputs.h"
#include "bench/experiments/options/lineup.h"
#include "bench/experiments/options/shared.h"
#include "bench/plugins/plugin.h"
#include "cli/commands.h"
#include "cli/results.h"

#include <stdio.h>
#include <string.h>

static const hst_option one_case = {.name = "case",
                                    .kind = HST_OPTION_TEXT,
                                    .value_name = "CASE",
                                    .help = "try only this case, as a failure prints it"};

static const char *const faults[] = {
    "ok", "wrong answer", "out of bounds", "writes to its input", "crash", "hang", "exit"};

/* A case is written PATTERN:TEXT:PLACE, the first two in hexadecimal. */
static bool read_case(const hst_args *args, hst_case *given, hst_arena *arena, hst_error *error) {
    char *rest = hst_arena_printf(arena, "%s", hst_arg_text(args, &one_case));
    hst_bytes parts[2];
    uint64_t place = 0;
    for (size_t k = 0; k < 2; k++) {
        if (rest == NULL || !hst_read_hex(strsep(&rest, ":"), arena, &parts[k], error) ||
            rest == NULL || parts[k].size > HST_LONGEST_CASE) {
            return HST_FAIL_OPTION(args, &one_case, error,
                                   "write PATTERN:TEXT:PLACE, as a failure prints it");
        }
        memcpy(k == 0 ? given->pattern : given->text, parts[k].data, parts[k].size);
    }
    given->m = parts[0].size;
    given->n = parts[1].size;
    const bool ok = hst_parse_count(rest, &place, error) &&
                    (place <= 64 || HST_FAIL(error, HST_INVALID, "the place is at most 64"));
    given->place = (size_t)place;
    return ok || HST_FAIL_AT(args, &one_case, error);
}

static void add_quoted(hst_buffer *out, const char *flag, const char *word) {
    hst_buffer_printf(out, " %s '", flag);
    for (; *word != '\0'; word++) {
        hst_buffer_add(out, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    }
    hst_buffer_add_char(out, '\'');
}

static void add_repeat(hst_buffer *out, const hst_args *args, const hst_watch *watch,
                       const char *file) {
    const hst_case *const failed = &watch->current;
    hst_buffer_add_string(out, "haystat verify");
    add_quoted(out, file != NULL ? "--plugin" : "-a", file != NULL ? file : watch->matcher->name);
    if (hst_arg_has(args, &hst_opt_cflags)) {
        add_quoted(out, "--cflags", hst_arg_text(args, &hst_opt_cflags));
    }
    hst_buffer_add_string(out, " --case ");
    for (size_t i = 0; i < failed->m + failed->n; i++) {
        hst_buffer_printf(out, "%02x%s",
                          i < failed->m ? failed->pattern[i] : failed->text[i - failed->m],
                          i + 1 == failed->m ? ":" : "");
    }
    hst_buffer_printf(out, ":%zu", failed->place);
}

/* A SMART algorithm that fails on exact, read-only text is tried again with the padding that
 * `bench` gives it. */
static bool add_row(const hst_args *args, hst_watch *watch, const hst_case *given, const char *file,
                    hst_table *table, hst_error *error) {
    const uint64_t seed = hst_arg_count(args, &hst_opt_seed);
    bool ok = hst_verify(watch, seed, given, error);
    const hst_fault unpadded = watch->fault;
    watch->padded = unpadded != HST_NO_FAULT && hst_is_smart(watch->matcher);
    ok = ok && (!watch->padded || hst_verify(watch, seed, given, error));
    const bool untested = watch->fault == HST_NO_FAULT && watch->passed == 0 && watch->declined > 0;
    hst_table_put_text(table, "status",
                       untested                                        ? "declines every case"
                       : watch->padded && watch->fault == HST_NO_FAULT ? "ok with padding"
                                                                       : faults[watch->fault]);
    hst_table_put_text(table, "without_padding", watch->padded ? faults[unpadded] : NULL);
    hst_table_put_text(table, "note", watch->quadratic ? "quadratic on repetitive text" : NULL);
    if (watch->fault == HST_NO_FAULT) {
        hst_table_put_count(table, "passed", watch->passed);
        hst_table_put_count(table, "declined", watch->declined);
        return ok;
    }
    hst_buffer command = {0};
    add_repeat(&command, args, watch, file);
    hst_table_put_bytes(table, "pattern", (hst_bytes){watch->current.pattern, watch->current.m});
    hst_table_put_bytes(table, "text", (hst_bytes){watch->current.text, watch->current.n});
    hst_table_put_text(table, "repeat", command.data);
    cli_note("%s: %s. To repeat it: %s", watch->matcher->name, faults[watch->fault],
             hst_buffer_string(&command));
    hst_buffer_free(&command);
    return ok;
}

static cli_exit run(const hst_args *args, hst_arena *arena, hst_error *error) {
    const hst_planning planning = {args, arena, &(hst_inputs){0}};
    hst_table *const table = hst_arena_own(
        arena,
        hst_table_new("matcher,status,without_padding,passed,declined,pattern,text,note,repeat"),
        hst_table_free);
    hst_watch *const watch = hst_shared_memory(sizeof *watch, arena, error);
    const hst_arg_items files = hst_arg_values(args, &hst_opt_plugin);
    hst_lineup lineup;
    hst_case given;
    bool negative = false;
    bool ok = watch != NULL && hst_open_lineup(&planning, HST_NEED_ANY, &lineup, error) &&
              (!hst_arg_has(args, &one_case) || read_case(args, &given, arena, error));
    for (size_t i = 0; ok && i < lineup.count; i++) {
        *watch = (hst_watch){.matcher = lineup.at[i]};
        hst_table_add_row(table);
        hst_table_put_text(table, "matcher", lineup.labels[i]);
        ok = add_row(args, watch, hst_arg_has(args, &one_case) ? &given : NULL,
                     i < files.count ? files.at[i].text : NULL, table, error);
        negative =
            negative || watch->fault != HST_NO_FAULT || (watch->passed == 0 && watch->declined > 0);
    }
    ok = ok && cli_print_table(args, table,
                               "matcher,status,without_padding=without "
                               "padding,passed=cases,declined,pattern,text,note",
                               error);
    return !ok ? CLI_ERROR : negative ? CLI_NEGATIVE : CLI_SUCCESS;
}

const cli_command cli_verify = {
    .name = "verify",
    .summary = "check that a matcher is right",
    .description = "Holds a matcher against brute force on every small case, on seeded random ones "
                   "and at the usual breaking points, with the text "
                   "read-only between unreadable pages. A failure is shrunk, and the command that "
                   "repeats it is printed.",
    .examples = "haystat verify -a horspool\nhaystat verify --plugin mine.c\n",
    .options = {hst_lineup_options, (const hst_option_use[]){{&one_case, NULL},
                                                             {&hst_opt_seed, HST_DEFAULT_SEED},
                                                             {&hst_opt_format, "table"},
                                                             {0}}},
    .run = run,
};
