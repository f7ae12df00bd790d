#include "results/glossary.h"

#include "base/spelling.h"

static const char introduction[] =
    "# Columns\n\n"
    "This page lists the columns of each command's CSV and JSON, in their order. New columns are "
    "only ever\nadded at the end. A cell is empty where its value has no meaning or is out of "
    "reach. The columns of\nthe role `key` together tell a row from all others. `haystat help "
    "columns COMMAND` prints one\ncommand's part.\n\n"
    "The alphabet has r symbols, the pattern m and the text n, so there are W = n - m + 1 windows, "
    "or places\nwhere the pattern could match. X is the number of windows up to and including the "
    "first match, and W\nwhere there is none. In the geometric formula, p is the probability that "
    "one window matches, and\nq = 1 - p. [models.md](models.md) explains the models.\n\n"
    "The page is made from the declarations in `src/results/columns/`, by\n"
    "`haystat help columns --format markdown > docs/columns.md`.\n";

static const hst_column name = {
    .name = "name", .type = HST_TYPE_TEXT, .role = HST_ROLE_KEY, .heading = "column"};
static const hst_column type = {.name = "type", .type = HST_TYPE_TEXT};
static const hst_column unit = {.name = "unit", .type = HST_TYPE_TEXT};
static const hst_column role = {.name = "role", .type = HST_TYPE_TEXT};
static const hst_column heading = {.name = "heading", .type = HST_TYPE_TEXT};
static const hst_column digits = {.name = "digits", .type = HST_TYPE_COUNT};
static const hst_column meaning = {.name = "meaning", .type = HST_TYPE_TEXT};
static const hst_column command_name = {.name = "command", .type = HST_TYPE_TEXT};
static const hst_column detail = {.name = "detail", .type = HST_TYPE_TEXT};

static const hst_layout glossary = {.columns =
                                        HST_COLUMNS(&name, &type, &unit, &role, &heading, &digits,
                                                    &meaning, &command_name, &detail),
                                    .brief = HST_COLUMNS(&name, &type, &unit, &role, &meaning)};

static void add_rows(hst_table *table, const hst_layout *layout) {
    static const char *const types[] = {
        [HST_TYPE_TEXT] = "text", [HST_TYPE_COUNT] = "count", [HST_TYPE_REAL] = "real"};
    for (hst_columns at = layout->columns; *at != NULL; at++) {
        const hst_column *const column = *at;
        hst_table_add_row(table);
        hst_table_put_text(table, &name, column->name);
        hst_table_put_text(table, &type, types[column->type]);
        hst_table_put_text(table, &unit, column->unit);
        hst_table_put_text(table, &role, column->role == HST_ROLE_KEY ? "key" : NULL);
        hst_table_put_text(table, &heading, hst_heading(column));
        if (column->type == HST_TYPE_REAL) {
            hst_table_put_count(
                table, &digits,
                (uint64_t)(column->digits > 0 ? column->digits : HST_DEFAULT_DIGITS));
        }
        hst_table_put_text(table, &meaning, column->meaning);
        hst_table_put_text(table, &command_name, layout->command);
        hst_table_put_text(table, &detail, layout->detail);
    }
}

static bool is_wanted(const hst_layout *layout, const char *command) {
    return command == NULL || hst_same_name(layout->command, command);
}

static bool write_for_programs(const char *command, hst_format format, hst_buffer *out,
                               hst_error *error) {
    hst_table *const table = hst_table_new(&glossary);
    for (const hst_layout *const *layout = hst_layouts; *layout != NULL; layout++) {
        if (is_wanted(*layout, command)) {
            add_rows(table, *layout);
        }
    }
    const bool ok = hst_table_write(table, format, out, error);
    hst_table_free(table);
    return ok;
}

static bool write_layout(const hst_layout *layout, hst_format format, hst_terminal terminal,
                         hst_buffer *out, hst_error *error) {
    hst_buffer title = {0};
    hst_buffer_add_string(&title, layout->command);
    if (layout->detail != NULL) {
        hst_buffer_printf(&title, "'s %s", layout->detail);
    }
    hst_buffer_add_string(out, out->size > 0 ? "\n" : "");
    if (format == HST_FORMAT_MARKDOWN) {
        hst_buffer_printf(out, "## %s\n\n", hst_buffer_string(&title));
        hst_buffer_truncate(&title, 0);
    }
    hst_buffer_printf(&title, "%s%s", title.size > 0 ? ": " : "", layout->meaning);
    if (layout->detail != NULL) {
        hst_buffer_printf(&title, " A study keeps it as details/SECTION.%s.csv.", layout->detail);
    }
    hst_table *const table = hst_table_new(&glossary);
    hst_table_set_words(table, (hst_table_words){.caption = hst_buffer_string(&title)});
    add_rows(table, layout);
    const bool ok =
        hst_buffer_ok(&title, error) && hst_table_write_for(table, format, terminal, out, error);
    hst_table_free(table);
    hst_buffer_free(&title);
    return ok;
}

static bool check_command(const char *command, hst_error *error) {
    if (command == NULL || hst_layout_find(command, NULL) != NULL) {
        return true;
    }
    hst_buffer known = {0};
    for (const hst_layout *const *layout = hst_layouts; *layout != NULL; layout++) {
        if ((*layout)->detail == NULL) {
            hst_buffer_printf(&known, "%s%s", known.size > 0 ? ", " : "", (*layout)->command);
        }
    }
    hst_error_set(error, HST_INVALID,
                  "'%.80s' is no command with columns of its own (those are %s)", command,
                  hst_buffer_string(&known));
    hst_buffer_free(&known);
    return false;
}

bool hst_write_glossary(const char *command, hst_format format, hst_terminal terminal,
                        hst_buffer *out, hst_error *error) {
    if (!check_command(command, error)) {
        return false;
    }
    if (hst_is_for_programs(format)) {
        return write_for_programs(command, format, out, error);
    }
    if (command == NULL && format == HST_FORMAT_MARKDOWN) {
        hst_buffer_add_string(out, introduction);
    }
    bool ok = true;
    for (const hst_layout *const *layout = hst_layouts; ok && *layout != NULL; layout++) {
        ok = !is_wanted(*layout, command) || write_layout(*layout, format, terminal, out, error);
    }
    return ok;
}
