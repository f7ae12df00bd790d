/* Whatever is drawn or searched in vector lanes equals what plain code gives. */
#include "base/cpu.h"
#include "bench/counting.h"
#include "bench/long_text.h"
#include "bench/trials/first_match.h"
#include "tests/support/matchers.h"

#include <string.h>

static hst_arena arena;

static const hst_random_source *source_of(hst_text_model *model) {
    return hst_random_source_new(test_own(model, hst_text_model_free), &arena, NULL);
}

static const hst_random_source *weighted(const char *symbols, const double *chances) {
    return source_of(hst_text_model_new(hst_bytes_of(symbols), chances, NULL));
}

static const hst_random_source *fitted(const char *text, unsigned order) {
    const hst_bytes record = hst_bytes_of(text);
    return source_of(hst_text_model_fit(&record, 1, order, NULL));
}

/* Like prose, it has common and rare symbols, so that its chains have wide rows and narrow ones. */
static const char *skewed_text(void) {
    static char text[5000];
    for (size_t i = 0; i + 1 < sizeof text; i++) {
        const uint64_t span = 1 + hst_stream_below(&(hst_stream){.trial = 1}, i, 40);
        text[i] = (char)('A' + hst_stream_below(&(hst_stream){.trial = 2}, i, span));
    }
    return text;
}

enum { SOURCES = 10, NEVER_FORGETS = 5 };

static const hst_random_source *source_numbered(size_t number) {
    switch (number) {
    case 0:
        return weighted("01", (const double[]){0.3, 0.7});
    case 1: /* symbols that get no word, or only the last */
        return weighted("uvwxyz", (const double[]){0, 0.5, 1e-12, 0.5 - 0x1p-32, 0x1p-32, 0});
    case 2:
        return fitted(skewed_text(), 0);
    case 3:
        return fitted("ACGTTGCAAGTCCATGGGATCATTACAGCGCTAAAC", 2);
    case 4:
        return fitted(skewed_text(), 3);
    case NEVER_FORGETS:
        return fitted("abcdefg", 1);
    case 6: /* sticky, so that guesses are often wrong */
        return fitted(test_format("%0200d%200s", 0, ""), 1);
    case 7:
        return weighted("ACGT", NULL);
    case 8: /* uniform with rejected words, and too scattered to be a few runs of bytes */
        return weighted("qazwsxedcrfvtgbyhnujmikolp", NULL);
    default:
        return fitted("a", 2);
    }
}

/* The rule that every released seed depends on, straight from the model. */
static size_t choose_plainly(const double *weights, size_t count, const hst_stream *stream,
                             uint64_t index) {
    uint32_t words[4];
    hst_stream_block(stream, index / 4, words);
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += weights[i];
    }
    size_t chosen = 0;
    double sum = weights[0];
    while (round(sum / total * 0x1p32) <= words[index % 4]) {
        sum += weights[++chosen];
    }
    return chosen;
}

TEST_EACH(weighted_text_follows_the_rule_in_pieces_of_any_size, SOURCES) {
    static const size_t pieces[] = {0, 1, 11, 13, 256, 2, 1023, 9001, 5, 30000};
    enum { LENGTH = 40312 };
    static uint8_t expected[LENGTH];
    static uint8_t drawn[LENGTH];
    const hst_random_source *const source = source_numbered(row);
    const hst_text_model *const model = source->model;
    const hst_stream stream = {.key = {{7}}, .trial = UINT64_C(1) << 40};
    const uint64_t start = (UINT64_C(4) << 32) - 20000; /* so that the block's number carries */
    uint64_t index = start;
    size_t context =
        model->order > 0 ? choose_plainly(model->start, model->contexts, &stream, index++) : 0;
    for (size_t i = 0; i < LENGTH; i++) {
        if (model->uniform) {
            hst_stream_symbols(&stream, &source->radix, model->symbols, index++, 1, expected + i);
            continue;
        }
        const size_t digit =
            choose_plainly(model->next + context * model->r, model->r, &stream, index++);
        expected[i] = model->symbols[digit];
        context = (context * model->r + digit) % model->contexts;
    }
    for (hst_isa isa = HST_ISA_PORTABLE; isa < HST_ISA_COUNT; isa++) {
        hst_isa_cap(isa);
        hst_random_text text = {.source = source, .stream = stream, .position = start};
        memset(drawn, 0, sizeof drawn);
        for (size_t i = 0, done = 0; i < HST_LENGTH(pieces); done += pieces[i++]) {
            hst_random_text_next(&text, pieces[i], drawn + done);
        }
        ck_assert_msg(memcmp(drawn, expected, LENGTH) == 0, "%s", hst_isa_name(isa));
    }
}

