#include "cli/lineup.h"

#include "base/spelling.h"
#include "bench/peers/hyperscan.h"
#include "cli/inputs.h"

#include <string.h>

const cli_option cli_opt_matchers = {
    .name = "matchers",
    .letters = "a",
    .kind = CLI_WORDS,
    .value_name = "LIST",
    .help = "matchers as `haystat list` names them, or all, or classic"};

static void close_matcher(void *matcher) {
    hst_matcher_close(matcher);
}

const hst_matcher *cli_open_matcher(const char *name, hst_arena *arena, hst_error *error) {
    hst_error_memory(error); /* unless there is another cause */
    return hst_arena_own(arena,
                         name != NULL && hst_same_name(name, "hyperscan")
                             ? hst_hyperscan_open(error)
                             : hst_matcher_open(name, error),
                         close_matcher);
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

bool cli_open_lineup(const cli_args *args, cli_need need, hst_arena *arena, cli_lineup *lineup,
                     hst_error *error) {
    const cli_items names = cli_values(args, &cli_opt_matchers);
    bool ok = true;
    lineup->count = 0;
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
