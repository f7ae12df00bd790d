/* In the geometric model the chance is p^q, where p is the chance that two symbols are equal. Real
 * text repeats its words, so that each further symbol is likelier to agree than the one before; the
 * patterns' 4-grams show by how much. */
#include "matchers/auto_set/odds.h"

#include "matchers/auto/words.h"

#include <math.h>

enum {
    /* The sample: the first symbols of evenly spaced patterns. */
    SAMPLED_PATTERNS = 256,
    SAMPLED_BYTES = 12,
    GRAM = 4,
    GRAM_SLOT_BITS = 10,
    /* Before any symbol is seen, one pair in this many is taken to be equal, as in prose. */
    PRIOR_PAIRS = 16
};

/* Past the 4-grams, the excess over p goes on growing by this power of itself, up to this chance.
 * Both are rough fits to English and to source code. */
static const double FURTHER_EXCESS = 0.4;
static const double LIKELIEST = 0.7;

/* How many things were seen, and how many pairs of them were equal. */
typedef struct tally {
    size_t seen;
    size_t equal;
} tally;

typedef struct sample {
    tally symbols;
    tally grams;
    uint16_t symbol_counts[256];
    /* A slot counts the latest 4-gram that hashed to it, which it knows by more bits of the hash.
     */
    struct {
        uint16_t tag;
        uint16_t count;
    } slots[1 << GRAM_SLOT_BITS];
} sample;

static void add_pattern(sample *self, const uint8_t *pattern, size_t size) {
    for (size_t j = 0; j < size; j++) {
        self->symbols.equal += self->symbol_counts[pattern[j]]++;
    }
    self->symbols.seen += size;
    for (size_t j = 0; j + GRAM <= size; j++) {
        const uint64_t hash = hst_word_of(pattern + j, GRAM) * hst_multipliers[GRAM];
        const size_t slot = hash >> (64 - GRAM_SLOT_BITS);
        const uint16_t tag = (uint16_t)(hash >> (48 - GRAM_SLOT_BITS));
        const uint16_t before = self->slots[slot].tag == tag ? self->slots[slot].count : 0;
        self->slots[slot].tag = tag;
        self->slots[slot].count = (uint16_t)(before + 1);
        self->grams.equal += before;
        self->grams.seen++;
    }
}

static double pairs(tally things) {
    return (double)things.seen * ((double)things.seen - 1) / 2;
}

void hst_estimate_odds(const hst_bytes *set, size_t count, hst_odds *odds) {
    sample self = {0};
    for (size_t i = 0; i < count; i += count / SAMPLED_PATTERNS + 1) {
        add_pattern(&self, set[i].data, hst_least(set[i].size, SAMPLED_BYTES));
    }
    const double p = ((double)self.symbols.equal + 1) / (pairs(self.symbols) + PRIOR_PAIRS);
    /* One equal pair of 4-grams may be luck. */
    const double of_gram =
        self.grams.equal > 1 ? ((double)self.grams.equal - 1) / pairs(self.grams) : 0;
    double early = p;
    double late = p;
    if (of_gram > p * p * p * p) {
        early = fmin(cbrt(of_gram / p), 1);
        late = fmax(early, fmin(early * pow(early / p, FURTHER_EXCESS), LIKELIEST));
    }
    odds->of[0] = 1;
    odds->of[1] = p;
    for (size_t q = 2; q <= HST_LONGEST_ODDS; q++) {
        odds->of[q] = odds->of[q - 1] * (q <= GRAM ? early : late);
    }
}
