/* Where a stream is cut, and where it pauses, has no bearing on the matches. */
#include "bench/search/window.h"
#include "tests/support/seeded.h"
#include "tests/support/test.h"

#include <string.h>

enum { TEXT = 60, MOST_PATTERNS = 4, LONGEST = 7, TRIALS = 500 };

static bool list_match(void *list, uint64_t offset, size_t index, hst_error *error) {
    (void)error;
    hst_buffer_printf(list, "%d:%zu ", (int)offset, index);
    return true;
}

static void list_by_brute_force(hst_bytes text, hst_pattern_list patterns, hst_buffer *list) {
    for (size_t offset = 0; offset < text.size; offset++) {
        for (size_t i = 0; i < patterns.count; i++) {
            const hst_bytes pattern = patterns.at[i];
            if (pattern.size <= text.size - offset &&
                memcmp(text.data + offset, pattern.data, pattern.size) == 0) {
                list_match(list, offset, i, NULL);
            }
        }
    }
}

static void feed_in_pieces(hst_window *window, hst_bytes text, uint64_t *state) {
    hst_error error;
    for (size_t at = 0, size = 0; at < text.size; at += size) {
        size = 1 + random_below(state, text.size - at < LONGEST ? text.size - at : LONGEST);
        REQUIRE(hst_window_add(window, (hst_bytes){text.data + at, size}, &error) &&
                    (random_below(state, 2) == 0 || hst_window_catch_up(window, &error)),
                "%s", error.message);
    }
    REQUIRE(hst_window_end(window, &error), "%s", error.message);
}

TEST_EACH(a_text_in_pieces_has_the_matches_of_the_whole_in_order, 2) {
    const bool is_set = row == 1;
    hst_matcher *const matcher = hst_matcher_open(is_set ? "aho-corasick" : "auto", NULL);
    uint64_t state = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        uint8_t symbols[TEXT];
        for (size_t i = 0; i < TEXT; i++) {
            symbols[i] = (uint8_t)('a' + random_below(&state, 2));
        }
        hst_bytes members[MOST_PATTERNS];
        const hst_pattern_list patterns = {.at = members, .count = is_set ? MOST_PATTERNS : 1};
        for (size_t i = 0; i < patterns.count; i++) {
            members[i].data = symbols + random_below(&state, TEXT - LONGEST);
            members[i].size = 1 + random_below(&state, LONGEST);
        }
        hst_arena arena = {0};
        hst_buffer found = {0};
        hst_buffer expected = {0};
        hst_window window = {
            .in_characters = trial % 2 == 1, .take = list_match, .context = &found};
        hst_window_start(&window, hst_needles_new(matcher, patterns, is_set, false, &arena, NULL),
                         "text");
        feed_in_pieces(&window, (hst_bytes){symbols, TEXT}, &state);
        list_by_brute_force((hst_bytes){symbols, TEXT}, patterns, &expected);
        REQUIRE(strcmp(hst_buffer_string(&found), hst_buffer_string(&expected)) == 0,
                "trial %d found %s", trial, hst_buffer_string(&found));
        hst_window_free(&window);
        hst_buffer_free(&found);
        hst_buffer_free(&expected);
        hst_arena_free(&arena);
    }
    hst_matcher_close(matcher);
}
