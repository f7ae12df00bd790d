#include "bench/experiments/options/args.h"

#include "base/buffer.h"
#include "base/spelling.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct item_list {
    hst_arg_item *at;
    size_t count;
    size_t capacity;
} item_list;

typedef struct setting {
    const hst_option *option;
    const char *text; /* NULL without a value */
    bool given;
    size_t line;
    uint64_t count; /* also a flag's 0 or 1, and a choice's index */
    double real;
    hst_list list;
    item_list items;
} setting;

struct hst_args {
    hst_usage usage;
    hst_origin origin;
    const hst_listener *listener;
    hst_edition edition;
    hst_arena *arena;
    setting settings[HST_MAX_OPTIONS];

    item_list operands;
};

static size_t use_of(const hst_usage *usage, const hst_option *option) {
    size_t i = 0;
    while (i < usage->count && usage->uses[i].option != option) {
        i++;
    }
    return i;
}

void hst_usage_add(hst_usage *usage, const hst_option_use *const *groups, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (const hst_option_use *use = groups[i]; use != NULL && use->option != NULL; use++) {
            if (usage->count < HST_MAX_OPTIONS && use_of(usage, use->option) == usage->count) {
                usage->uses[usage->count++] = *use;
            }
        }
    }
}

/* ---- Checking a value ---- */