TEST(the_first_and_last_words_go_to_the_right_outcomes) {
    hst_choices choices;
    ck_assert(hst_choices_new(&choices, 1, 3, &arena));
    hst_choices_set_row(&choices, 0, (const double[]){0, 0x1p-32, 1 - 0x1p-31, 0x1p-32, 0},
                        (const uint32_t[]){10, 11, 12, 13, 14}, 5);
    ck_assert_uint_eq(hst_choice_for(&choices, 0, 0), 11);
    ck_assert_uint_eq(hst_choice_for(&choices, 0, 1), 12);
    ck_assert_uint_eq(hst_choice_for(&choices, 0, UINT32_MAX - 1), 12);
    ck_assert_uint_eq(hst_choice_for(&choices, 0, UINT32_MAX), 13);
}

static void expect_the_real_tallies(const hst_workload *workload, bool independent) {
    static hst_first_match_tally real;
    static hst_first_match_tally lanes;
    const hst_range range = {(UINT64_C(1) << 32) - 40, 101};
    hst_first_match_trials trials = {
        .workload = workload, .independent = independent, .matcher = matcher_named("naive")};
    memset(&real, 0, sizeof real);
    ck_assert(hst_run_first_match(&trials, range, 1, NULL, &real, NULL));
    trials.matcher = NULL;
    ck_assert(hst_runs_in_lanes(&trials));
    for (hst_isa isa = HST_ISA_PORTABLE; isa < HST_ISA_COUNT; isa++) {
        hst_isa_cap(isa);
        memset(&lanes, 0, sizeof lanes);
        REQUIRE(hst_run_first_match(&trials, range, 2, NULL, &lanes, NULL), "failed");
        REQUIRE(lanes.windows.count == range.count && lanes.windows.sum == real.windows.sum &&
                    lanes.windows.squares == real.windows.squares &&
                    lanes.comparisons == real.comparisons && lanes.found == real.found &&
                    lanes.comparison_squares == real.comparison_squares &&
                    memcmp(lanes.bins, real.bins, sizeof real.bins) == 0,
                "%s, m = %zu", hst_isa_name(isa), workload->m);
    }
}

/* The longer texts make some trials go on alone, and the longest pattern all of them. */
TEST_EACH(lanes_give_the_real_matchers_tallies_in_any_text, SOURCES) {
    static const size_t cells[][2] = {{4, 18}, {1, 1}, {2, 3000}, {5, 3000}, {64, 200}, {65, 700}};
    hst_workload workload = {.random = source_numbered(row), .seed = row};
    for (size_t i = 0; i < HST_LENGTH(cells); i++) {
        workload.m = cells[i][0];
        workload.n = cells[i][1];
        expect_the_real_tallies(&workload, false);
    }
    workload.m = 3;
    workload.n = 40;
    expect_the_real_tallies(&workload, true);
    const uint8_t *const symbols = workload.random->model->symbols;
    const uint8_t last = symbols[workload.random->model->r - 1];
    workload.pattern = (hst_bytes){(const uint8_t[]){last, symbols[0], last}, 3};
    expect_the_real_tallies(&workload, true);
    workload.n = 2000;
    expect_the_real_tallies(&workload, false);
}

TEST_EACH(trials_drawn_together_equal_those_drawn_alone, SOURCES) {
    enum { COUNT = 70 };
    hst_workload workload = {.random = source_numbered(row), .m = 5, .n = 131};
    hst_trial together[COUNT];
    hst_trial alone;
    ck_assert(hst_trials_new(together, COUNT, &workload, &arena, NULL) &&
              hst_trials_new(&alone, 1, &workload, &arena, NULL));
    for (hst_isa isa = HST_ISA_PORTABLE; isa < HST_ISA_COUNT; isa++) {
        hst_isa_cap(isa);
        workload.pattern = hst_bytes_of(isa % 2 == 0 ? "" : "fixed");
        workload.seed = isa;
        ck_assert(hst_trials_fill(together, COUNT, &workload, 9, NULL));
        for (size_t i = 0; i < COUNT; i++) {
            REQUIRE(hst_trial_fill(&alone, &workload, 9 + i, NULL) &&
                        memcmp(alone.symbols, together[i].symbols, workload.m + workload.n) == 0,
                    "%s, trial %zu", hst_isa_name(isa), i);
        }
    }
}

