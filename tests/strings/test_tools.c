#include "strings/repeats.h"
#include "tests/support/matchers.h"

#include <stdlib.h>
#include <string.h>

enum { N = 11 };

static size_t occurrences(const uint8_t *s, size_t before, size_t at, size_t m) {
    size_t count = 0;
    for (size_t i = 0; i < before && i + m <= N; i++) {
        count += memcmp(s + i, s + at, m) == 0;
    }
    return count;
}

TEST(lps_and_z_equal_their_definitions) {
    for (size_t number = 0; number < 1 << N; number++) {
        uint8_t s[N];
        size_t lps[N];
        size_t z[N];
        spell(number, "ab", 2, s, N);
        hst_lps(s, N, lps);
        hst_z(s, N, z);
        for (size_t i = 0; i < N; i++) {
            size_t border = i;
            while (memcmp(s, s + i + 1 - border, border) != 0) {
                border--;
            }
            REQUIRE(lps[i] == border && memcmp(s, s + i, z[i]) == 0 &&
                        (i + z[i] == N || s[z[i]] != s[i + z[i]]),
                    "string %zu", number);
        }
    }
}

TEST_EACH(repeats_are_right_whatever_collides, 2) {
    const uint64_t modulus = row == 0 ? 2 : 1000003;
    for (size_t number = 0; number < 1 << N; number++) {
        uint8_t s[N];
        spell(number, "ab", 2, s, N);
        hst_repeat longest = {0};
        for (size_t m = 1; m < N; m++) {
            hst_repeat *repeats = NULL;
            size_t count = 0;
            size_t seen = 0;
            hst_repeats_modulo((hst_bytes){s, N}, m, modulus, &repeats, &count, NULL);
            for (size_t i = 0; i + m <= N; i++) {
                if (occurrences(s, i, i, m) == 0 && occurrences(s, N, i, m) > 1) {
                    REQUIRE(seen < count && repeats[seen].offset == i &&
                                repeats[seen].count == occurrences(s, N, i, m),
                            "string %zu", number);
                    longest = seen++ == 0 ? repeats[0] : longest;
                }
            }
            REQUIRE(seen == count, "string %zu", number);
            free(repeats);
        }
        hst_repeat found;
        hst_longest_repeat_modulo((hst_bytes){s, N}, modulus, &found, NULL);
        REQUIRE(found.length == longest.length && found.offset == longest.offset &&
                    found.count == longest.count,
                "string %zu", number);
    }
}
