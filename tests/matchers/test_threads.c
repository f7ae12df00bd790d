/* The library from several threads at once. ThreadSanitizer watches this under `./test.sh
 * --threads`. */
#include "tests/support/matchers.h"

#include <pthread.h>
#include <string.h>

enum { THREADS = 4, COPIES = 500, MOST_MATCHERS = 32 };

typedef struct shared {
    char text[12 * COPIES];
    hst_searcher *searchers[MOST_MATCHERS];
} shared;

/* Returns NULL if anything is wrong. */
static void *use_everything(void *context) {
    const shared *const common = context;
    hst_first_match model;
    hst_repeat repeat;
    bool ok = hst_model_exact(2, NULL, 4, 18, &model, NULL) &&
              fabs(model.windows - 9.80078506) < 1e-8 &&
              hst_longest_repeat("banana", 6, &repeat, NULL) && repeat.length == 3;
    for (size_t i = 0; ok && hst_matcher_at(i) != NULL; i++) {
        hst_matcher *const matcher = hst_matcher_open(hst_matcher_at(i), NULL);
        hst_searcher *const own = hst_prepare(matcher, "cad", 3, NULL);
        ok = hst_count(own, common->text, sizeof common->text) == COPIES &&
             hst_count(common->searchers[i], common->text, sizeof common->text) == 2 * COPIES &&
             hst_search_counted(common->searchers[i], common->text, sizeof common->text,
                                HST_MODE_ALL)
                     .matches == 2 * COPIES;
        hst_searcher_free(own);
        hst_matcher_close(matcher);
    }
    return ok ? context : NULL;
}

TEST(threads_may_share_searchers_and_make_their_own) {
    static shared common;
    pthread_t threads[THREADS];
    for (size_t k = 0; k < COPIES; k++) {
        memcpy(common.text + 12 * k, "abracadabra", 12);
    }
    for (size_t i = 0; hst_matcher_at(i) != NULL; i++) {
        common.searchers[i] = hst_prepare(matcher_named(hst_matcher_at(i)), "abra", 4, NULL);
    }
    for (size_t k = 0; k < THREADS; k++) {
        ck_assert_int_eq(pthread_create(&threads[k], NULL, use_everything, &common), 0);
    }
    for (size_t k = 0; k < THREADS; k++) {
        void *result = NULL;
        ck_assert(pthread_join(threads[k], &result) == 0 && result != NULL);
    }
    for (size_t i = 0; i < MOST_MATCHERS; i++) {
        hst_searcher_free(common.searchers[i]);
    }
}

enum { RUN = 1 << 16, RUN_PATTERNS = 5, SHORTEST_RUN = 200 };

typedef struct shared_set {
    uint8_t text[RUN];
    hst_searcher *searcher;
    pthread_barrier_t start;
} shared_set;

static void *count_runs(void *context) {
    shared_set *const common = context;
    size_t expected = 0;
    for (size_t k = 0; k < RUN_PATTERNS; k++) {
        expected += RUN - SHORTEST_RUN * (k + 1) + 1;
    }
    pthread_barrier_wait(&common->start);
    return hst_count(common->searcher, common->text, RUN) == expected ? context : NULL;
}

/* On this text each of them finds that `auto` needs its guard, which none has built yet. */
TEST(threads_may_all_need_the_guard_of_a_set_at_once) {
    static shared_set common;
    pthread_t threads[THREADS];
    hst_bytes set[RUN_PATTERNS];
    for (size_t k = 0; k < RUN_PATTERNS; k++) {
        set[k] = (hst_bytes){common.text, SHORTEST_RUN * (k + 1)};
    }
    common.searcher = hst_prepare_set(matcher_named("auto"), set, RUN_PATTERNS, NULL);
    pthread_barrier_init(&common.start, NULL, THREADS);
    for (size_t k = 0; k < THREADS; k++) {
        ck_assert_int_eq(pthread_create(&threads[k], NULL, count_runs, &common), 0);
    }
    for (size_t k = 0; k < THREADS; k++) {
        void *result = NULL;
        ck_assert(pthread_join(threads[k], &result) == 0 && result != NULL);
    }
    pthread_barrier_destroy(&common.start);
    hst_searcher_free(common.searcher);
}
