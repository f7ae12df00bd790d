/* What is FASTA or FASTQ, and what is wrong with it. */
#include "generators/corpus/corpus.h"
#include "tests/support/test.h"

#include <string.h>

typedef struct reading {
    const char *symbols; /* or the error */
    const char *notes;
} reading;

static reading read_text(const char *name, const char *contents) {
    hst_arena arena = {0};
    hst_buffer notes = {0};
    hst_error error;
    write_file(name, contents);
    const hst_corpus *const corpus =
        hst_corpus_load(name, HST_TEXT_AUTO, HST_TEXT_LIMIT, &notes, &arena, &error);
    const reading result = {.symbols = corpus != NULL
                                           ? test_format("%s", (const char *)corpus->symbols.data)
                                           : test_format("%s", error.message),
                            .notes = test_format("%s", hst_buffer_string(&notes))};
    hst_buffer_free(&notes);
    hst_arena_free(&arena);
    return result;
}

static const char *const commented[] = {
    "# note\n>s\nGAAT\nTC\n", "\xEF\xBB\xBF# a\r\n\r\n; b\r\n>s\r\ngaat\r\ntc\r\n",
    ">s\nGAAT\n# between\nTC\n", "# run 7\n@r\nGAATTC\n+\nIIIIII\n"};

TEST_EACH(comments_are_no_sequence, HST_LENGTH(commented)) {
    const reading result = read_text("in", commented[row]);
    ck_assert_str_eq(result.symbols, "GAATTC");
    ck_assert_str_eq(result.notes, "");
}

TEST_EACH(a_title_is_left_out_with_a_note, 2) {
    const reading result =
        read_text(row == 0 ? "in" : "in.fa", "My genes, 2024\n---\n\n>p\nMKV\nLA\n");
    ck_assert_str_eq(result.symbols, "MKVLA");
    assert_contains(result.notes, "without the 2 lines above its first header");
}

static const char *const prose[] = {"Hi Bob,\n> did it work?\nThanks\n",
                                    "# Title\n> quote\n\nend\n",
                                    "--- a\n+++ b\n@@ -1 +1 @@\n-a\n+b\n", "GAAT\nTC\n>s\nGG\n"};

TEST_EACH(a_letter_a_patch_or_a_cut_record_stays_as_it_is, HST_LENGTH(prose)) {
    ck_assert_str_eq(read_text("in", prose[row]).symbols, prose[row]);
}

TEST(sequence_above_the_first_header_is_no_title) {
    assert_contains(read_text("in.fa", "GAAT\n>s\nGG\n").symbols, "in.fa:1: not FASTA: a header");
    assert_contains(read_text("in", "GAAT\n>s\nGG\n").notes, "does not start with a header");
}

static const struct {
    const char *text, *message;
} faults[] = {
    {"@r\nACGT\n+\nIII\n@s\nACGT\n+\nIIII\n", "in:4: not FASTQ: there are too few qualities"},
    {"@r\nACGT\n+\nII\n@s\nACGT\n+\nIIII\n", "in:4: not FASTQ: there are too few qualities"},
    {"@r\nACGT\n+\n\n@s\nACGT\n+\nIIII\n", "in:4: not FASTQ: there are too few qualities"},
    {"@r\r\nACGT\r\n+\r\nIII\r\n@s\r\nAC\r\n+\r\nII\r\n", "in:4: not FASTQ: there are too few"},
    {"@r\rACGT\r+\rIII\r@s\rAC\r+\rII\r", "in:4: not FASTQ: there are too few"},
    {"@r\nACGT\n+\nIIIII\n@s\nACGT\n+\nIIII\n", "in:4: not FASTQ: there are too many qualities"},
    {"@r\nACGT\n+\nIIII\n@s\nACGT\n+\nIII\n", "in:8: not FASTQ: the last record is truncated"},
    {"@r\nACGT\n+\nII\n@I\n@s\nAC\n+\nIII\n", "in:9: not FASTQ: there are too many"}};

TEST_EACH(a_fault_in_the_qualities_is_named_at_its_line, HST_LENGTH(faults)) {
    assert_contains(read_text("in", faults[row].text).symbols, faults[row].message);
}

TEST(wrapped_qualities_may_start_with_an_at_sign) {
    ck_assert_str_eq(read_text("in", "@r\nACGT\n+\n@I\n@I\n@s\nGG\n+\nII\n").symbols, "ACGTGG");
}

static const struct {
    const char *text, *pattern, *note;
} spellings[] = {{"GAAUUCGG", "GAATTC", "has T where in has U"},
                 {"gaattcgg\n", "gaauuc", "has U where in has T"},
                 {"NNNNNNNNNNNNGAATC", "GANTC", "ambiguity code N"},
                 {"GAATTCGG", "GAATTC", ""},
                 {"GAATTCGG", "NOTE", ""},
                 {"MKVLANRTGC", "GANTC", ""},
                 {"aaaa", "ab", ""}};

TEST_EACH(a_pattern_that_would_mislead_a_biologist_gets_a_note, HST_LENGTH(spellings)) {
    hst_census census = {0};
    hst_buffer notes = {0};
    const hst_bytes pattern = hst_bytes_of(spellings[row].pattern);
    hst_census_add(&census, hst_bytes_of(spellings[row].text));
    hst_note_nucleotides(&census, "in", &pattern, 1, &notes);
    assert_contains(hst_buffer_string(&notes), spellings[row].note);
    ck_assert((notes.size == 0) == (spellings[row].note[0] == '\0'));
    hst_buffer_free(&notes);
}
