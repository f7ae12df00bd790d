/* Each law is worked out a window at a time until the hazard, the chance that the next window is
 * the first match, has settled. From there on it is geometric, so n may be 10^18. */
#include "models/first_match.h"

#include "models/cost/chain.h"
#include "models/mixture.h"
#include "models/patterns.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { PATTERN_LIMIT = 1 << 14, LONGEST_PATTERN = 1 << 20 };

#define WORK_LIMIT 1e9
#define SETTLED (64 * LDBL_EPSILON)
#define NEGLIGIBLE 1e-80L /* a chance of going on that cannot show, even times W^2 */

/* A law while it is summed, over windows and over patterns. */
typedef struct summation {
    const hst_search_model *search;
    hst_law *law;
    hst_mixture found;
    long double missed;
    hst_budget budget;
    bool failed;
    hst_error *error;
    /* Of the pattern in hand: */
    long double going; /* its weight, times the chance of no match so far */
    long double hazard;
    uint64_t window;
    size_t bin;
    size_t steady;
} summation;

static uint64_t window_count(const summation *self) {
    return self->search->n - self->search->m + 1;
}

static void start_pattern(summation *self, long double weight) {
    self->going = weight;
    self->hazard = 0;
    self->window = 0;
    self->bin = self->steady = 0;
}

/* Adds the next window, given its hazard. Returns whether more windows have to be worked out. */
static bool add_window(summation *self, long double hazard, long double tolerance) {
    hst_law *const law = self->law;
    hazard = fminl(fmaxl(hazard, 0), 1);
    const long double here = self->going * hazard;
    self->going *= 1 - hazard;
    self->window++;
    self->found = hst_mix(self->found, (hst_mixture){here, (long double)self->window, 0});
    while (self->bin < law->bins && law->edges[self->bin + 1] <= self->window) {
        self->bin++;
    }
    if (self->bin < law->bins && law->edges[self->bin] <= self->window) {
        law->probability[self->bin] += (double)here;
    }
    self->steady = fabsl(hazard - self->hazard) <= tolerance * hazard ? self->steady + 1 : 0;
    self->hazard = hazard;
    return self->window < window_count(self) && self->going > NEGLIGIBLE &&
           self->steady <= 2 * self->search->m + 8;
}

/* Adds all the remaining windows, at the last hazard. */
static void add_tail(summation *self) {
    hst_law *const law = self->law;
    const uint64_t next = self->window + 1;
    const uint64_t steps = window_count(self) - self->window;
    const hst_mixture part = hst_geometric_part(self->hazard, steps);
    self->found = hst_mix(self->found, (hst_mixture){self->going * part.weight,
                                                     part.mean + (long double)next, part.variance});
    self->missed += self->going * hst_survival(self->hazard, steps);
    for (size_t i = self->bin; i < law->bins; i++) {
        const uint64_t from = law->edges[i] > next ? law->edges[i] : next;
        const uint64_t to = law->edges[i + 1] < next + steps ? law->edges[i + 1] : next + steps;
        if (from < to) {
            law->probability[i] +=
                (double)(self->going * hst_survival(self->hazard, from - next) *
                         -expm1l((long double)(to - from) * log1pl(-self->hazard)));
        }
    }
}

typedef struct overlap {
    size_t period;
    long double chance; /* of the pattern's last `period` symbols */
} overlap;

/* Independent symbols. If a text has no match and the pattern is appended, the first match ends
 * somewhere in the appended copy, at a place where the pattern overlaps itself:
 *
 *     p P(no match in k - 1 symbols) = f(k) + the sum over periods d of chance(d) f(k - d),
 *
 * where f(k) is the chance that window k is the first match. This is the generating function of
 * Guibas and Odlyzko, read as a recurrence. */
