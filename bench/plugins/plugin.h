/* Outside matchers, in our interface or SMART's. Their code is loaded on first use, which must be
 * in an isolated child: even loading it may crash. */
#ifndef HST_BENCH_PLUGINS_PLUGIN_H
#define HST_BENCH_PLUGINS_PLUGIN_H

#include "base/arena.h"
#include "matchers/matcher.h"

/* Opens a C file or a shared object as a matcher that is named after it, and that the arena owns.
 * `flags` go to the compiler, a word each. */
const hst_matcher *hst_plugin_open(const char *path, const char *flags, hst_arena *arena,
                                   hst_error *error);

bool hst_is_plugin(const hst_matcher *matcher);

/* A SMART algorithm only counts all the matches, prepares inside each search, and may use this much
 * room around its text, and a pattern's length more. Its search returns HST_DECLINED for a length
 * that it does not take. */
bool hst_is_smart(const hst_matcher *matcher);

enum { HST_SMART_PADDING = 1024 };
#define HST_DECLINED SIZE_MAX

#endif
