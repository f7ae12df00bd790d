/* Unlike getopt_long this takes no abbreviations, since a script that used
 * one would break on the day that a similar flag is added. */
#include "cli/flags.h"

#include <stdio.h>
#include <string.h>

/* Gives the option its value: `attached`, or else the next word. */
static bool give(hst_args *args, const hst_option *option, const char *attached,
                 const char *const **words, hst_error *error) {
    if (attached == NULL && option->kind != HST_OPTION_FLAG) {
        if ((*words)[1] == NULL) {
            return HST_FAIL_OPTION(args, option, error, "needs a value");
        }
        attached = *++*words;
    }
    return hst_arg_give(args, option, attached != NULL ? attached : "yes", 0, error);
}

static bool take_long(hst_args *args, const char *const **words, hst_error *error) {
    const char *const word = **words + 2;
    const size_t length = strcspn(word, "=");
    char name[80];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    const hst_option *const option = hst_find_option(args, name, error);
    return option != NULL &&
           give(args, option, word[length] == '=' ? word + length + 1 : NULL, words, error);
}

static bool take_letters(hst_args *args, const char *const **words, hst_error *error) {
    for (const char *at = **words + 1; *at != '\0'; at++) {
        const hst_option *const option = hst_find_option(args, (const char[]){*at, '\0'}, NULL);
        if (option == NULL) {
            return HST_FAIL(error, HST_INVALID,
                            "unknown option -%c; see `haystat %s --help`, or put -- "
                            "before an argument that starts with a dash",
                            *at, hst_args_usage(args)->name);
        }
        if (option->kind != HST_OPTION_FLAG) {
            const bool has_sign = at[1] == '=' && option->kind != HST_OPTION_PATH;
            return give(args, option, at[1] != '\0' ? at + 1 + has_sign : NULL, words, error);
        }
        if (!give(args, option, NULL, words, error)) {
            return false;
        }
    }
    return true;
}

bool cli_parse_flags(hst_args *args, const char *const *words, bool *help, hst_error *error) {
    bool flags_ended = false;
    bool ok = true;
    *help = false;
    for (; ok && !*help && *words != NULL; words++) {
        const char *const word = *words;
        if (flags_ended || word[0] != '-' || word[1] == '\0') {
            ok = hst_args_add_operand(args, word, error);
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            *help = true;
        } else {
            ok =
                word[1] == '-' ? take_long(args, &words, error) : take_letters(args, &words, error);
        }
    }
    return ok;
}
