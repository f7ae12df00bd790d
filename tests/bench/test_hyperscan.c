/* The Hyperscan peer gives naive's answers. */
#include "bench/peers/hyperscan.h"
#include "tests/support/test.h"

#ifdef HST_HAVE_HYPERSCAN

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>

static void close_matcher(void *matcher) {
    hst_matcher_close(matcher);
}

static void free_searcher(void *searcher) {
    hst_searcher_free(searcher);
}

static const hst_searcher *prepared(hst_matcher *matcher, const hst_bytes *set, size_t count) {
    ck_assert_ptr_nonnull(matcher);
    test_own(matcher, close_matcher);
    hst_error error;
    hst_searcher *const searcher = hst_prepare_set(matcher, set, count, &error);
    REQUIRE(searcher != NULL, "%s", error.message);
    return test_own(searcher, free_searcher);
}

/* A sum that depends on every match, but not on their order. */
static bool add_match(void *context, size_t offset, size_t index) {
    *(uint64_t *)context += (offset + 1) * (offset + 1) * (index + 1);
    return true;
}

static void assert_as_naive(const hst_bytes *set, size_t count, hst_bytes text) {
    const hst_searcher *const peer = prepared(hst_hyperscan_open(NULL), set, count);
    const hst_searcher *const naive = prepared(hst_matcher_open("naive", NULL), set, count);
    uint64_t sums[2] = {0, 0};
    ck_assert_uint_eq(hst_find_all(peer, text.data, text.size, add_match, &sums[0]),
                      hst_find_all(naive, text.data, text.size, add_match, &sums[1]));
    ck_assert_uint_eq(sums[0], sums[1]);
    ck_assert_uint_eq(hst_count(peer, text.data, text.size),
                      hst_count(naive, text.data, text.size));
    ck_assert_uint_eq(hst_find_first(peer, text.data, text.size),
                      hst_find_first(naive, text.data, text.size));
}

#define BYTES(literal) ((hst_bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

TEST(patterns_are_literal_bytes_alone_and_in_sets) {
    const hst_bytes text = BYTES("xaaaaab.*\0\0\xff(abab\0\0\0");
    const hst_bytes set[] = {BYTES("aa"),   BYTES("aa"),      BYTES("xaaaaab"), BYTES(".*"),
                             BYTES("\0\0"), BYTES("\0\xff("), BYTES("absent"),  text};
    for (size_t i = 0; i < HST_LENGTH(set); i++) {
        assert_as_naive(&set[i], 1, text);
    }
    assert_as_naive(set, HST_LENGTH(set), text);
    assert_as_naive(set, HST_LENGTH(set), BYTES("aaa"));
}

TEST(a_pattern_that_starts_with_nul_may_go_on_with_any_byte) {
    uint8_t text[2 * 256] = {0};
    hst_bytes set[256];
    for (size_t c = 0; c < HST_LENGTH(set); c++) {
        text[2 * c + 1] = (uint8_t)c;
        set[c] = (hst_bytes){text + 2 * c, 2};
    }
    const hst_bytes whole = {text, sizeof text};
    assert_as_naive(set, HST_LENGTH(set), whole);
    assert_as_naive(&whole, 1, whole);
}

TEST(a_pattern_past_its_limit_is_refused) {
    static const uint8_t pattern[100000] = {1};
    hst_matcher *const matcher = test_own(hst_hyperscan_open(NULL), close_matcher);
    hst_error error;
    ck_assert_ptr_null(hst_prepare(matcher, pattern, sizeof pattern, &error));
    ck_assert_int_eq(error.status, HST_UNSUPPORTED);
    assert_contains(error.message, "limit");
}

typedef struct tally {
    const hst_searcher *searcher;
    size_t matches;
} tally;

static void *count_often(void *context) {
    tally *const work = context;
    uint8_t text[1000];
    memset(text, 'a', sizeof text);
    for (size_t i = 0; i < 300; i++) {
        work->matches += hst_count(work->searcher, text, sizeof text);
    }
    return NULL;
}

TEST(threads_share_a_searcher) {
    const hst_searcher *const searcher = prepared(hst_hyperscan_open(NULL), &BYTES("aa"), 1);
    pthread_t threads[4];
    tally work[4];
    for (size_t i = 0; i < HST_LENGTH(threads); i++) {
        work[i] = (tally){searcher, 0};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, count_often, &work[i]), 0);
    }
    for (size_t i = 0; i < HST_LENGTH(threads); i++) {
        pthread_join(threads[i], NULL);
        ck_assert_uint_eq(work[i].matches, 300 * 999);
    }
}

static bool add_offset(void *context, size_t offset, size_t index) {
    (void)index;
    *(size_t *)context += offset;
    return true;
}

SLOW_TEST(matches_at_the_seams_of_a_text_past_4_gib_are_found_once) {
    const size_t seam = (size_t)1 << 31;
    const size_t n = 2 * seam + 4096;
    uint8_t *const text =
        mmap(NULL, n, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    ck_assert_ptr_ne(text, MAP_FAILED);
    madvise(text, n, MADV_HUGEPAGE);
    const hst_bytes set[] = {BYTES("needle"), BYTES("ne")};
    const size_t places[] = {seam - 3, 2 * seam - 6, 2 * seam + 100};
    size_t expected = 0;
    for (size_t i = 0; i < HST_LENGTH(places); i++) {
        memcpy(text + places[i], set[0].data, set[0].size);
        expected += 2 * places[i];
    }
    size_t sum = 0;
    const hst_searcher *const searcher = prepared(hst_hyperscan_open(NULL), set, 2);
    ck_assert_uint_eq(hst_find_all(searcher, text, n, add_offset, &sum), 6);
    ck_assert_uint_eq(sum, expected);
    munmap(text, n);
}

#else

TEST(a_build_without_it_says_what_to_install) {
    hst_error error;
    ck_assert_ptr_null(hst_hyperscan_open(&error));
    ck_assert_int_eq(error.status, HST_UNSUPPORTED);
    assert_contains(error.message, "libhyperscan-dev");
}

#endif
