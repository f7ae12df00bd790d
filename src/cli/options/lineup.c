#include "cli/options/lineup.h"

#include "base/spelling.h"
#include "bench/peers/hyperscan.h"
#include "bench/plugins/plugin.h"
#include "cli/options/inputs.h"
#include "os/digest.h"
#include "os/file.h"

#include <string.h>

const cli_option cli_opt_matchers = {
    .name = "matchers",
    .letters = "a",
    .kind = CLI_WORDS,
    .value_name = "LIST",
    .help = "matchers as `haystat list` names them, or all, or classic"};

const cli_option cli_opt_plugin = {.name = "plugin",
                                   .kind = CLI_PATH,
                                   .value_name = "FILE",
                                   .help = "an outside matcher: a C file or a shared object",
                                   .repeats = true};
const cli_option cli_opt_cflags = {.name = "cflags",
                                   .kind = CLI_TEXT,
                                   .value_name = "FLAGS",
                                   .help = "further compiler flags for plug-ins"};

const cli_use cli_lineup_options[] = {
    {&cli_opt_matchers, "all"}, {&cli_opt_plugin, NULL}, {&cli_opt_cflags, NULL}, {0}};

const hst_matcher *cli_open_matcher(const char *name, hst_arena *arena, hst_error *error) {
    hst_error_memory(error); /* unless there is another cause */
    return hst_arena_own(arena,
                         name != NULL && hst_same_name(name, "hyperscan")
                             ? hst_hyperscan_open(error)
                             : hst_matcher_open(name, error),
                         hst_matcher_release);
}

const char *cli_matcher_at(size_t index) {
    if (hst_matcher_at(index) != NULL || hst_matcher_at(index - 1) == NULL) {
        return hst_matcher_at(index);
    }
    hst_matcher *const peer = hst_hyperscan_open(NULL);
    const char *const name = peer != NULL ? "hyperscan" : NULL;
    hst_matcher_close(peer);
    return name;
}

static bool add(cli_lineup *lineup, const hst_matcher *matcher, hst_arena *arena,
                hst_error *error) {
    if (lineup->count == CLI_MATCHER_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "more than the limit of %d matchers", CLI_MATCHER_LIMIT);
    }
    size_t copy = 1;
    for (size_t i = 0; i < lineup->count; i++) {
        copy += strcmp(lineup->at[i]->name, matcher->name) == 0;
    }
    lineup->at[lineup->count] = matcher;
    lineup->labels[lineup->count] =
        copy == 1 ? matcher->name : hst_arena_printf(arena, "%s#%zu", matcher->name, copy);
    return lineup->labels[lineup->count++] != NULL || HST_FAIL_MEMORY(error);
}

/* The registry lists the classic matchers first, up to sunday. */
static bool add_group(const cli_args *args, bool classic, cli_need need, hst_arena *arena,
                      cli_lineup *lineup, hst_error *error) {
    for (size_t i = 0; cli_matcher_at(i) != NULL; i++) {
        const hst_matcher *const matcher = cli_open_matcher(cli_matcher_at(i), arena, error);
        if (matcher == NULL) {
            return false;
        }
        const hst_algorithm *const counted = hst_matcher_builds(matcher, false).counted;
        const bool fits =
            (matcher->single.plain != NULL || cli_has(args, &cli_opt_set_size)) &&
            (need == CLI_ANY ||
             (counted != NULL && (need == CLI_COUNTED || counted->steps != HST_NOT_STEPWISE)));
        if (fits && !add(lineup, matcher, arena, error)) {
            return false;
        }
        if (classic && strcmp(matcher->name, "sunday") == 0) {
            break;
        }
    }
    return true;
}

static bool add_plugin(const cli_planning *planning, cli_item file, cli_need need,
                       cli_lineup *lineup, hst_error *error) {
    hst_buffer contents = {0};
    const bool noted = hst_file_read(file.path, 1 << 30, &contents, error) &&
                       (cli_add_source(planning, "plugin", file.text,
                                       hst_sha256(hst_buffer_bytes(&contents)).hex) != NULL ||
                        HST_FAIL_MEMORY(error));
    hst_buffer_free(&contents);
    const hst_matcher *const matcher =
        noted ? hst_plugin_open(file.path, cli_text(planning->args, &cli_opt_cflags),
                                planning->arena, error)
              : NULL;
    if (matcher != NULL && need == CLI_COUNTED && hst_is_smart(matcher)) {
        return HST_FAIL(error, HST_INVALID,
                        "%s has SMART's interface, which has no counters; `bench` times it",
                        file.text);
    }
    return matcher != NULL && add(lineup, matcher, planning->arena, error);
}

bool cli_open_lineup(const cli_planning *planning, cli_need need, cli_lineup *lineup,
                     hst_error *error) {
    const cli_args *const args = planning->args;
    hst_arena *const arena = planning->arena;
    const cli_items files = cli_values(args, &cli_opt_plugin);
    const cli_items names = files.count == 0 || cli_given(args, &cli_opt_matchers)
                                ? cli_values(args, &cli_opt_matchers)
                                : (cli_items){0};
    lineup->count = 0;
    for (size_t i = 0; i < files.count; i++) {
        if (!add_plugin(planning, files.at[i], need, lineup, error)) {
            return CLI_FAIL_AT(args, &cli_opt_plugin, error);
        }
    }
    bool ok = true;
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *const name = names.at[i].text;
        if (hst_same_name(name, "all") || hst_same_name(name, "classic")) {
            ok = add_group(args, hst_same_name(name, "classic"), need, arena, lineup, error);
        } else {
            const hst_matcher *const matcher = cli_open_matcher(name, arena, error);
            ok = matcher != NULL && add(lineup, matcher, arena, error);
        }
    }
    return ok || CLI_FAIL_AT(args, &cli_opt_matchers, error);
}
