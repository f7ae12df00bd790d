/* The median of a sample, by ranks: it assumes no distribution, and shrugs off an outlier. */
#ifndef HST_STATS_RANKS_H
#define HST_STATS_RANKS_H

#include "stats/tally.h"

typedef struct hst_sample {
    double *values;
    size_t count;
} hst_sample;

/* The median, and an interval between two order statistics that holds it with at least 95 %. Fewer
 * than six values cannot reach that, and give their range. Sorts the sample. */
hst_estimate hst_median(hst_sample sample);

#endif
