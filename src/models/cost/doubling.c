/* A long stretch of text at one go, for a small chain whose cost seldom rises: the matches of a
 * rare pattern in a genome, say. A stretch is a matrix that holds, for each state at its start and
 * each at its end, the chances of the costs between them. Two stretches in a row make one of twice
 * the length, so n symbols take log n products. */
#include "models/cost/doubling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *entry_at(const hst_stretch *self, size_t from, size_t to) {
    return self->chances + (from * self->columns + to) * self->width;
}

static bool allocate(hst_stretch *self, hst_error *error) {
    self->chances = calloc(self->rows * self->columns * self->width, sizeof *self->chances);
    return self->chances != NULL || HST_FAIL_MEMORY(error);
}

static bool one_symbol(const hst_chain *chain, hst_stretch *stretch, hst_error *error) {
    int32_t most = 0;
    for (size_t e = 0; e < hst_edge_count(chain); e++) {
        const int32_t cost = hst_edge_cost(chain, e, chain->fit);
        most = cost > most ? cost : most;
    }
    *stretch =
        (hst_stretch){.rows = chain->count, .columns = chain->count, .width = (size_t)most + 1};
    if (!allocate(stretch, error)) {
        return false;
    }
    for (size_t s = 0; s < chain->count; s++) {
        for (size_t e = chain->states[s].first_edge; e < chain->states[s + 1].first_edge; e++) {
            entry_at(stretch, s, chain->edges[e].to)[hst_edge_cost(chain, e, chain->fit)] +=
                chain->edges[e].probability;
        }
    }
    return true;
}

/* Zeroes the chances below `least`, and narrows the band to the costs that are left. */
static void trim(hst_stretch *self, double least) {
    const size_t entries = self->rows * self->columns;
    size_t first = self->width - 1;
    size_t last = 0;
    for (size_t i = 0; i < entries; i++) {
        double *const entry = self->chances + i * self->width;
        for (size_t cost = 0; cost < self->width; cost++) {
            if (entry[cost] < least) {
                entry[cost] = 0;
            } else {
                first = cost < first ? cost : first;
                last = cost > last ? cost : last;
            }
        }
    }
    const size_t width = last - first + 1;
    for (size_t i = 0; i < entries; i++) {
        memmove(self->chances + i * width, self->chances + i * self->width + first,
                width * sizeof *self->chances);
    }
    self->low += first;
    self->width = width;
}

/* Each squaring would double the rounding in a row's sum, which is 1. */
static void normalise_rows(hst_stretch *self) {
    const size_t size = self->columns * self->width;
    for (size_t from = 0; from < self->rows; from++) {
        double *const row = entry_at(self, from, 0);
        long double sum = 0;
        for (size_t i = 0; i < size; i++) {
            sum += row[i];
        }
        for (size_t i = 0; i < size; i++) {
            row[i] = (double)(row[i] / sum);
        }
    }
}

static void convolve(double *restrict sum, const double *a, size_t a_size, const double *restrict b,
                     size_t b_size) {
    for (size_t i = 0; i < a_size; i++) {
        const double factor = a[i];
        for (size_t j = 0; factor > 0 && j < b_size; j++) {
            sum[i + j] += factor * b[j];
        }
    }
}

static double product_work(double rows, double count, double first_width, double second_width) {
    return rows * count * count * first_width * (3 + second_width / 3);
}

/* Makes `first` go on through `second`, which may be the same. */
static bool extend(hst_stretch *first, const hst_stretch *second, double least, hst_budget *budget,
                   hst_error *error) {
    const size_t count = second->rows;
    hst_stretch both = {.rows = first->rows,
                        .columns = count,
                        .low = first->low + second->low,
                        .width = first->width + second->width - 1};
    const double work = product_work((double)first->rows, (double)count, (double)first->width,
                                     (double)second->width);
    if (!hst_spend(budget, work, error) || !allocate(&both, error)) {
        return false;
    }
    for (size_t from = 0; from < first->rows; from++) {
        for (size_t via = 0; via < count; via++) {
            for (size_t to = 0; to < count; to++) {
                convolve(entry_at(&both, from, to), entry_at(first, from, via), first->width,
                         entry_at(second, via, to), second->width);
            }
        }
    }
    trim(&both, least);
    normalise_rows(&both);
    free(first->chances);
    *first = both;
    return true;
}

double hst_doubling_work(const hst_chain *chain, uint64_t symbols, double width) {
    /* Half the text has a band of 0.7 times the width, and the halvings before add as much again.
     * Even a short stretch has a band of a few costs. */
    enum { SHORT_BAND = 8 };
    const double count = (double)chain->count;
    return product_work(count, count, width, width) +
           log2((double)symbols + 1) * product_work(count, count, SHORT_BAND, SHORT_BAND);
}

/* A stretch stands for many pieces of the text, so it may drop only that much less than they may.
 */
bool hst_add_stretch(const hst_chain *chain, uint64_t symbols, hst_stretch *so_far,
                     hst_budget *budget, hst_error *error) {
    hst_stretch stretch;
    bool ok = one_symbol(chain, &stretch, error);
    for (uint64_t pieces = symbols; ok && pieces > 0; pieces /= 2) {
        ok = (pieces % 2 == 0 || extend(so_far, &stretch, HST_DROPPED, budget, error)) &&
             (pieces == 1 ||
              extend(&stretch, &stretch, HST_DROPPED / (double)pieces, budget, error));
    }
    free(stretch.chances);
    return ok;
}
