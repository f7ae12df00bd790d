#include "models/patterns.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>

enum { LONGEST_LISTED = 64 };

typedef struct lister {
    const hst_text_model *model;
    size_t m;
    size_t limit;
    size_t count;
    uint8_t *symbols;
    double *weights;
    uint8_t pattern[LONGEST_LISTED];
} lister;

/* In uniform text a new symbol is always the first unused one, and stands for all r - used. */
static bool extend(lister *self, size_t length, unsigned used, double weight) {
    const hst_text_model *const model = self->model;
    if (length == self->m) {
        if (self->count == self->limit) {
            return false;
        }
        for (size_t j = 0; j < length; j++) {
            self->symbols[self->count * length + j] = self->pattern[j];
        }
        self->weights[self->count++] = weight;
        return true;
    }
    for (unsigned digit = 0; digit < model->r && (!model->uniform || digit <= used); digit++) {
        self->pattern[length] = model->symbols[digit];
        const double longer =
            model->uniform
                ? weight * (digit == used ? model->r - used : 1) / model->r
                : (double)hst_string_probability(model, (hst_bytes){self->pattern, length + 1});
        if (longer > 0 && !extend(self, length + 1, used + (digit == used), longer)) {
            return false;
        }
    }
    return true;
}

bool hst_all_patterns(const hst_text_model *model, size_t m, size_t limit, hst_patterns *patterns,
                      hst_arena *arena, hst_error *error) {
    lister self = {model,
                   m,
                   limit,
                   0,
                   hst_arena_alloc(arena, limit, LONGEST_LISTED),
                   hst_arena_alloc(arena, limit, sizeof(double)),
                   {0}};
    if (self.symbols == NULL || self.weights == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    if (m > LONGEST_LISTED || !extend(&self, 0, 0, 1)) {
        return HST_FAIL(error, HST_LIMIT,
                        "there are more than the limit of %zu patterns to average over", limit);
    }
    *patterns = (hst_patterns){m, self.count, self.symbols, self.weights};
    return true;
}

/* Autocorrelations are counted after Guibas and Odlyzko (1981). A word's borders are its longest
 * one and that one's borders, so they form a tree. A node is a length with a set of borders, and
 * its parent is the longest border. */
typedef struct word_class {
    size_t length;
    size_t parent;
    uint64_t borders;    /* bit b for each border's length b, the empty one included */
    long double share;   /* of the words of this length */
    long double with;    /* scratch: the share of longer words that have such a word as a border */
    long double longest; /* scratch: and as their longest */
} word_class;

static long double share_with_border(const word_class *border, size_t length,
                                     const long double *powers) {
    if (2 * border->length <= length) {
        return border->share * powers[border->length];
    }
    /* The two copies overlap, so the overlap must be a border of theirs. */
    const bool fits = (border->borders >> (2 * border->length - length) & 1) != 0;
    return fits ? border->share * powers[length - border->length] : 0;
}

bool hst_each_autocorrelation(unsigned r, size_t m, hst_autocorrelation_fn visit, void *context,
                              hst_error *error) {
    long double powers[HST_LONGEST_AUTOCORRELATION + 1];
    for (size_t k = 0; k <= m; k++) {
        powers[k] = powl(r, -(long double)k);
    }
    size_t capacity = 0;
    word_class *classes = hst_grow(NULL, &capacity, 0, sizeof *classes);
    if (classes == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    classes[0] = (word_class){.share = 1};
    for (size_t length = 1, count = 1; length <= m; length++) {
        const size_t shorter = count;
        for (size_t i = 0; i < shorter; i++) {
            classes[i].with = classes[i].longest = share_with_border(&classes[i], length, powers);
            classes[classes[i].parent].longest -= i > 0 ? classes[i].with : 0;
        }
        for (size_t i = 0; i < shorter; i++) {
            /* What the subtraction leaves is a fair part of `with`, or nothing but rounding. */
            if (!(classes[i].longest > 1e-9L * classes[i].with)) {
                continue;
            }
            word_class *const grown = hst_grow(classes, &capacity, count, sizeof *classes);
            if (grown == NULL) {
                free(classes);
                return HST_FAIL_MEMORY(error);
            }
            classes = grown;
            const uint64_t borders = classes[i].borders | UINT64_C(1) << classes[i].length;
            classes[count++] = (word_class){length, i, borders, classes[i].longest, 0, 0};
            uint64_t periods = 0;
            for (size_t d = 1; length == m && d < m; d++) {
                periods |= (borders >> (m - d) & 1) << d;
            }
            if (length == m) {
                visit(context, periods, classes[i].longest);
            }
        }
    }
    free(classes);
    return true;
}
