#include "bench/experiments/options/edition.h"

#include "base/spelling.h"

bool hst_edition_has(hst_edition edition, const char *matcher, bool modelled) {
    static const char *const first_modelled[] = {
        "naive",       "kmp",      "kmp-strong", "z",    "automaton", "bm-badchar",
        "boyer-moore", "horspool", "sunday",     "bndm", "bom",       NULL};
    static const char *const first_others[] = {
        "rabin-karp", "shift-or",     "two-way", "hash-chain", "auto",
        "memmem",     "aho-corasick", "trie",    "hyperscan",  NULL};
    size_t index = 0;
    return edition > HST_FIRST_EDITION ||
           hst_choose("matcher", matcher, first_modelled, &index, NULL) ||
           (!modelled && hst_choose("matcher", matcher, first_others, &index, NULL));
}
