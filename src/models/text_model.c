#include "models/text_model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TABLE_LIMIT = 1 << 25 };

/* Solving for the long-run state takes the cube of the contexts in time. */
enum { MOST_SOLVED_CONTEXTS = 1024 };

static hst_text_model *allocate(hst_bytes symbols, unsigned order, hst_error *error) {
    if (order > HST_MAX_ORDER) {
        hst_error_set(error, HST_LIMIT, "the order %u is past the limit of %d", order,
                      HST_MAX_ORDER);
        return NULL;
    }
    size_t contexts = 1;
    for (unsigned k = 0; k < order; k++) {
        contexts *= symbols.size;
    }
    if (contexts > TABLE_LIMIT / symbols.size) {
        hst_error_set(error, HST_LIMIT,
                      "a chain of order %u over %zu symbols passes the limit of 2^25 transitions; "
                      "lower the order",
                      order, symbols.size);
        return NULL;
    }
    hst_text_model *const model =
        calloc(1, sizeof *model + contexts * (symbols.size + 1) * sizeof(double));
    if (model == NULL) {
        hst_error_memory(error);
        return NULL;
    }
    model->r = (unsigned)symbols.size;
    memcpy(model->symbols, symbols.data, symbols.size);
    model->order = order;
    model->contexts = contexts;
    model->start = (double *)(model + 1);
    model->next = model->start + contexts;
    return model;
}

/* Turns the weights in `next` into probabilities, and works out the rest from them. */
static hst_text_model *normalise(hst_text_model *model) {
    double total = 0;
    double share[256] = {0};
    for (size_t i = 0; i < model->contexts * model->r; i++) {
        total += model->next[i];
        model->start[i / model->r] += model->next[i];
        share[i % model->r] += model->next[i];
    }
    model->uniform = model->order == 0;
    for (size_t i = 0; i < model->contexts * model->r; i++) {
        const double weight = model->next[i];
        if (weight > 0) {
            model->next[i] /= model->start[i / model->r];
            model->entropy -= weight / total * log2(model->next[i]);
        }
        model->uniform = model->uniform && model->next[i] == model->next[0];
    }
    for (size_t context = 0; context < model->contexts; context++) {
        model->start[context] /= total;
    }
    double squares = 0;
    for (size_t digit = 0; digit < model->r; digit++) {
        squares += share[digit] * share[digit];
    }
    model->effective_r = total * total / squares;
    return model;
}

static bool check_symbols(hst_bytes symbols, const double *probabilities, hst_error *error) {
    double sum = 0;
    for (size_t i = 0; i < symbols.size; i++) {
        if (memchr(symbols.data, symbols.data[i], i) != NULL) {
            return HST_FAIL(error, HST_INVALID,
                            "byte %zu of the alphabet repeats an earlier one; each symbol is one "
                            "byte, given once",
                            i + 1);
        }
        if (probabilities != NULL && !(probabilities[i] >= 0)) {
            return HST_FAIL(error, HST_INVALID, "the probability %g is negative", probabilities[i]);
        }
        sum += probabilities != NULL ? probabilities[i] : 0;
    }
    return (symbols.size > 0 || HST_FAIL(error, HST_INVALID, "the alphabet is empty")) &&
           (probabilities == NULL || fabs(sum - 1) <= 1e-6 ||
            HST_FAIL(error, HST_INVALID,
                     "the probabilities sum to %.9g, not to 1; fractions such as 1/3 are allowed",
                     sum));
}

hst_text_model *hst_text_model_new(hst_bytes symbols, const double *probabilities,
                                   hst_error *error) {
    hst_text_model *const model =
        check_symbols(symbols, probabilities, error) ? allocate(symbols, 0, error) : NULL;
    for (size_t i = 0; model != NULL && i < symbols.size; i++) {
        model->next[i] = probabilities != NULL ? probabilities[i] : 1;
    }
    return model != NULL ? normalise(model) : NULL;
}

/* Takes the contexts out one by one, the last first, and lets the others' ways through each become
 * direct (Grassmann, Taksar and Heyman, 1985). Nothing is subtracted, so rare contexts keep their
 * digits. A context that cannot reach an earlier one is the first of a closed set. Where the
 * long-run state is unique there is one such, and it is returned; otherwise `count` is. */
static size_t eliminate_contexts(double *ways, size_t count) {
    size_t first = count;
    for (size_t k = count; k-- > 0;) {
        double *const row = ways + k * count;
        double leaving = first < count ? row[first] : 0;
        for (size_t j = 0; j < k; j++) {
            leaving += row[j];
        }
        if (!(leaving > 0) && first < count) {
            return count;
        }
        if (!(leaving > 0)) {
            first = k;
            continue;
        }
        for (size_t i = 0; i < k; i++) {
            double *const other = ways + i * count;
            other[k] /= leaving;
            for (size_t j = 0; j < k; j++) {
                other[j] += other[k] * row[j];
            }
            if (first < count) {
                other[first] += other[k] * row[first];
            }
        }
    }
    return first;
}

