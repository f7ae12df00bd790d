/* Holds the first matches of many trials against a model, in three ways. */
#ifndef HST_STATS_VALIDATION_H
#define HST_STATS_VALIDATION_H

#include "stats/fit.h"
#include "stats/tally.h"

/* The bins cover the trials with a match, and one more bin those without. */
typedef struct hst_observed {
    hst_tally windows;
    double most_windows; /* W */
    const uint64_t *bins;
    size_t bin_count;
} hst_observed;

typedef struct hst_predicted {
    double found, windows, windows_sd;
    const double *bins;
    double rarest_windows; /* the mean X of the rarest pattern, where patterns differ; or 0 */
} hst_predicted;

enum { HST_TESTS_A_ROW = 3 };

typedef struct hst_judgement {
    double z;                  /* of the mean */
    double p[HST_TESTS_A_ROW]; /* of the mean, the share found and the distribution */
    double least_p;
    double trials_needed; /* for the check to mean anything */
    hst_verdict verdict;
} hst_judgement;

/* Rejects where any of the tests has a p-value below `alpha`. */
hst_judgement hst_judge(const hst_observed *observed, const hst_predicted *predicted, double alpha);

#endif
