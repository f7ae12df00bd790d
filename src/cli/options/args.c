#include "cli/options/args.h"

#include "base/buffer.h"
#include "base/spelling.h"
#include "cli/options/shared.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct item_list {
    cli_item *at;
    size_t count;
    size_t capacity;
} item_list;

typedef struct setting {
    const cli_option *option;
    const char *text; /* NULL without a value */
    bool given;
    size_t line;
    uint64_t count; /* also a flag's 0 or 1, and a choice's index */
    double real;
    hst_list list;
    item_list items;
} setting;

struct cli_args {
    const cli_command *command;
    cli_origin origin;
    hst_arena *arena;
    setting settings[CLI_MAX_OPTIONS];
    size_t setting_count;
    item_list operands;
};

static size_t add_uses(cli_use uses[CLI_MAX_OPTIONS], size_t count, const cli_use *group) {
    for (; group != NULL && group->option != NULL && count < CLI_MAX_OPTIONS; group++) {
        size_t seen = 0;
        while (seen < count && uses[seen].option != group->option) {
            seen++;
        }
        if (seen == count) {
            uses[count++] = *group;
        }
    }
    return count;
}

size_t cli_command_options(const cli_command *command, cli_use uses[CLI_MAX_OPTIONS]) {
    static const cli_use for_experiments[] = {{&cli_opt_format, "table"}, {0}};
    size_t count = 0;
    for (size_t i = 0; i < CLI_MAX_OPTION_GROUPS; i++) {
        count = add_uses(uses, count, command->options[i]);
    }
    return command->experiment != NULL ? add_uses(uses, count, for_experiments) : count;
}

/* ---- Checking a value ---- */

/* Outgrown arrays stay in the arena; doubling keeps their sum below the last. */
static bool add_item(hst_arena *arena, item_list *items, cli_item item, hst_error *error) {
    if (items->count == items->capacity) {
        cli_item *const grown = hst_arena_alloc(arena, 2 * items->count + 1, sizeof *grown);
        if (grown == NULL) {
            return HST_FAIL_MEMORY(error);
        }
        for (size_t i = 0; i < items->count; i++) {
            grown[i] = items->at[i];
        }
        *items = (item_list){grown, items->count, 2 * items->count + 1};
    }
    items->at[items->count++] = item;
    return true;
}

static bool in_range(const cli_option *option, uint64_t value, hst_error *error) {
    if (value < option->least) {
        return HST_FAIL(error, HST_INVALID, "%" PRIu64 " is too small: the least is %" PRIu64,
                        value, option->least);
    }
    return value <= option->most ||
           HST_FAIL(error, HST_LIMIT, "%" PRIu64 " is past the limit of %" PRIu64, value,
                    option->most);
}

static bool take_flag(setting *into, hst_error *error) {
    static const char *const answers[] = {"no", "yes", "false", "true", "off",
                                          "on", "0",   "1",     NULL};
    size_t index = 0;
    if (!hst_choose("value", into->text, answers, &index, NULL)) {
        return HST_FAIL(error, HST_INVALID, "'%.80s' is neither yes nor no", into->text);
    }
    into->count = index % 2;
    return true;
}

static bool take_list(hst_arena *arena, setting *into, hst_error *error) {
    if (!hst_parse_list(into->text, &into->list, error)) {
        return false;
    }
    bool ok = hst_arena_own(arena, into->list.values, free) != NULL || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < into->list.count; i++) {
        ok = in_range(into->option, into->list.values[i], error);
    }
    return ok;
}

static bool take_words(hst_arena *arena, setting *into, hst_error *error) {
    char *rest = hst_arena_printf(arena, "%s", into->text);
    bool ok = rest != NULL || HST_FAIL_MEMORY(error);
    while (ok && rest != NULL) {
        cli_item item = {.text = hst_unquote(hst_trim(strsep(&rest, ",")))};
        if (*item.text == '\0') {
            return HST_FAIL(error, HST_INVALID, "the list '%.80s' has an empty item", into->text);
        }
        ok = (into->option->choices == NULL ||
              hst_choose("value", item.text, into->option->choices, &item.choice, error)) &&
             add_item(arena, &into->items, item, error);
    }
    return ok;
}

static bool take_path(const cli_args *args, setting *into, hst_error *error) {
    const char *path = into->text;
    if (*path == '\0') {
        return HST_FAIL(error, HST_INVALID, "the path is empty");
    }
    if (args->origin.folder != NULL && *path != '/' && strncmp(path, "debian:", 7) != 0) {
        path = hst_arena_printf(args->arena, "%s/%s", args->origin.folder, path);
    }
    return path != NULL
               ? add_item(args->arena, &into->items, (cli_item){into->text, path, 0}, error)
               : HST_FAIL_MEMORY(error);
}

