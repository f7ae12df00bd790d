/* inih decides what each line is and finds the keys. But it cuts long lines and section names, does
 * not report an empty section, and knows no quotes. So it is given one line at a time, and headings
 * and values are taken from the whole line. */
#include "bench/runner/ini.h"

#include "base/spelling.h"
#include "base/utf8.h"
#include "bench/experiments/options/plots.h"
#include "bench/experiments/options/shared.h"
#include "bench/runner/views.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

enum { KEY_ROOM = 160 };

typedef struct parser {
    hst_study *study;
    hst_arena *arena;
    size_t line;
    hst_args *args; /* of the current section */
    hst_args *header;
} parser;

static const hst_usage header_keys = {
    .name = "study", .uses = {{&hst_opt_title, NULL}, {&hst_opt_seed, NULL}}, .count = 2};

/* Whether nothing but a comment follows. */
static bool ends_line(const char *rest) {
    return strchr(";#", rest[strspn(rest, " \t")]) != NULL;
}

/* A comment starts at a ; after a space. So it does at a #, except in free text ("Run #3"). */
static char *bare_value(char *value, const hst_option *option) {
    char *const start = value + strspn(value, " \t");
    char *const closing = *start == '"' || *start == '\'' ? strchr(start + 1, *start) : NULL;
    if (closing != NULL && ends_line(closing + 1)) {
        *closing = '\0';
        return option->kind == HST_OPTION_TEXT ? start + 1 : hst_trim(start + 1);
    }
    const char *const marks =
        option->kind == HST_OPTION_TEXT || option->kind == HST_OPTION_PATH ? ";" : ";#";
    for (char *at = value; at[0] != '\0' && at[1] != '\0'; at++) {
        if ((at[0] == ' ' || at[0] == '\t') && strchr(marks, at[1]) != NULL) {
            *at = '\0';
            break;
        }
    }
    return hst_trim(value);
}

/* These are taken as they stand, but were seldom meant so. `comment` is what followed the value. */
static const char *oddity(const hst_option *option, const char *value, const char *comment) {
    const size_t size = strlen(value);
    if (option->kind == HST_OPTION_LIST && *comment == ';' &&
        strpbrk(comment, "0123456789") != NULL &&
        comment[strspn(comment, "0123456789; \t")] == '\0') {
        return "a ; starts a comment, and a list has commas";
    }
    if (option->kind != HST_OPTION_TEXT || option == &hst_opt_title) {
        return NULL;
    }
    if (strstr(value, " #") != NULL) {
        return "here a comment starts at a ;, and the # is part of the value";
    }
    if (*value == '"' || *value == '\'' || strncmp(value, "\u201C", 3) == 0 ||
        strncmp(value, "\u2018", 3) == 0) {
        return "only a pair of straight quotes is taken off, so this quote is part of the value";
    }
    return size >= 2 &&
                   (strncmp(value, "\u00A0", 2) == 0 || strcmp(value + size - 2, "\u00A0") == 0)
               ? "a no-break space at its end is part of the value"
               : NULL;
}

static bool take_value(parser *self, const hst_option *option, char *rest, hst_error *error) {
    const char *const end = rest + strlen(rest);
    const char *const value = bare_value(rest, option);
    const char *comment = value + strlen(value);
    const bool quoted = value > rest && (value[-1] == '"' || value[-1] == '\'');
    while (comment < end && (*comment == '\0' || *comment == ' ')) {
        comment++;
    }
    const char *const odd = quoted ? NULL : oddity(option, value, comment);
    if (odd != NULL) {
        hst_tell(self->study->listener, "note: %s:%zu: %s is '%.80s': %s", self->study->origin.file,
                 self->line, option->name, value, odd);
    }
    return hst_arg_give(self->args, option, value, self->line, error);
}

static bool take_heading(parser *self, char *line, hst_error *error) {
    char *const closing = strchr(line, ']');
    if (closing == NULL || !ends_line(closing + 1)) {
        return HST_FAIL(error, HST_INVALID, "a heading is [COMMAND NAME], alone on its line");
    }
    *closing = '\0';
    char *name = hst_trim(line + 1);
    const char *const command = strsep(&name, " \t");
    if (name == NULL && hst_same_name(command, "study")) {
        self->args = self->header;
        return true;
    }
    name = name != NULL ? hst_trim(name) : NULL;
    hst_study_section *const section = hst_study_add(
        self->study, command, name != NULL ? hst_unquote(name) : command, self->arena, error);
    if (section != NULL) {
        section->line = self->line;
        self->args = section->args;
    }
    return section != NULL;
}

static int take_key(void *key, const char *section, const char *name, const char *value) {
    (void)section;
    (void)value;
    snprintf(key, KEY_ROOM, "%s", name);
    return 1;
}

/* *option stays NULL for a line that sets none. */
static bool classify(parser *self, char *line, const hst_option **option, hst_error *error) {
    const hst_bytes bytes = hst_bytes_of(line);
    if (!ends_line(line) && hst_utf8_valid_prefix(bytes.data, bytes.size) < bytes.size) {
        return HST_FAIL(error, HST_INVALID, "the line is not valid UTF-8; save the file as UTF-8");
    }
    if (*line == '[') {
        return take_heading(self, line, error);
    }
    char start[KEY_ROOM];
    char key[KEY_ROOM] = "";
    snprintf(start, sizeof start, "%s", line);
    if (ini_parse_string(start, take_key, key) != 0 || (*key == '\0' && !ends_line(line))) {
        return HST_FAIL(error, HST_INVALID, "'%.60s' is neither KEY = VALUE nor a [heading]", line);
    }
    if (*key == '\0') {
        return true;
    }
    if (self->args == NULL) {
        return HST_FAIL(error, HST_INVALID, "'%s' stands before any heading, such as [study]", key);
    }
    const char *const name = hst_unquote(key);
    *option = hst_find_option(self->args, name + strspn(name, "-"), error);
    return *option != NULL;
}

bool hst_study_parse(hst_study *study, const char *text, hst_arena *arena, hst_error *error) {
    parser self = {.study = study,
                   .arena = arena,
                   .header =
                       hst_args_new(&header_keys, &study->origin, study->listener, arena, error)};
    char *rest = hst_arena_printf(arena, "%s", text);
    if (self.header == NULL || rest == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    while (rest != NULL) {
        char *const line = hst_trim(strsep(&rest, "\n"));
        const hst_option *option = NULL;
        self.line++;
        if (!classify(&self, line, &option, error)) {
            return HST_FAIL_IN(error, "%s:%zu", study->origin.file, self.line);
        }
        if (option != NULL && !take_value(&self, option, line + strcspn(line, "=:") + 1, error)) {
            return false;
        }
    }
    if (hst_arg_has(self.header, &hst_opt_title)) {
        study->title = hst_arg_text(self.header, &hst_opt_title);
    }
    if (hst_arg_has(self.header, &hst_opt_seed)) {
        study->seed = hst_arg_text(self.header, &hst_opt_seed);
    }
    if (study->count == 0) {
        return HST_FAIL(error, HST_INVALID, "%s has no section to run, such as [validate classic]",
                        study->origin.file);
    }
    return hst_check_views(study, arena, error);
}