TEST(short_trials_are_counted_as_if_each_were_prepared_afresh) {
    static const char *const names[] = {"naive", "kmp", "boyer-moore", "aho-corasick"};
    static const size_t cells[][2] = {{1, 1}, {4, 18}, {1, HST_SHORT_TEXT}, {9, 200}, {20, 36}};
    enum { TRIALS = 300, BINS = 100 };
    const hst_random_source *const source = weighted("ab", (const double[]){0.05, 0.95});
    for (size_t k = 0; k < HST_LENGTH(cells) * HST_LENGTH(names); k++) {
        const size_t *const cell = cells[k % HST_LENGTH(cells)];
        const hst_workload workload = {.random = source, .m = cell[0], .n = cell[1]};
        const hst_mode mode = k % 2 == 0 ? HST_MODE_ALL : HST_MODE_FIRST;
        uint64_t histogram[BINS] = {0};
        hst_counted counted = {.matcher = matcher_named(names[k / HST_LENGTH(cells)]),
                               .histogram_of = HST_READS,
                               .histogram_size = BINS,
                               .histogram = histogram};
        ck_assert(
            hst_count_trials(&workload, mode, &counted, 1, (hst_range){0, TRIALS}, 2, NULL, NULL));
        hst_trial input;
        ck_assert(hst_trials_new(&input, 1, &workload, &arena, NULL));
        uint64_t matches = 0;
        uint64_t reads = 0;
        uint64_t expected[BINS] = {0};
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            REQUIRE(hst_trial_fill(&input, &workload, trial, NULL), "failed");
            hst_searcher *const searcher =
                hst_prepare(counted.matcher, input.symbols, cell[0], NULL);
            const hst_counts counts =
                hst_search_counted(searcher, input.text.at->data, cell[1], mode);
            hst_searcher_free(searcher);
            matches += counts.matches;
            reads += counts.of[HST_READS];
            expected[counts.of[HST_READS] < BINS ? counts.of[HST_READS] : BINS - 1]++;
        }
        ck_assert(counted.wrong == 0 && matches > 0 && counted.of[HST_MATCHES].sum == matches &&
                  counted.of[HST_READS].sum == reads);
        ck_assert_mem_eq(histogram, expected, sizeof expected);
    }
}

typedef struct comparison {
    const uint8_t *expected;
    size_t done;
    size_t room; /* after which the sink fails */
} comparison;

static bool compare_piece(void *context, hst_bytes piece, hst_error *error) {
    comparison *const self = context;
    if (self->done + piece.size > self->room) {
        return HST_FAIL(error, HST_SYSTEM, "full");
    }
    const bool equal = memcmp(self->expected + self->done, piece.data, piece.size) == 0;
    self->done += piece.size;
    return equal || HST_FAIL(error, HST_INVALID, "differs");
}

/* The pattern is planted across the border between two pieces. */
TEST_EACH(threads_do_not_change_a_long_text, 4) {
    static const size_t sources[] = {0, 3, NEVER_FORGETS, 7};
    const hst_workload workload = {.random = source_numbered(sources[row]),
                                   .m = 100,
                                   .n = (2 << 20) + 1,
                                   .sampler = HST_SAMPLE_MIDDLE};
    hst_trial whole;
    ck_assert(hst_trials_new(&whole, 1, &workload, &arena, NULL) &&
              hst_trial_fill(&whole, &workload, 0, NULL));
    comparison seen = {.expected = whole.text.at->data, .room = workload.n};
    ck_assert(hst_pour_text(&workload, 3, (hst_text_sink){compare_piece, &seen}, NULL));
    ck_assert_uint_eq(seen.done, workload.n);

    hst_error error;
    seen = (comparison){.expected = whole.text.at->data, .room = 600000};
    ck_assert(!hst_pour_text(&workload, 3, (hst_text_sink){compare_piece, &seen}, &error));
    ck_assert_str_eq(error.message, "full");
}