static bool take_value(const cli_args *args, setting *into, const char *text, hst_error *error) {
    const cli_option *const option = into->option;
    size_t choice = 0;
    into->text = hst_arena_printf(args->arena, "%s", text);
    if (into->text == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    switch (option->kind) {
    case CLI_FLAG:
        return take_flag(into, error);
    case CLI_COUNT:
        return hst_parse_count(text, &into->count, error) && in_range(option, into->count, error);
    case CLI_LIST:
        return take_list(args->arena, into, error);
    case CLI_REAL:
        return hst_parse_real(text, &into->real, error) &&
               ((into->real >= option->low && into->real <= option->high) ||
                HST_FAIL(error, HST_INVALID, "%g is outside the range from %g to %g", into->real,
                         option->low, option->high));
    case CLI_CHOICE:
        if (!hst_choose("value", text, option->choices, &choice, error)) {
            return false;
        }
        into->count = choice;
        into->text = option->choices[choice];
        return true;
    case CLI_WORDS:
        return take_words(args->arena, into, error);
    case CLI_PATH:
        return take_path(args, into, error);
    case CLI_TEXT:
        break;
    }
    return add_item(args->arena, &into->items, (cli_item){.text = into->text}, error);
}

/* ---- Giving values ---- */

static size_t index_of(const cli_args *args, const cli_option *option) {
    size_t i = 0;
    while (i < args->setting_count && args->settings[i].option != option) {
        i++;
    }
    return i;
}

bool cli_takes(const cli_args *args, const cli_option *option) {
    return index_of(args, option) < args->setting_count;
}

bool cli_set_default(cli_args *args, const cli_option *option, const char *text, hst_error *error) {
    if (text == NULL || !cli_takes(args, option) || cli_given(args, option)) {
        return true;
    }
    setting *const into = &args->settings[index_of(args, option)];
    *into = (setting){.option = option};
    return take_value(args, into, text, error) || CLI_FAIL_AT(args, option, error);
}

bool cli_give(cli_args *args, const cli_option *option, const char *text, size_t line,
              hst_error *error) {
    setting *const into = &args->settings[index_of(args, option)];
    const bool again = into->given;
    if (!again) {
        *into = (setting){.option = option, .given = true};
    }
    into->line = line;
    if (again && !option->repeats && option->kind != CLI_FLAG) {
        return CLI_FAIL(args, option, error, "given twice%s",
                        option->kind == CLI_LIST || option->kind == CLI_WORDS
                            ? "; write one list, with commas"
                            : "");
    }
    return take_value(args, into, text, error) || CLI_FAIL_AT(args, option, error);
}

bool cli_add_operand(cli_args *args, const char *text, hst_error *error) {
    if (args->command->operands == NULL) {
        return HST_FAIL(error, HST_INVALID,
                        "unexpected argument '%.80s'; each value follows its option, as in --text "
                        "FILE or -m 2,4, and `haystat %s --help` shows them",
                        text, args->command->name);
    }
    return add_item(args->arena, &args->operands, (cli_item){text, text, 0}, error);
}

cli_args *cli_args_new(const cli_command *command, const cli_origin *origin, hst_arena *arena,
                       hst_error *error) {
    cli_args *const args = hst_arena_alloc(arena, 1, sizeof *args);
    if (args == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    args->command = command;
    args->origin = origin != NULL ? *origin : (cli_origin){0};
    args->arena = arena;
    cli_use uses[CLI_MAX_OPTIONS];
    const size_t count = cli_command_options(command, uses);
    for (size_t i = 0; i < count; i++) {
        if (origin != NULL && uses[i].option == &cli_opt_format) {
            continue; /* a study writes files, in one format */
        }
        args->settings[args->setting_count++].option = uses[i].option;
        if (!cli_set_default(args, uses[i].option, uses[i].fallback, error)) {
            return NULL;
        }
    }
    return args;
}

const cli_option *cli_find_option(const cli_args *args, const char *name, hst_error *error) {
    const char *names[CLI_MAX_OPTIONS + 1] = {NULL};
    for (size_t i = 0; i < args->setting_count; i++) {
        const cli_option *const option = args->settings[i].option;
        if (strlen(name) == 1 && option->letters != NULL &&
            (strchr(option->letters, *name) != NULL ||
             (args->origin.file != NULL &&
              strchr(option->letters, tolower((unsigned char)*name)) != NULL))) {
            return option;
        }
        names[i] = option->name;
    }
    size_t index = 0;
    return hst_choose(args->origin.file != NULL ? "key" : "option", name, names, &index, error)
               ? args->settings[index].option
               : NULL;
}

/* ---- Reading values ---- */

static const setting *setting_of(const cli_args *args, const cli_option *option) {
    static const setting none = {0};
    return cli_takes(args, option) ? &args->settings[index_of(args, option)] : &none;
}

const cli_command *cli_args_command(const cli_args *args) {
    return args->command;
}

bool cli_given(const cli_args *args, const cli_option *option) {
    return setting_of(args, option)->given;
}

bool cli_has(const cli_args *args, const cli_option *option) {
    return cli_text(args, option) != NULL;
}

bool cli_flag(const cli_args *args, const cli_option *option) {
    return cli_count(args, option) != 0;
}

uint64_t cli_count(const cli_args *args, const cli_option *option) {
    return setting_of(args, option)->count;
}

double cli_real(const cli_args *args, const cli_option *option) {
    return setting_of(args, option)->real;
}

hst_list cli_list(const cli_args *args, const cli_option *option) {
    return setting_of(args, option)->list;
}

const char *cli_text(const cli_args *args, const cli_option *option) {
    return setting_of(args, option)->text;
}

size_t cli_choice(const cli_args *args, const cli_option *option) {
    return (size_t)cli_count(args, option);
}

cli_items cli_values(const cli_args *args, const cli_option *option) {
    const item_list items = setting_of(args, option)->items;
    return (cli_items){items.at, items.count};
}

cli_items cli_operands(const cli_args *args) {
    return (cli_items){args->operands.at, args->operands.count};
}

void cli_blame(const cli_args *args, const cli_option *option, hst_error *error) {
    const size_t line = setting_of(args, option)->line;
    if (args->origin.file == NULL) {
        hst_error_prefix(error, "%s%s", option->name[1] == '\0' ? "-" : "--", option->name);
    } else if (line > 0) {
        hst_error_prefix(error, "%s:%zu: %s", args->origin.file, line, option->name);
    } else {
        hst_error_prefix(error, "%s", option->name);
    }
}
