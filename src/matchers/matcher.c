/* The registry: from a name with parameters to a matcher. */
#include "matchers/matcher.h"

#include "base/number.h"
#include "base/spelling.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define TIMED(name) extern const hst_algorithm hst_##name##_plain;
#define COUNTED(name) TIMED(name) extern const hst_algorithm hst_##name##_counted;
#define COUNTED_SET COUNTED
#include "matchers/registry.def"
#undef TIMED
#undef COUNTED

#define TIMED(name) {&hst_##name##_plain, NULL},
#define COUNTED(name) {&hst_##name##_plain, &hst_##name##_counted},
static const hst_builds registry[] = {
#include "matchers/registry.def"
};

/* Fills `names` with each name once, and a NULL. */
static size_t list_names(const char *names[HST_LENGTH(registry) + 1]) {
    size_t count = 0;
    for (size_t i = 0; i < HST_LENGTH(registry); i++) {
        size_t seen = 0;
        while (seen < count && strcmp(names[seen], registry[i].plain->name) != 0) {
            seen++;
        }
        if (seen == count) {
            names[count++] = registry[i].plain->name;
        }
    }
    names[count] = NULL;
    return count;
}

const char *hst_matcher_at(size_t index) {
    const char *names[HST_LENGTH(registry) + 1];
    return index < list_names(names) ? names[index] : NULL;
}

static hst_builds find_builds(const char *name, bool takes_sets) {
    for (size_t i = 0; i < HST_LENGTH(registry); i++) {
        const hst_algorithm *const algorithm = registry[i].plain;
        if (algorithm->takes_sets == takes_sets && strcmp(algorithm->name, name) == 0) {
            return registry[i];
        }
    }
    return (hst_builds){0};
}

hst_builds hst_matcher_builds(const hst_matcher *matcher, bool for_set) {
    const bool use_set = for_set ? matcher->set.plain != NULL : matcher->single.plain == NULL;
    return use_set ? matcher->set : matcher->single;
}

hst_matcher *hst_matcher_new(const char *name, hst_builds single, hst_builds set,
                             hst_error *error) {
    hst_matcher *const matcher = malloc(sizeof *matcher);
    char *const copy = strdup(name);
    if (matcher == NULL || copy == NULL) {
        free(matcher);
        free(copy);
        hst_error_memory(error);
        return NULL;
    }
    *matcher = (hst_matcher){.name = copy, .single = single, .set = set};
    const hst_algorithm *const algorithm = hst_matcher_builds(matcher, false).plain;
    for (size_t i = 0; algorithm != NULL && i < HST_MAX_PARAMETERS; i++) {
        matcher->parameters[i] = algorithm->parameters[i].fallback;
    }
    return matcher;
}

/* `setting` is "key=value". */
static bool set_parameter(hst_matcher *matcher, char *setting, hst_error *error) {
    const hst_parameter *const parameters = hst_matcher_builds(matcher, false).plain->parameters;
    const char *names[HST_MAX_PARAMETERS + 1] = {NULL};
    for (size_t i = 0; i < HST_MAX_PARAMETERS; i++) {
        names[i] = parameters[i].name;
    }
    if (names[0] == NULL) {
        return HST_FAIL(error, HST_INVALID, "this matcher takes no parameters");
    }
    const char *const key = hst_trim(strsep(&setting, "="));
    size_t index = 0;
    if (!hst_choose("parameter", key, names, &index, error)) {
        return false;
    }
    if (setting == NULL) {
        return HST_FAIL(error, HST_INVALID, "write the parameter as %s=NUMBER", key);
    }
    uint64_t *const value = &matcher->parameters[index];
    if (!hst_parse_count(setting, value, error)) {
        return false;
    }
    const hst_parameter *const parameter = &parameters[index];
    return (*value >= parameter->least && *value <= parameter->most) ||
           HST_FAIL(error, HST_INVALID, "%s must be from %" PRIu64 " to %" PRIu64, key,
                    parameter->least, parameter->most);
}

/* `rest` is a copy of `name` to cut up. */
static hst_matcher *open_named(const char *name, char *rest, hst_error *error) {
    const char *names[HST_LENGTH(registry) + 1];
    list_names(names);
    size_t index = 0;
    if (!hst_choose("matcher", hst_trim(strsep(&rest, ":")), names, &index, error)) {
        return NULL;
    }
    /* Without parameters the name takes its usual spelling, however it was typed. */
    hst_matcher *const matcher =
        hst_matcher_new(rest == NULL ? names[index] : name, find_builds(names[index], false),
                        find_builds(names[index], true), error);
    while (matcher != NULL && rest != NULL) {
        if (!set_parameter(matcher, strsep(&rest, ":"), error)) {
            hst_error_prefix(error, "%.200s", name);
            hst_matcher_close(matcher);
            return NULL;
        }
    }
    return matcher;
}

hst_matcher *hst_matcher_open(const char *name, hst_error *error) {
    name = name != NULL ? name : "auto";
    char *const copy = strdup(name);
    if (copy == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    hst_matcher *const matcher = open_named(name, copy, error);
    free(copy);
    return matcher;
}

void hst_matcher_close(hst_matcher *matcher) {
    if (matcher == NULL) {
        return;
    }
    free(matcher->name);
    free(matcher);
}

void hst_matcher_release(void *matcher) {
    hst_matcher_close(matcher);
}

const char *hst_matcher_name(const hst_matcher *matcher) {
    return matcher->name;
}

const char *hst_counter_name(hst_counter counter) {
    static const char *const names[HST_COUNTERS] = {"windows", "comparisons", "reads", "spurious"};
    return names[counter];
}

bool hst_matcher_counts(const hst_matcher *matcher, hst_counter counter) {
    const hst_algorithm *const counted = hst_matcher_builds(matcher, false).counted;
    return counted != NULL && (counted->counters & HST_COUNTS(counter)) != 0;
}
