/* Statistics of timings. A repetition is the unit: each has inputs and a process of its own. Noise
 * multiplies a time, so everything is worked on logarithms, and a mean is a geometric mean. */
#ifndef HST_STATS_TIMINGS_H
#define HST_STATS_TIMINGS_H

#include "stats/tally.h"

enum { HST_MOST_REPETITIONS = 1000 };

/* As the column `method` has them. The first timed one set of patterns again and again in one
 * process, so its intervals leave out most of what a rerun varies. */
typedef enum hst_timing_method { HST_ONE_PROCESS = 1, HST_ROUNDS = 2 } hst_timing_method;

/* One matcher's times in one cell, by the repetition's number. Where it has none, NaN. */
typedef struct hst_series {
    const double *ns;
    size_t count; /* at most HST_MOST_REPETITIONS */
    /* What the probe for crowding read during each, or NULL; and what it reads on a quiet core. */
    const double *probes;
    double quiet_probe;
} hst_series;

/* By how much the probe was slowed, as a logarithm: in one repetition, and in the mean over those
 * that have a time. The probe fills the core, so a matcher seldom loses more than it does. */
double hst_crowding_at(hst_series series, size_t repetition);
double hst_series_crowding(hst_series series);

/* From this share on, a reader is told. */
#define HST_NOTABLE_CROWDING 0.05

/* The times of `over` divided by those of `under`, in the repetitions that both have. With `under`
 * left out, the times themselves. */
typedef struct hst_pairing {
    hst_series over, under;
} hst_pairing;

size_t hst_pairing_count(hst_pairing pairing);

/* The logarithm of a time or a ratio. The mean is NaN without data, and so is the error from a
 * single repetition. */
typedef struct hst_log_mean {
    double mean;
    double error;   /* the standard error */
    double freedom; /* its degrees of freedom */
    /* The most by which crowding may have raised and lowered the mean. This is no random error, so
     * intervals and tests allow for all of it. */
    double raised, lowered;
} hst_log_mean;

/* How far the machine's speed may differ in a rerun, as a standard deviation of logarithms. No
 * number of repetitions averages it out. It is judged by the times of a fixed piece of work. */
double hst_machine_drift(hst_series control);

/* The share of a search's time that follows the speed of memory and not the clock: what a bare read
 * of its text takes. 0 where that is not known. */
double hst_memory_share(double gb_per_s, double read_gb_per_s);

/* The mean over the repetitions, and then over the cells, with `drift` added to its error. Cells
 * need not be independent: their repetitions of one number were timed together. */
hst_log_mean hst_paired_mean(const hst_pairing *cells, size_t count, double drift);

hst_log_mean hst_series_mean(hst_series series, double drift);
double hst_geometric_mean(hst_series series);

/* The ratio of two independent means, with Welch's degrees of freedom. */
hst_log_mean hst_unpaired_ratio(hst_log_mean over, hst_log_mean under);

/* The time or ratio itself, with Student's interval that misses it with probability `alpha`. */
hst_estimate hst_log_interval(hst_log_mean mean, double alpha);

/* The same at 95 %; and back, for a time that crowding may have raised by so much. */
hst_estimate hst_log_estimate(hst_log_mean mean);
hst_log_mean hst_log_mean_of(hst_estimate estimate, double freedom, double raised);

/* Two-sided, of the hypothesis that a ratio is 1; NaN where there is no error. */
double hst_log_p(hst_log_mean ratio);

/* How far an interval reaches to its further side, as a factor less 1; NaN where there is none. */
double hst_reach(hst_estimate estimate);

static inline bool hst_is_tight(hst_estimate estimate, double share) {
    return hst_reach(estimate) <= share;
}

/* Repeating until an interval is tight favours samples whose spread happens to be small. From this
 * many repetitions on, that costs a 95 % interval under 3 points of coverage. */
enum { HST_LEAST_FOR_PRECISION = 12 };

#endif
