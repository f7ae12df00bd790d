/* The least, the most and the deviation of values that come in batches. It starts as {0}. */
#ifndef HST_STATS_SPREAD_H
#define HST_STATS_SPREAD_H

#include <stdint.h>

typedef struct hst_spread {
    uint64_t count;
    double least, most, mean;
    double squares; /* the sum of the squared distances from the mean */
} hst_spread;

void hst_spread_add(hst_spread *spread, double value);
void hst_spread_merge(hst_spread *into, const hst_spread *from);

/* The sample's standard deviation; NaN from fewer than two values. */
double hst_spread_deviation(const hst_spread *spread);

#endif