static void add_overlaps(summation *self, long double weight, long double p,
                         const overlap *overlaps, size_t count) {
    const size_t m = self->search->m;
    struct {
        long double first, none;
    } *const past = calloc(m, sizeof *past); /* by window, mod m */
    if (past == NULL) {
        self->failed = !HST_FAIL_MEMORY(self->error);
        return;
    }
    long double none = 1;
    start_pattern(self, weight);
    for (bool more = true; more && !self->failed;) {
        const uint64_t k = self->window + 1;
        long double first = p * (k > m ? past[k % m].none : 1);
        for (size_t i = 0; i < count && overlaps[i].period < k; i++) {
            first -= overlaps[i].chance * past[(k - overlaps[i].period) % m].first;
        }
        more = add_window(self, first / none, SETTLED * (long double)(count + 1));
        none -= first;
        past[k % m].first = first;
        past[k % m].none = none;
        self->failed = !hst_spend(&self->budget, (double)count + 30, self->error);
    }
    add_tail(self);
    free(past);
}

static void add_independent(summation *self, long double weight, const uint8_t *pattern) {
    const hst_text_model *const text = self->search->text;
    const size_t m = self->search->m;
    size_t *const z = calloc(m, sizeof *z);
    overlap *const overlaps = calloc(m, sizeof *overlaps);
    self->failed = (z == NULL || overlaps == NULL) && !HST_FAIL_MEMORY(self->error);
    if (z != NULL && overlaps != NULL) {
        hst_z(pattern, m, z);
        size_t count = 0;
        long double chance = 1;
        for (size_t d = 1; d < m && chance > 1e-25L; d++) {
            chance *= hst_string_probability(text, (hst_bytes){pattern + m - d, 1});
            overlaps[count] = (overlap){d, chance};
            count += z[d] == m - d;
        }
        add_overlaps(self, weight, hst_string_probability(text, (hst_bytes){pattern, m}), overlaps,
                     count);
    }
    free(z);
    free(overlaps);
}

static void add_autocorrelation(void *context, uint64_t periods, long double share) {
    summation *const self = context;
    const long double r = self->search->text->r;
    overlap overlaps[HST_LONGEST_AUTOCORRELATION];
    size_t count = 0;
    for (size_t d = 1; d < self->search->m; d++) {
        if ((periods >> d & 1) != 0) {
            overlaps[count++] = (overlap){d, powl(r, -(long double)d)};
        }
    }
    add_overlaps(self, share, powl(r, -(long double)self->search->m), overlaps, count);
}

static bool take_hazard(void *context, uint64_t symbols, double hazard) {
    summation *const self = context;
    return symbols < self->search->m || add_window(self, hazard, 64 * DBL_EPSILON);
}

/* A Markov text: the distribution is run over the states of the naive matcher's own chain. */
static void add_markov(summation *self, long double weight, const uint8_t *pattern) {
    hst_matcher *const naive = hst_matcher_open("naive", self->error);
    const hst_cost_model cost = {.matcher = naive,
                                 .counter = HST_WINDOWS,
                                 .mode = HST_MODE_FIRST,
                                 .text = self->search->text,
                                 .n = self->search->n};
    hst_arena arena = {0};
    const hst_chain *const chain =
        naive != NULL ? hst_chain_build(&cost, (hst_bytes){pattern, self->search->m},
                                        HST_FOR_EVERY_TEXT, &self->budget, &arena, self->error)
                      : NULL;
    start_pattern(self, weight);
    self->failed =
        chain == NULL || !hst_chain_hazards(chain, take_hazard, self, &self->budget, self->error);
    add_tail(self);
    hst_arena_free(&arena);
    hst_matcher_close(naive);
}

static void add_pattern(summation *self, long double weight, const uint8_t *pattern) {
    (self->search->text->order > 0 ? add_markov : add_independent)(self, weight, pattern);
}

static void add_all_patterns(summation *self) {
    hst_arena arena = {0};
    hst_patterns all = {0};
    self->failed = !hst_all_patterns(self->search->text, self->search->m, PATTERN_LIMIT, &all,
                                     &arena, self->error);
    for (size_t i = 0; i < all.count && !self->failed; i++) {
        add_pattern(self, all.weights[i], all.symbols + i * all.m);
    }
    hst_arena_free(&arena);
}

