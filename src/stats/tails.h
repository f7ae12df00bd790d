/* How far the mean of many independent trials can stray from its expectation, with a guarantee.
 *
 * The normal tail is no guide where a sum is made of a few rare jumps: one match in a million
 * texts, or one visit to a sticky state. So a model also supplies its moment generating function at
 * a few points, and every probability here is an upper bound that holds for any number of trials.
 */
#ifndef HST_STATS_TAILS_H
#define HST_STATS_TAILS_H

#include "base/error.h"

typedef enum hst_side { HST_BELOW, HST_ABOVE, HST_SIDES } hst_side;

enum { HST_TAIL_POINTS = 12 };

/* log E[exp(theta D)] is at most `log_mgf`, where D is one trial's distance from the mean towards
 * this side. The thetas are positive, and descend. */
typedef struct hst_tail {
    size_t count;
    double theta[HST_TAIL_POINTS], log_mgf[HST_TAIL_POINTS];
} hst_tail;

/* What is known of one trial. Without points, the bounds rest on the variance alone. */
typedef struct hst_tails {
    double mean, variance;
    hst_tail side[HST_SIDES];
} hst_tails;

/* Sets log_mgf[i] to no less than log E[exp(theta[i] (trial - mean))], for at most one theta of
 * each sign. Returns false where it cannot. */
typedef bool (*hst_mgf_fn)(void *context, size_t count, const double *theta, double *log_mgf);

/* Adds the points that suit this many trials to tails whose mean and variance are set. */
void hst_tails_learn(hst_tails *tails, double trials, hst_mgf_fn mgf, void *context);

/* No less than the chance that the mean of the trials lies `distance` or more to this side. */
double hst_tail_chance(const hst_tails *tails, hst_side side, double distance, double trials);

/* How many trials bring that chance down to `chance`. */
double hst_tail_trials(const hst_tails *tails, hst_side side, double distance, double chance);

#endif