/* Outgrown arrays stay in the arena; doubling keeps their sum below the last. */
static bool add_item(hst_arena *arena, item_list *items, hst_arg_item item, hst_error *error) {
    if (items->count == items->capacity) {
        hst_arg_item *const grown = hst_arena_alloc(arena, 2 * items->count + 1, sizeof *grown);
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

static bool in_range(const hst_option *option, uint64_t value, hst_error *error) {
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
        hst_arg_item item = {.text = hst_unquote(hst_trim(strsep(&rest, ",")))};
        if (*item.text == '\0') {
            return HST_FAIL(error, HST_INVALID, "the list '%.80s' has an empty item", into->text);
        }
        ok = (into->option->choices == NULL ||
              hst_choose("value", item.text, into->option->choices, &item.choice, error)) &&
             add_item(arena, &into->items, item, error);
    }
    return ok;
}

static bool take_path(const hst_args *args, setting *into, hst_error *error) {
    const char *path = into->text;
    if (*path == '\0') {
        return HST_FAIL(error, HST_INVALID, "the path is empty");
    }
    if (args->origin.folder != NULL && *path != '/' && strncmp(path, "debian:", 7) != 0) {
        path = hst_arena_printf(args->arena, "%s/%s", args->origin.folder, path);
    }
    return path != NULL
               ? add_item(args->arena, &into->items, (hst_arg_item){into->text, path, 0}, error)
               : HST_FAIL_MEMORY(error);
}

static bool take_value(const hst_args *args, setting *into, const char *text, hst_error *error) {
    const hst_option *const option = into->option;
    size_t choice = 0;
    into->text = hst_arena_printf(args->arena, "%s", text);
    if (into->text == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    switch (option->kind) {
    case HST_OPTION_FLAG:
        return take_flag(into, error);
    case HST_OPTION_COUNT:
        return hst_parse_count(text, &into->count, error) && in_range(option, into->count, error);
    case HST_OPTION_LIST:
        return take_list(args->arena, into, error);
    case HST_OPTION_REAL:
        return hst_parse_real(text, &into->real, error) &&
               ((into->real >= option->low && into->real <= option->high) ||
                HST_FAIL(error, HST_INVALID, "%g is outside the range from %g to %g", into->real,
                         option->low, option->high));
    case HST_OPTION_CHOICE:
        if (!hst_choose("value", text, option->choices, &choice, error)) {
            return false;
        }
        into->count = choice;
        into->text = option->choices[choice];
        return true;
    case HST_OPTION_WORDS:
        return take_words(args->arena, into, error);
    case HST_OPTION_PATH:
        return take_path(args, into, error);
    case HST_OPTION_TEXT:
        break;
    }
    return add_item(args->arena, &into->items, (hst_arg_item){.text = into->text}, error);
}

/* ---- Giving values ---- */

/* The length of a number such as 65,536 at the start of `text`, or 0. */
static size_t grouped_length(const char *text, double *value) {
    static const char digits[] = "0123456789";
    size_t length = strspn(text, digits);
    const size_t first_group = length;
    *value = strtod(text, NULL);
    while (first_group > 0 && text[length] == ',' && strspn(text + length + 1, digits) == 3) {
        *value = 1000 * *value + (double)strtol(text + length + 1, NULL, 10);
        length += 4;
    }
    return first_group <= 3 && length > first_group ? length : 0;
}

static void note_grouped(const hst_args *args, const hst_option *option, const char *text,
                         size_t length) {
    hst_error note;
    char joined[64];
    snprintf(joined, sizeof joined, "%.*s", (int)length, text);
    for (char *comma; (comma = strchr(joined, ',')) != NULL;) {
        *comma = '_';
    }
    hst_error_set(&note, HST_OK,
                  "%.*s is a list; for one number write %s, and for a list without this note put a "
                  "space after each comma",
                  (int)length, text, joined);
    hst_arg_blame(args, option, &note);
    hst_tell(args->listener, "note: %s", note.message);
}

/* A list, or a part of it between spaces or dots, that could be one number within the limit. */
static void note_grouped_numbers(const hst_args *args, const hst_option *option, const char *text) {
    while (*text != '\0') {
        size_t part = strcspn(text, " \t.");
        const size_t next = part + strspn(text + part, " \t.");
        part -= part > 0 && text[part - 1] == ',';
        double value = 0;
        const size_t grouped = grouped_length(text, &value);
        if (grouped > 0 && memchr(text + grouped, ',', part - grouped) == NULL &&
            value <= (double)option->most) {
            note_grouped(args, option, text, part);
        }
        text += next;
    }
}

bool hst_args_take(const hst_args *args, const hst_option *option) {
    return use_of(&args->usage, option) < args->usage.count;
}

bool hst_arg_set_default(hst_args *args, const hst_option *option, const char *text,
                         hst_error *error) {
    if (text == NULL || !hst_args_take(args, option) || hst_arg_given(args, option)) {
        return true;
    }
    setting *const into = &args->settings[use_of(&args->usage, option)];
    *into = (setting){.option = option};
    return take_value(args, into, text, error) || HST_FAIL_AT(args, option, error);
}

bool hst_arg_give(hst_args *args, const hst_option *option, const char *text, size_t line,
                  hst_error *error) {
    setting *const into = &args->settings[use_of(&args->usage, option)];
    const bool again = into->given;
    if (!again) {
        *into = (setting){.option = option, .given = true};
    }
    into->line = line;
    if (again && !option->repeats && option->kind != HST_OPTION_FLAG) {
        return HST_FAIL_OPTION(args, option, error, "given twice%s",
                               option->kind == HST_OPTION_LIST || option->kind == HST_OPTION_WORDS
                                   ? "; write one list, with commas"
                                   : "");
    }
    if (!take_value(args, into, text, error)) {
        return HST_FAIL_AT(args, option, error);
    }
    const bool was_typed = args->origin.file == NULL || line > 0; /* and not kept in a manifest */
    if (option->kind == HST_OPTION_LIST && was_typed) {
        note_grouped_numbers(args, option, text);
    }
    return true;
}

bool hst_args_add_operand(hst_args *args, const char *text, hst_error *error) {
    if (!args->usage.takes_operands) {
        return HST_FAIL(error, HST_INVALID,
                        "unexpected argument '%.80s'; each value follows its option, as in --text "
                        "FILE or -m 2,4, and `haystat %s --help` shows them",
                        text, args->usage.name);
    }
    return add_item(args->arena, &args->operands, (hst_arg_item){text, text, 0}, error);
}

hst_args *hst_args_new(const hst_usage *usage, const hst_origin *origin,
                       const hst_listener *listener, hst_arena *arena, hst_error *error) {
    hst_args *const args = hst_arena_alloc(arena, 1, sizeof *args);
    if (args == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    args->usage = *usage;
    args->origin = origin != NULL ? *origin : (hst_origin){0};
    args->listener = listener;
    args->edition = HST_THIS_EDITION;
    args->arena = arena;
    for (size_t i = 0; i < usage->count; i++) {
        args->settings[i].option = usage->uses[i].option;
        if (!hst_arg_set_default(args, usage->uses[i].option, usage->uses[i].fallback, error)) {
            return NULL;
        }
    }
    return args;
}

const hst_option *hst_find_option(const hst_args *args, const char *name, hst_error *error) {
    const char *names[HST_MAX_OPTIONS + 1] = {NULL};
    for (size_t i = 0; i < args->usage.count; i++) {
        const hst_option *const option = args->settings[i].option;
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

static const setting *setting_of(const hst_args *args, const hst_option *option) {
    static const setting none = {0};
    return hst_args_take(args, option) ? &args->settings[use_of(&args->usage, option)] : &none;
}

const hst_usage *hst_args_usage(const hst_args *args) {
    return &args->usage;
}

void hst_args_set_edition(hst_args *args, hst_edition edition) {
    args->edition = edition;
}

hst_edition hst_args_edition(const hst_args *args) {
    return args->edition;
}

const hst_listener *hst_args_listener(const hst_args *args) {
    return args->listener;
}

bool hst_arg_given(const hst_args *args, const hst_option *option) {
    return setting_of(args, option)->given;
}

bool hst_arg_has(const hst_args *args, const hst_option *option) {
    return hst_arg_text(args, option) != NULL;
}

bool hst_arg_flag(const hst_args *args, const hst_option *option) {
    return hst_arg_count(args, option) != 0;
}

uint64_t hst_arg_count(const hst_args *args, const hst_option *option) {
    return setting_of(args, option)->count;
}

double hst_arg_real(const hst_args *args, const hst_option *option) {
    return setting_of(args, option)->real;
}

hst_list hst_arg_list(const hst_args *args, const hst_option *option) {
    return setting_of(args, option)->list;
}

const char *hst_arg_text(const hst_args *args, const hst_option *option) {
    return setting_of(args, option)->text;
}

size_t hst_arg_choice(const hst_args *args, const hst_option *option) {
    return (size_t)hst_arg_count(args, option);
}

hst_arg_items hst_arg_values(const hst_args *args, const hst_option *option) {
    const item_list items = setting_of(args, option)->items;
    return (hst_arg_items){items.at, items.count};
}

hst_arg_items hst_args_operands(const hst_args *args) {
    return (hst_arg_items){args->operands.at, args->operands.count};
}

void hst_arg_blame(const hst_args *args, const hst_option *option, hst_error *error) {
    const size_t line = setting_of(args, option)->line;
    if (args->origin.file == NULL) {
        hst_error_prefix(error, "%s%s", option->name[1] == '\0' ? "-" : "--", option->name);
    } else if (line > 0) {
        hst_error_prefix(error, "%s:%zu: %s", args->origin.file, line, option->name);
    } else {
        hst_error_prefix(error, "%s", option->name);
    }
}
