#include "bench/experiments/options/lineup.h"

#include "base/spelling.h"
#include "bench/experiments/options/inputs.h"
#include "bench/peers/hyperscan.h"
#include "bench/plugins/plugin.h"
#include "os/digest.h"
#include "os/file.h"

#include <string.h>

const hst_option hst_opt_matchers = {
    .name = "matchers",
    .letters = "a",
    .kind = HST_OPTION_WORDS,
    .value_name = "LIST",
    .help = "matchers as `haystat list` names them, or all, or classic"};

const hst_option hst_opt_plugin = {.name = "plugin",
                                   .kind = HST_OPTION_PATH,
                                   .value_name = "FILE",
                                   .help = "an outside matcher: a C file or a shared object",
                                   .repeats = true};
const hst_option hst_opt_cflags = {.name = "cflags",
                                   .kind = HST_OPTION_TEXT,
                                   .value_name = "FLAGS",
                                   .help = "further compiler flags for plug-ins"};

const hst_option_use hst_lineup_options[] = {
    {&hst_opt_matchers, "all"}, {&hst_opt_plugin, NULL}, {&hst_opt_cflags, NULL}, {0}};

const hst_matcher *hst_open_matcher(const char *name, hst_arena *arena, hst_error *error) {
    hst_error_memory(error); /* unless there is another cause */
    return hst_arena_own(arena,
                         name != NULL && hst_same_name(name, "hyperscan")
                             ? hst_hyperscan_open(error)
                             : hst_matcher_open(name, error),
                         hst_matcher_release);
}

const char *hst_offered_matcher_at(size_t index) {
    if (hst_matcher_at(index) != NULL || hst_matcher_at(index - 1) == NULL) {
        return hst_matcher_at(index);
    }
    hst_matcher *const peer = hst_hyperscan_open(NULL);
    const char *const name = peer != NULL ? "hyperscan" : NULL;
    hst_matcher_close(peer);
    return name;
}

static bool add(hst_lineup *lineup, const hst_matcher *matcher, hst_arena *arena,
                hst_error *error) {
    if (lineup->count == HST_MATCHER_LIMIT) {
        return HST_FAIL(error, HST_LIMIT, "more than the limit of %d matchers", HST_MATCHER_LIMIT);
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
static bool add_group(const hst_args *args, bool classic, hst_need need, hst_arena *arena,
                      hst_lineup *lineup, hst_error *error) {
    for (size_t i = 0; hst_offered_matcher_at(i) != NULL; i++) {
        const hst_matcher *const matcher =
            hst_open_matcher(hst_offered_matcher_at(i), arena, error);
        if (matcher == NULL) {
            return false;
        }
        const hst_algorithm *const counted = hst_matcher_builds(matcher, false).counted;
        const bool fits =
            (matcher->single.plain != NULL || hst_arg_has(args, &hst_opt_set_size)) &&
            (need == HST_NEED_ANY ||
             (counted != NULL && (need == HST_NEED_COUNTED || counted->steps != HST_NOT_STEPWISE)));
        if (fits && !add(lineup, matcher, arena, error)) {
            return false;
        }
        if (classic && strcmp(matcher->name, "sunday") == 0) {
            break;
        }
    }
    return true;
}

static bool add_plugin(const hst_planning *planning, hst_arg_item file, hst_need need,
                       hst_lineup *lineup, hst_error *error) {
    hst_buffer contents = {0};
    bool noted = hst_file_read(file.path, 1 << 30, &contents, error);
    if (noted) {
        const hst_digest digest = hst_sha256(hst_buffer_bytes(&contents));
        noted = hst_add_input(
            planning, (hst_input_file){.kind = "plugin", .name = file.text, .sha256 = digest.hex},
            error);
    }
    hst_buffer_free(&contents);
    const hst_matcher *const matcher =
        noted ? hst_plugin_open(file.path, hst_arg_text(planning->args, &hst_opt_cflags),
                                planning->arena, error)
              : NULL;
    if (matcher != NULL && need == HST_NEED_COUNTED && hst_is_smart(matcher)) {
        return HST_FAIL(error, HST_INVALID,
                        "%s has SMART's interface, which has no counters; `bench` times it",
                        file.text);
    }
    return matcher != NULL && add(lineup, matcher, planning->arena, error);
}

bool hst_open_lineup(const hst_planning *planning, hst_need need, hst_lineup *lineup,
                     hst_error *error) {
    const hst_args *const args = planning->args;
    hst_arena *const arena = planning->arena;
    const hst_arg_items files = hst_arg_values(args, &hst_opt_plugin);
    const hst_arg_items names = files.count == 0 || hst_arg_given(args, &hst_opt_matchers)
                                    ? hst_arg_values(args, &hst_opt_matchers)
                                    : (hst_arg_items){0};
    lineup->count = 0;
    for (size_t i = 0; i < files.count; i++) {
        if (!add_plugin(planning, files.at[i], need, lineup, error)) {
            return HST_FAIL_AT(args, &hst_opt_plugin, error);
        }
    }
    bool ok = true;
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *const name = names.at[i].text;
        if (hst_same_name(name, "all") || hst_same_name(name, "classic")) {
            ok = add_group(args, hst_same_name(name, "classic"), need, arena, lineup, error);
        } else {
            const hst_matcher *const matcher = hst_open_matcher(name, arena, error);
            ok = matcher != NULL && add(lineup, matcher, arena, error);
        }
    }
    return ok || HST_FAIL_AT(args, &hst_opt_matchers, error);
}
