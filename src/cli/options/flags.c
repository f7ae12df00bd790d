/* The command line's syntax. Unlike getopt_long it takes no abbreviations, since a script that used
 * one would break on the day that a similar flag is added. */
#include "cli/options/args.h"

#include <stdio.h>
#include <string.h>

/* Gives the option its value: `attached`, or else the next word. */
static bool give(cli_args *args, const cli_option *option, const char *attached,
                 const char *const **words, hst_error *error) {
    if (attached == NULL && option->kind != CLI_FLAG) {
        if ((*words)[1] == NULL) {
            return CLI_FAIL(args, option, error, "needs a value");
        }
        attached = *++*words;
    }
    return cli_give(args, option, attached != NULL ? attached : "yes", 0, error);
}

static bool take_long(cli_args *args, const char *const **words, hst_error *error) {
    const char *const word = **words + 2;
    const size_t length = strcspn(word, "=");
    char name[80];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    const cli_option *const option = cli_find_option(args, name, error);
    return option != NULL &&
           give(args, option, word[length] == '=' ? word + length + 1 : NULL, words, error);
}

static bool take_letters(cli_args *args, const char *const **words, hst_error *error) {
    for (const char *at = **words + 1; *at != '\0'; at++) {
        const cli_option *const option = cli_find_option(args, (const char[]){*at, '\0'}, NULL);
        if (option == NULL) {
            return HST_FAIL(error, HST_INVALID,
                            "unknown option -%c; see `haystat %s --help`, or put -- "
                            "before an argument that starts with a dash",
                            *at, cli_args_command(args)->name);
        }
        if (option->kind != CLI_FLAG) {
            const bool has_sign = at[1] == '=' && option->kind != CLI_PATH;
            return give(args, option, at[1] != '\0' ? at + 1 + has_sign : NULL, words, error);
        }
        if (!give(args, option, NULL, words, error)) {
            return false;
        }
    }
    return true;
}

bool cli_parse_flags(cli_args *args, const char *const *words, bool *help, hst_error *error) {
    bool flags_ended = false;
    bool ok = true;
    *help = false;
    for (; ok && !*help && *words != NULL; words++) {
        const char *const word = *words;
        if (flags_ended || word[0] != '-' || word[1] == '\0') {
            ok = cli_add_operand(args, word, error);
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
