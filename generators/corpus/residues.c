#include "generators/corpus/residues.h"

#include <ctype.h>
#include <string.h>

enum { CENSUS_SIZE = 1 << 16 };

/* Proteins and prose stay below a half; real genomes have a few ambiguity codes. */
static const double least_share_of_bases = 0.9;

static const char ambiguity_codes[] = "RYSWKMBDHVN";

void hst_fold_case(uint8_t *symbols, size_t count) {
    for (size_t i = 0; i < count; i++) {
        symbols[i] = (uint8_t)(symbols[i] - ((uint8_t)(symbols[i] - 'a') < 26 ? 'a' - 'A' : 0));
    }
}

bool hst_census_add(hst_census *census, hst_bytes symbols) {
    for (size_t i = 0; i < symbols.size && census->total < CENSUS_SIZE; i++) {
        const int c = toupper(symbols.data[i]);
        if (c != 'N' && c != '-' && c != '.' && !isspace(c)) {
            census->total++;
            if (isupper(c)) {
                census->of_letter[c - 'A']++;
            }
        }
    }
    return census->total == CENSUS_SIZE;
}

static uint32_t count_of(const hst_census *census, char letter) {
    return census->of_letter[letter - 'A'];
}

/* A text of one or two letters, such as aaaa, is no sequence. */
static bool is_nucleotides(const hst_census *census) {
    uint32_t bases = 0;
    unsigned kinds = 0;
    for (const char *base = "ACGTU"; *base != '\0'; base++) {
        bases += count_of(census, *base);
        kinds += count_of(census, *base) > 0;
    }
    return kinds > 2 && bases >= least_share_of_bases * census->total;
}

static bool is_one_of(uint8_t symbol, const char *letters) {
    return symbol != '\0' && strchr(letters, toupper(symbol)) != NULL;
}

/* The first of these letters in any of the patterns that are spelt as nucleotides, or 0. */
static int find_letter(const hst_bytes *patterns, size_t count, const char *letters) {
    for (size_t i = 0; i < count; i++) {
        int found = 0;
        bool spelt_so = true;
        for (size_t k = 0; k < patterns[i].size && spelt_so; k++) {
            const uint8_t symbol = patterns[i].data[k];
            spelt_so = is_one_of(symbol, "ACGTU-.") || is_one_of(symbol, ambiguity_codes);
            if (found == 0 && is_one_of(symbol, letters)) {
                found = toupper(symbol);
            }
        }
        if (spelt_so && found != 0) {
            return found;
        }
    }
    return 0;
}

void hst_note_nucleotides(const hst_census *text, const char *file, const hst_bytes *patterns,
                          size_t count, hst_buffer *notes) {
    if (!is_nucleotides(text)) {
        return;
    }
    const char *const which = count == 1 ? "the pattern" : "a pattern";
    const bool has_t = count_of(text, 'T') > 0;
    const bool has_u = count_of(text, 'U') > 0;
    const int foreign = has_t != has_u ? find_letter(patterns, count, has_t ? "U" : "T") : 0;
    if (foreign != 0) {
        hst_buffer_printf(notes,
                          "note: %s has %c where %s has %c; matching is literal, so the two never "
                          "match\n",
                          which, foreign, file, has_t ? 'T' : 'U');
    }
    const int code = find_letter(patterns, count, ambiguity_codes);
    if (code != 0) {
        hst_buffer_printf(
            notes,
            "note: %s has the ambiguity code %c, but matching is literal: it matches "
            "only the letter %c in %s. `search -f` takes a list of all the spellings\n",
            which, code, code, file);
    }
}
