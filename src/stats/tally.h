/* Exact sums of whole numbers. They add up the same in any order, so threads and shards cannot
 * change a result. */
#ifndef HST_STATS_TALLY_H
#define HST_STATS_TALLY_H

#include "base/number.h"

typedef struct hst_tally {
    uint64_t count;
    hst_u128 sum;
    hst_u128 squares;
} hst_tally;

static inline void hst_tally_add(hst_tally *tally, uint64_t value) {
    tally->count++;
    tally->sum += value;
    tally->squares += (hst_u128)value * value;
}

void hst_tally_merge(hst_tally *into, const hst_tally *from);

typedef struct hst_estimate {
    double value;
    double error; /* the standard error; NaN from a single observation */
    double low, high;
} hst_estimate;

/* The mean, with its 95 % interval by Student's t. */
hst_estimate hst_tally_mean(const hst_tally *tally);

/* Widens an interval to what a model's standard deviation gives, since a sample that has missed the
 * rare cases understates it; and keeps it between the `least` and the `most` that are possible. */
hst_estimate hst_widen(hst_estimate mean, double model_sd, double count, double least, double most);

/* A mean over `count` sampled patterns, from the variance among them. Where they all happen to cost
 * the same, the sample says nothing of the rare others, and there is no interval. */
hst_estimate hst_pattern_mean(double mean, double variance, double count);

/* Bins for any whole number: one for each below 64, and then 16 to each doubling. */
enum { HST_BINS = 64 + 58 * 16 };

static inline size_t hst_bin_of(uint64_t value) {
    if (value < 64) {
        return (size_t)value;
    }
    const size_t dropped = 59 - (size_t)__builtin_clzll(value);
    return 16 * (dropped + 1) + (size_t)(value >> dropped);
}

/* The least value in a bin. */
uint64_t hst_bin_start(size_t bin);

#endif
