/* A study as a manifest holds it: every option with its value, defaults included, so that it means
 * the same to a later haystat whose defaults differ. */
#include "cli/experiment/experiment.h"
#include "cli/study/study.h"

#include <string.h>

/* A repeated option has a line for each value. */
static bool add_option(json_t *entry, const cli_args *args, const cli_option *option) {
    const cli_items values = cli_values(args, option);
    hst_buffer text = {0};
    for (size_t i = 0; option->repeats && i < values.count; i++) {
        hst_buffer_printf(&text, "%s%s", i > 0 ? "\n" : "", values.at[i].text);
    }
    const bool ok =
        !text.failed &&
        hst_record_set_text(json_object_get(entry, "options"), option->name,
                            option->repeats ? text.data : cli_text(args, option)) &&
        (!cli_given(args, option) ||
         json_array_append_new(json_object_get(entry, "given"), json_string(option->name)) == 0);
    hst_buffer_free(&text);
    return ok;
}

static bool has_relative_path(const cli_args *args, const cli_option *option) {
    const cli_items values = cli_values(args, option);
    for (size_t i = 0; option->kind == CLI_PATH && i < values.count; i++) {
        if (strcmp(values.at[i].path, values.at[i].text) != 0) {
            return true;
        }
    }
    return false;
}

static bool add_section(json_t *json, const cli_study *study, const cli_section *section) {
    const cli_command *const command = cli_args_command(section->args);
    json_t *const entry = json_pack("{s:s, s:s, s:I, s:{}, s:[], s:s*}", "command", command->name,
                                    "name", section->name, "cells", (json_int_t)section->cells,
                                    "options", "given", "cpu", section->cpu);
    bool ok = json_array_append_new(json_object_get(json, "sections"), entry) == 0;
    cli_use uses[CLI_MAX_OPTIONS];
    const size_t count = cli_command_options(command, uses);
    for (size_t i = 0; ok && i < count; i++) {
        const cli_option *const option = uses[i].option;
        if (!option->incidental && cli_has(section->args, option)) {
            ok = add_option(entry, section->args, option) &&
                 (!has_relative_path(section->args, option) ||
                  hst_record_set_text(json, "folder", study->origin.folder));
        }
    }
    return ok;
}

json_t *cli_study_to_json(const cli_study *study) {
    json_t *const json = json_object();
    uint64_t seed = 0;
    bool ok = hst_parse_count(study->seed, &seed, NULL) &&
              hst_record_set_text(json, "title", study->title) &&
              hst_record_set_count(json, "seed", seed) &&
              json_object_set_new(json, "sections", json_array()) == 0;
    for (size_t i = 0; ok && i < study->count; i++) {
        ok = add_section(json, study, &study->sections[i]);
    }
    if (!ok) {
        json_decref(json);
    }
    return ok ? json : NULL;
}

static bool was_given(const json_t *entry, const char *key) {
    const json_t *const given = json_object_get(entry, "given");
    for (size_t i = 0; i < json_array_size(given); i++) {
        const char *const name = json_string_value(json_array_get(given, i));
        if (name != NULL && strcmp(name, key) == 0) {
            return true;
        }
    }
    return false;
}

static bool restore_option(cli_args *args, json_t *entry, const char *key, hst_arena *arena,
                           hst_error *error) {
    const cli_option *const option = cli_find_option(args, key, error);
    const char *const value = hst_record_string(json_object_get(entry, "options"), key, arena);
    char *rest = value != NULL ? hst_arena_printf(arena, "%s", value) : NULL;
    bool ok = option != NULL && (rest != NULL || HST_FAIL_MEMORY(error));
    if (ok && !was_given(entry, key)) {
        return cli_set_default(args, option, value, error);
    }
    while (ok && rest != NULL) {
        ok = cli_give(args, option, strsep(&rest, option->repeats ? "\n" : ""), 0, error);
    }
    return ok;
}

