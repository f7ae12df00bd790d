/* Every matcher against brute force, in read-only text that is flush against unreadable pages. */
#include "base/cpu.h"
#include "matchers/matcher.h"
#include "tests/support/matchers.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LONGEST = 2048, MATCHERS = 19 };

static const char *const variants[] = {"rabin-karp:base=10:mod=101",
                                       "rabin-karp:base=131:mod=2^61-1",
                                       "rabin-karp:base=2^64-1:mod=2^62",
                                       "rabin-karp:base=31:mod=10^9+7:mod2=10^9+9",
                                       "rabin-karp:mod=2",
                                       "hash-chain:q=1",
                                       "hash-chain:q=5",
                                       "hash-chain:q=7"};

static const hst_matcher *matcher_at(size_t row) {
    ck_assert_ptr_null(hst_matcher_at(MATCHERS));
    return matcher_named(row < MATCHERS ? hst_matcher_at(row) : variants[row - MATCHERS]);
}

/* One page is mapped twice: to write to, and read-only between two guards. */
static const uint8_t *guarded(const uint8_t *text, size_t n, bool at_end) {
    static uint8_t *writable;
    static uint8_t *fenced;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (writable == NULL) {
        const int file = memfd_create("text", 0);
        ck_assert_int_eq(ftruncate(file, (off_t)page), 0);
        writable = mmap(NULL, page, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
        uint8_t *const guards = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        fenced = mmap(guards + page, page, PROT_READ, MAP_SHARED | MAP_FIXED, file, 0);
    }
    memcpy(writable + (at_end ? page - n : 0), text, n);
    return fenced + (at_end ? page - n : 0);
}

typedef struct offsets {
    size_t at[LONGEST + 1], count;
} offsets;

static bool keep(void *context, size_t offset, size_t index) {
    offsets *const found = context;
    found->at[found->count++] = offset + index;
    return true;
}

static void check(const hst_searcher *searcher, hst_bytes pattern, const uint8_t *plain, size_t n,
                  bool at_end) {
    static offsets right;
    static offsets found;
    const uint8_t *const text = guarded(plain, n, at_end);
    right.count = found.count = 0;
    for (size_t i = 0; i + pattern.size <= n; i++) {
        if (memcmp(text + i, pattern.data, pattern.size) == 0) {
            keep(&right, i, 0);
        }
    }
    REQUIRE(hst_find_all(searcher, text, n, keep, &found) == right.count &&
                memcmp(found.at, right.at, right.count * sizeof(size_t)) == 0 &&
                hst_count(searcher, text, n) == right.count &&
                hst_contains(searcher, text, n) == (right.count > 0) &&
                hst_find_first(searcher, text, n) ==
                    (right.count > 0 ? right.at[0] : HST_NOT_FOUND) &&
                hst_search_counted(searcher, text, n, HST_MODE_ALL).matches == right.count,
            "wrong for m = %zu, n = %zu", pattern.size, n);
}

TEST_EACH(is_right_on_every_short_binary_input, MATCHERS + HST_LENGTH(variants)) {
    const hst_matcher *const matcher = matcher_at(row);
    uint8_t pattern[8];
    uint8_t text[16];
    for (size_t p = 1; p < 64; p++) {
        const size_t m = (size_t)(63 - __builtin_clzll(p));
        spell(p, "\0\xFF", 2, pattern, m);
        hst_searcher *const searcher = hst_prepare(matcher, pattern, m, NULL);
        for (size_t t = 1; t < 1024; t++) {
            const size_t n = (size_t)(63 - __builtin_clzll(t));
            spell(t, "\0\xFF", 2, text, n);
            check(searcher, (hst_bytes){pattern, m}, text, n, true);
        }
        hst_searcher_free(searcher);
    }
}

static void check_random(const hst_matcher *matcher, size_t rounds) {
    static const size_t sizes[] = {1, 2, 4, 26, 256};
    uint64_t state = 1;
    uint8_t text[LONGEST];
    uint8_t pattern[LONGEST];
    for (size_t round = 0; round < rounds; round++) {
        const size_t r = sizes[random_below(&state, HST_LENGTH(sizes))];
        const size_t m = 1 + random_below(&state, round % 2 == 0 ? 20 : 300);
        const size_t n = m + random_below(&state, round % 3 == 0 ? 80 : LONGEST - m);
        const size_t period = 1 + random_below(&state, round % 4 < 2 ? 9 : n);
        for (size_t i = 0; i < n; i++) {
            text[i] = i < period || random_below(&state, 500) == 0
                          ? (uint8_t)('#' + random_below(&state, r))
                          : text[i - period];
        }
        memcpy(pattern, text + (round % 5 == 0 ? n - m : random_below(&state, n - m + 1)), m);
        pattern[random_below(&state, m)] ^= round % 7 == 0;
        hst_searcher *const searcher = hst_prepare(matcher, pattern, m, NULL);
        check(searcher, (hst_bytes){pattern, m}, text, n, true);
        check(searcher, (hst_bytes){pattern, m}, text, n - 1, false);
        hst_searcher_free(searcher);
    }
}

TEST_EACH(is_right_on_random_and_periodic_input, MATCHERS + HST_LENGTH(variants)) {
    check_random(matcher_at(row), 500);
}

TEST_EACH(auto_is_right_at_each_instruction_set, HST_ISA_COUNT) {
    hst_isa_cap((hst_isa)row);
    check_random(matcher_named("auto"), 2000);
}

static bool add_offset(void *sum, size_t offset, size_t index) {
    *(size_t *)sum += offset + index + 1;
    return true;
}

/* Long enough to add probes, give up sampling, hand over to two-way and come back. */
TEST_EACH(auto_is_right_where_it_changes_its_method, HST_ISA_COUNT) {
    static uint8_t text[300000];
    const hst_matcher *const matchers[] = {matcher_named("auto"), matcher_named("kmp")};
    uint64_t state = 3;
    hst_isa_cap((hst_isa)row);
    for (size_t round = 0; round < 24; round++) {
        for (size_t i = 0, r = 2, period = 1; i < sizeof text; i++) {
            if (i % 20000 == 0) {
                r = 2 + random_below(&state, 9);
                period = random_below(&state, 2) == 0 ? SIZE_MAX : 1 + random_below(&state, 7);
            }
            text[i] = i < period || random_below(&state, 900) == 0
                          ? (uint8_t)random_below(&state, r)
                          : text[i - period];
        }
        const size_t m = 2 + random_below(&state, round % 2 == 0 ? 20 : 700);
        const uint8_t *const pattern = text + random_below(&state, sizeof text - m);
        size_t sums[2] = {0, 0};
        for (size_t k = 0; k < 2; k++) {
            hst_searcher *const searcher = hst_prepare(matchers[k], pattern, m, NULL);
            hst_find_all(searcher, text + round, sizeof text - round, add_offset, &sums[k]);
            sums[k] += hst_count(searcher, text + round, sizeof text - round);
            hst_searcher_free(searcher);
        }
        ck_assert_uint_eq(sums[0], sums[1]);
    }
}

static bool add_hit(void *sum, size_t offset, size_t index) {
    *(size_t *)sum += (offset + 1) * (index + 7) * (index + 1);
    return true;
}

TEST_EACH(sets_report_duplicates_and_nested_patterns, 5) {
    const hst_matcher *const matcher = matcher_named((const char *[]){
        "aho-corasick", "trie", "rabin-karp", "rabin-karp:mod=3:mod2=5", "auto"}[row]);
    uint64_t state = 2;
    for (size_t round = 0; round < 300; round++) {
        uint8_t text[200];
        hst_bytes set[12];
        for (size_t i = 0; i < sizeof text; i++) {
            text[i] = (uint8_t)random_below(&state, 3);
        }
        size_t right = 0;
        size_t leftmost = HST_NOT_FOUND;
        for (size_t k = 0; k < HST_LENGTH(set); k++) {
            set[k] =
                (hst_bytes){text + 100 + random_below(&state, 20), 1 + random_below(&state, 7)};
            for (size_t i = 0; i + set[k].size <= 110; i++) {
                if (memcmp(text + i, set[k].data, set[k].size) == 0 && add_hit(&right, i, k)) {
                    leftmost = i < leftmost ? i : leftmost;
                }
            }
        }
        hst_searcher *const searcher = hst_prepare_set(matcher, set, HST_LENGTH(set), NULL);
        size_t found = 0;
        hst_find_all(searcher, guarded(text, 110, true), 110, add_hit, &found);
        REQUIRE(found == right && hst_find_first(searcher, text, 110) == leftmost, "round %zu",
                round);
        hst_searcher_free(searcher);
    }
}