/* Multiplies each row of `next` by its context's weight in the long run. */
static bool weigh_contexts(hst_text_model *model, hst_error *error) {
    const size_t count = model->contexts;
    double *const ways = calloc(count * (count + 1), sizeof *ways);
    if (ways == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    double *const weight = ways + count * count;
    for (size_t i = 0; i < count * model->r; i++) {
        ways[i / model->r * count + i % count] += model->next[i];
    }
    const size_t first = eliminate_contexts(ways, count);
    for (size_t k = first; k < count; k++) {
        weight[k] = k == first;
        for (size_t i = first; i < k; i++) {
            weight[k] += weight[i] * ways[i * count + k];
        }
    }
    for (size_t i = 0; i < count * model->r; i++) {
        model->next[i] *= weight[i / model->r];
    }
    free(ways);
    return first < count ||
           HST_FAIL(error, HST_INVALID,
                    "the chain has parts that never lead to each other, so it has no one "
                    "long-run state");
}

static bool set_transitions(hst_text_model *model, const double *transitions, hst_error *error) {
    if (model->contexts > MOST_SOLVED_CONTEXTS) {
        return HST_FAIL(error, HST_LIMIT,
                        "the chain passes the limit of %d contexts; fit one to a text instead",
                        MOST_SOLVED_CONTEXTS);
    }
    for (size_t context = 0; context < model->contexts; context++) {
        if (!check_symbols((hst_bytes){model->symbols, model->r}, transitions + context * model->r,
                           error)) {
            return HST_FAIL_IN(error, "row %zu of the transitions", context + 1);
        }
    }
    memcpy(model->next, transitions, model->contexts * model->r * sizeof *transitions);
    return weigh_contexts(model, error);
}

hst_text_model *hst_text_model_markov(hst_bytes symbols, unsigned order, const double *transitions,
                                      hst_error *error) {
    hst_text_model *const model =
        check_symbols(symbols, NULL, error) ? allocate(symbols, order, error) : NULL;
    if (model == NULL || !set_transitions(model, transitions, error)) {
        free(model);
        return NULL;
    }
    return normalise(model);
}

hst_text_model *hst_text_model_fit(const hst_bytes *records, size_t count, unsigned order,
                                   hst_error *error) {
    uint8_t digit_of[256] = {0};
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < records[k].size; i++) {
            digit_of[records[k].data[i]] = 1;
        }
    }
    uint8_t symbols[256];
    size_t r = 0;
    for (size_t c = 0; c < 256; c++) {
        if (digit_of[c] != 0) {
            digit_of[c] = (uint8_t)r;
            symbols[r++] = (uint8_t)c;
        }
    }
    if (r == 0) {
        hst_error_set(error, HST_INVALID, "the text is empty");
        return NULL;
    }
    hst_text_model *const model = allocate((hst_bytes){symbols, r}, order, error);
    for (size_t k = 0; model != NULL && k < count; k++) {
        const hst_bytes ring = records[k];
        size_t context = 0;
        for (size_t i = 0; ring.size > 0 && i < ring.size + order; i++) {
            const size_t entry =
                context * r + digit_of[ring.data[i < ring.size ? i : i % ring.size]];
            model->next[entry] += i >= order;
            context = order > 0 ? entry % model->contexts : 0;
        }
    }
    return model != NULL ? normalise(model) : NULL;
}

void hst_text_model_close(hst_text_model *model) {
    free(model);
}

void hst_text_model_free(void *model) {
    hst_text_model_close(model);
}

unsigned hst_digit_of(const hst_text_model *model, uint8_t symbol) {
    const uint8_t *const found = memchr(model->symbols, symbol, model->r);
    return found != NULL ? (unsigned)(found - model->symbols) : model->r;
}

/* The chain is stationary, so `start` is also the law of a string's first symbols. This is the
 * probability of the `length` digits in `head`, for a length up to the order. */
static long double head_probability(const hst_text_model *model, size_t head, size_t length) {
    size_t endings = 1;
    for (size_t k = length; k < model->order; k++) {
        endings *= model->r;
    }
    long double sum = 0;
    for (size_t k = 0; k < endings; k++) {
        sum += model->start[head * endings + k];
    }
    return sum;
}

long double hst_string_probability(const hst_text_model *model, hst_bytes string) {
    const size_t head = string.size < model->order ? string.size : model->order;
    long double p = 1;
    size_t context = 0;
    for (size_t j = 0; j < string.size; j++) {
        const size_t digit = hst_digit_of(model, string.data[j]);
        if (digit == model->r) {
            return 0;
        }
        const size_t entry = context * model->r + digit;
        if (j + 1 >= head) {
            p *= j + 1 == head    ? head_probability(model, entry, head)
                 : model->uniform ? 1.0L / model->r
                                  : model->next[entry];
        }
        context = entry % model->contexts;
    }
    return p;
}

bool hst_collision_probability(const hst_text_model *model, size_t m, long double *p,
                               hst_error *error) {
    if (model->order == 0) {
        *p = powl(model->uniform ? model->r : model->effective_r, -(long double)m);
        return true;
    }
    long double *const room = calloc(2 * model->contexts, sizeof *room);
    if (room == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    long double *both = room; /* by context: both strings have been equal, and have come to it */
    long double *then = room + model->contexts;
    const size_t head = m < model->order ? m : model->order;
    *p = 0;
    for (size_t context = 0; context < (size_t)llround(pow(model->r, (double)head)); context++) {
        both[context] = powl(head_probability(model, context, head), 2);
        *p += both[context];
    }
    for (size_t j = head; j<m && * p> 1e-400L; j++) {
        memset(then, 0, model->contexts * sizeof *then);
        *p = 0;
        for (size_t context = 0; context < model->contexts; context++) {
            for (size_t i = context * model->r; both[context] > 0 && i < (context + 1) * model->r;
                 i++) {
                const long double step = both[context] * model->next[i] * model->next[i];
                then[i % model->contexts] += step;
                *p += step;
            }
        }
        long double *const spare = both;
        both = then;
        then = spare;
    }
    free(room);
    return true;
}