static bool restore_section(cli_study *study, json_t *entry, hst_arena *arena, hst_error *error) {
    cli_section *const section =
        cli_study_add(study, json_string_value(json_object_get(entry, "command")),
                      json_string_value(json_object_get(entry, "name")), arena, error);
    if (section == NULL) {
        return false;
    }
    if (hst_record_count(entry, "cells") > CLI_CELL_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "more than the limit of %d cells", CLI_CELL_LIMIT);
    }
    section->cells = (size_t)hst_record_count(entry, "cells");
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(entry, "options"), key, value) {
        if (!restore_option(section->args, entry, key, arena, error)) {
            return false;
        }
    }
    return true;
}

bool cli_study_from_manifest(cli_study *study, json_t *manifest, const char *path, hst_arena *arena,
                             hst_error *error) {
    json_t *const json = json_object_get(manifest, "study");
    json_t *const sections = json_object_get(json, "sections");
    char digits[HST_U128_DIGITS];
    if (!cli_study_start(study, (cli_origin){path, hst_record_string(json, "folder", arena)}, arena,
                         error)) {
        return false;
    }
    study->title = hst_record_string(json, "title", arena);
    study->seed =
        hst_arena_printf(arena, "%s", hst_u128_format(hst_record_count(json, "seed"), digits));
    bool ok = (study->title != NULL && study->seed != NULL) || HST_FAIL_MEMORY(error);
    for (size_t i = 0; ok && i < json_array_size(sections); i++) {
        ok = restore_section(study, json_array_get(sections, i), arena, error);
    }
    return ok || HST_FAIL_IN(error, "%s", path);
}

static const char *text_at(const json_t *object, const char *key) {
    const char *const text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "(none)";
}

static const char *differing_key(json_t *object, json_t *other) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        if (!json_equal(value, json_object_get(other, key))) {
            return key;
        }
    }
    return NULL;
}

static bool same_section(json_t *ours, json_t *theirs, hst_error *error) {
    json_t *const options = json_object_get(ours, "options");
    json_t *const others = json_object_get(theirs, "options");
    const char *key = differing_key(options, others);
    key = key != NULL ? key : differing_key(others, options);
    if (strcmp(text_at(ours, "name"), text_at(theirs, "name")) != 0 ||
        strcmp(text_at(ours, "command"), text_at(theirs, "command")) != 0) {
        return HST_FAIL(error, HST_INVALID, "it has the section '%s', not '%s'",
                        text_at(theirs, "name"), text_at(ours, "name"));
    }
    if (key != NULL) {
        return HST_FAIL(error, HST_INVALID, "its section '%s' has %s = %.80s, not %.80s",
                        text_at(ours, "name"), key, text_at(others, key), text_at(options, key));
    }
    return hst_record_count(ours, "cells") == hst_record_count(theirs, "cells") ||
           HST_FAIL(error, HST_INVALID, "its section '%s' has other cells", text_at(ours, "name"));
}

static size_t longer(const json_t *a, const json_t *b) {
    return json_array_size(a) > json_array_size(b) ? json_array_size(a) : json_array_size(b);
}

bool cli_same_study(json_t *manifest, json_t *other, hst_error *error) {
    json_t *ours = json_object_get(json_object_get(manifest, "study"), "sections");
    json_t *theirs = json_object_get(json_object_get(other, "study"), "sections");
    for (size_t i = 0; i < longer(ours, theirs); i++) {
        if (!same_section(json_array_get(ours, i), json_array_get(theirs, i), error)) {
            return false;
        }
    }
    ours = json_object_get(manifest, "sources");
    theirs = json_object_get(other, "sources");
    for (size_t i = 0; i < longer(ours, theirs); i++) {
        const json_t *const source = json_array_get(ours, i);
        if (strcmp(text_at(source, "sha256"), text_at(json_array_get(theirs, i), "sha256")) != 0) {
            return HST_FAIL(error, HST_INVALID, "its %s '%s' had other contents",
                            text_at(source, "kind"), text_at(source, "name"));
        }
    }
    return true;
}