static summation start(const hst_search_model *search, hst_law *law, hst_error *error) {
    for (size_t i = 0; i < law->bins; i++) {
        law->probability[i] = 0;
    }
    return (summation){.search = search, .law = law, .budget = {WORK_LIMIT}, .error = error};
}

static bool finish(const summation *self) {
    const hst_mixture all =
        hst_mix(self->found, (hst_mixture){self->missed, (long double)window_count(self), 0});
    self->law->moments = (hst_first_match){(double)(self->found.weight / all.weight),
                                           (double)all.mean, (double)sqrtl(all.variance)};
    self->law->missed = (double)(self->missed / all.weight);
    return !self->failed;
}

bool hst_geometric_law(const hst_search_model *search, hst_law *law, hst_error *error) {
    summation self = start(search, law, error);
    start_pattern(&self, 1);
    if (search->pattern != NULL) {
        self.hazard = hst_string_probability(search->text, (hst_bytes){search->pattern, search->m});
    } else if (!hst_collision_probability(search->text, search->m, &self.hazard, error)) {
        return false;
    }
    add_tail(&self);
    return finish(&self);
}

bool hst_exact_law(const hst_search_model *search, hst_law *law, hst_error *error) {
    const hst_text_model *const text = search->text;
    /* A period d bends the law by about r^-d, and one pattern in r^(m-d) has it. So on average all
     * of them bend it by m r^-m, which past r^m = 2^64 is below a double's last digit. */
    if (text->r == 1 ||
        (search->pattern == NULL && text->uniform && (double)search->m * log2(text->r) >= 64)) {
        return hst_geometric_law(search, law, error);
    }
    if (search->m > LONGEST_PATTERN) {
        return HST_FAIL(error, HST_LIMIT, "the pattern is past the limit of %d symbols",
                        LONGEST_PATTERN);
    }
    summation self = start(search, law, error);
    if (search->pattern != NULL) {
        add_pattern(&self, 1, search->pattern);
    } else if (!text->uniform) {
        add_all_patterns(&self);
    } else if (!hst_each_autocorrelation(text->r, search->m, add_autocorrelation, &self, error)) {
        return false;
    }
    return finish(&self);
}

/* The public functions: uniform text, over the pattern's bytes and enough others. */
static bool uniform_law(bool (*model)(const hst_search_model *, hst_law *, hst_error *), unsigned r,
                        const uint8_t *pattern, size_t m, uint64_t n, hst_first_match *result,
                        hst_error *error) {
    if (r < 1 || r > 256 || m < 1 || m > n || n == UINT64_MAX) {
        return HST_FAIL(error, HST_INVALID,
                        "the model needs 1 <= r <= 256 and 1 <= m <= n < 2^64 - 1");
    }
    uint8_t symbols[256];
    size_t count = 0;
    for (size_t i = 0, given = pattern != NULL ? m : 0; i < given || count < r; i++) {
        const uint8_t symbol = i < given ? pattern[i] : (uint8_t)(i - given);
        if (memchr(symbols, symbol, count) == NULL) {
            symbols[count++] = symbol;
        }
    }
    if (count > r) {
        return HST_FAIL(error, HST_INVALID, "the pattern has %zu different symbols, but r is %u",
                        count, r);
    }
    hst_text_model *const text = hst_text_model_new((hst_bytes){symbols, r}, NULL, error);
    hst_law law = {0};
    const bool ok = text != NULL && model(&(hst_search_model){text, pattern, m, n}, &law, error);
    *result = law.moments;
    hst_text_model_free(text);
    return ok;
}

bool hst_model_geometric(unsigned r, size_t m, uint64_t n, hst_first_match *result,
                         hst_error *error) {
    return uniform_law(hst_geometric_law, r, NULL, m, n, result, error);
}

bool hst_model_exact(unsigned r, const void *pattern, size_t m, uint64_t n, hst_first_match *result,
                     hst_error *error) {
    return uniform_law(hst_exact_law, r, pattern, m, n, result, error);
}
