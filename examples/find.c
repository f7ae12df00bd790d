/* Prepares a pattern once, finds it, and asks what that cost.
 *
 *     cc find.c $(pkg-config --cflags --libs haystat) */
#include <haystat.h>

#include <stdio.h>

static bool print_offset(void *context, size_t offset, size_t index) {
    (void)context;
    (void)index;
    printf("match at %zu\n", offset);
    return true;
}

int main(void) {
    hst_error error;
    hst_matcher *const matcher = hst_matcher_open("kmp", &error);
    hst_searcher *const searcher = matcher != NULL ? hst_prepare(matcher, "abra", 4, &error) : NULL;
    if (searcher == NULL) {
        fprintf(stderr, "%s\n", error.message);
        hst_matcher_close(matcher);
        return 1;
    }
    hst_find_all(searcher, "abracadabra", 11, print_offset, NULL);
    const hst_counts counts = hst_search_counted(searcher, "abracadabra", 11, HST_MODE_ALL);
    printf("%llu comparisons\n", (unsigned long long)counts.of[HST_COMPARISONS]);
    hst_searcher_free(searcher);
    hst_matcher_close(matcher);
    return 0;
}
