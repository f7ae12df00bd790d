/* Statistics of timings, by ranks: they assume no distribution, and shrug off an outlier. */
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

typedef struct hst_shift {
    double ratio;     /* of b to a: the median of all pairs' ratios (Hodges and Lehmann) */
    double low, high; /* its 95 % interval */
    double p;         /* of the two-sided Mann-Whitney test */
    double least_p;   /* the least that samples of these sizes can give */
} hst_shift;

/* Compares two samples of positive values. The test is exact up to 50 values each; ties are counted
 * as half, which errs towards finding no difference. */
bool hst_compare_samples(hst_sample a, hst_sample b, hst_shift *shift, hst_error *error);

#endif
