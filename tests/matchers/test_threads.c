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
