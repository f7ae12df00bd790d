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
