#include "bench/runner/views.h"

#include "base/spelling.h"
#include "bench/experiments/options/plots.h"
#include "bench/experiments/options/views.h"

#include <string.h>

enum { MOST_COLUMNS = 512 };

static const hst_option from = {.name = "from", .kind = HST_OPTION_WORDS};

bool hst_view_usage(const char *command, hst_usage *usage) {
    static const hst_option_use own[] = {{&from, NULL}, {&hst_opt_title, NULL}, {0}};
    const bool plot = hst_same_name(command, "plot");
    if (!plot && !hst_same_name(command, "table")) {
        return false;
    }
    const hst_option_use *const groups[] = {own, plot ? hst_plot_options : hst_table_options};
    *usage = (hst_usage){.name = plot ? "plot" : "table"};
    hst_usage_add(usage, groups, HST_LENGTH(groups));
    return true;
}

bool hst_view_follow(const hst_study_section *view, const hst_study_section *above,
                     hst_error *error) {
    /* A name with a comma in it would be read as two. */
    return above == NULL || strchr(above->name, ',') != NULL ||
           hst_arg_set_default(view->args, &from, above->name, error);
}

/* The columns that a view may name. */
typedef struct vocabulary {
    const char *names[MOST_COLUMNS + 1];
    size_t count;
} vocabulary;

static bool add_source(const hst_study *study, const char *source, vocabulary *known,
                       hst_error *error) {
    for (size_t i = 0; i < study->count; i++) {
        const hst_study_section *const section = &study->sections[i];
        const size_t length = strlen(section->name);
        if (strncasecmp(source, section->name, length) != 0 ||
            strchr(".", source[length]) == NULL) {
            continue;
        }
        const hst_layout *const layout = hst_layout_find(
            section->experiment->name, source[length] == '.' ? source + length + 1 : NULL);
        for (size_t k = 0;
             layout != NULL && layout->columns[k] != NULL && known->count < MOST_COLUMNS; k++) {
            known->names[known->count++] = layout->columns[k]->name;
        }
        if (layout != NULL) {
            return true;
        }
    }
    return HST_FAIL(error, HST_INVALID, "the study has no section '%.120s' with results", source);
}

static bool check_columns(const char *list, const vocabulary *known, hst_arena *arena,
                          hst_error *error) {
    char *rest = hst_arena_printf(arena, "%s", list);
    size_t index = 0;
    bool ok = true;
    while (ok && rest != NULL) {
        ok = hst_choose("column", hst_trim(strsep(&rest, ",")), known->names, &index, error);
    }
    return ok;
}

static bool check_view(const hst_study *study, const hst_study_section *view, hst_arena *arena,
                       hst_error *error) {
    const hst_arg_items sources = hst_arg_values(view->args, &from);
    if (sources.count == 0) {
        return HST_FAIL(error, HST_INVALID,
                        "%s:%zu: '%s' follows no section with results; name one with `from`",
                        study->origin.file, view->line, view->name);
    }
    /* Joining files and folding families add these two. */
    vocabulary known = {.names = {"file", "variant"}, .count = 2};
    for (size_t i = 0; i < sources.count; i++) {
        if (!add_source(study, sources.at[i].text, &known, error)) {
            return HST_FAIL_AT(view->args, &from, error);
        }
    }
    const hst_usage *const usage = hst_args_usage(view->args);
    for (size_t i = 0; i < usage->count; i++) {
        const hst_option *const option = usage->uses[i].option;
        const bool names_columns =
            option->value_name != NULL && strcmp(option->value_name, "COLUMN") == 0;
        if (names_columns && hst_arg_given(view->args, option) &&
            !check_columns(hst_arg_text(view->args, option), &known, arena, error)) {
            return HST_FAIL_AT(view->args, option, error);
        }
    }
    return true;
}

bool hst_check_views(const hst_study *study, hst_arena *arena, hst_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < study->view_count; i++) {
        ok = check_view(study, &study->views[i], arena, error);
    }
    return ok;
}
