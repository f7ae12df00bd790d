/* The options of `search`. */
#ifndef HST_BENCH_SEARCH_OPTIONS_H
#define HST_BENCH_SEARCH_OPTIONS_H

#include "bench/experiments/options/options.h"
#include "bench/search/scanner.h"

extern const hst_option_use hst_search_options[];

/* Those that bear on what is printed. */
extern const hst_option hst_opt_count_only, hst_opt_quiet, hst_opt_one_based;

/* Also gives the paths to be searched, of which there is at least one. */
bool hst_search_settings_of(const hst_args *args, hst_arena *arena, hst_scan_settings *settings,
                            hst_arg_items *paths, hst_error *error);

#endif
