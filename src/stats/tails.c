/* Three inequalities bound a tail, and the least of them is taken: Cantelli's needs only the
 * variance; Berry and Esseen's is the normal tail plus an error, and is best for small deviations
 * in many trials; Chernoff's is best far out, where verdicts are decided. */
#include "stats/tails.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* A verdict is decided at about this z, where Chernoff's best theta is z / (sd sqrt(trials)). Below
 * SMALLEST_START / sd the function would be lost in its rounding, and is interpolated instead. */
#define DECISIVE_Z 5.0
#define SMALLEST_START 0.02

/* A point above this is of no use to any test. */
#define USELESS_LOG_MGF 40.0

/* Smaller thetas can add little once a point is within this factor of the normal law's, or once it
 * takes less than NEGLIGIBLE_EXPONENT off Chernoff's exponent. */
#define NEARLY_NORMAL 1.25
#define NEGLIGIBLE_EXPONENT 0.1

/* With an sd below this share of the mean, Cantelli's bound alone sees any error of note. */
#define NEARLY_CONSTANT 1e-5

/* The constant of the Berry-Esseen theorem, also for trials with different laws (Shevtsova). */
#define BERRY_ESSEEN 0.56

enum { MOST_PASSES = 24, THETAS_TRIED = 48, THETAS_AN_OCTAVE = 4 };

/* Keeps a point if it is of use, and returns the next theta to try, or 0. */
static double take_point(hst_tail *tail, double theta, double log_mgf, double variance,
                         double trials) {
    if (!(log_mgf <= USELESS_LOG_MGF)) {
        return theta / 4;
    }
    tail->theta[tail->count] = theta;
    tail->log_mgf[tail->count++] = fmax(log_mgf, 0);
    const bool enough = log_mgf <= NEARLY_NORMAL * theta * theta * variance / 2 ||
                        log_mgf * trials <= NEGLIGIBLE_EXPONENT || tail->count == HST_TAIL_POINTS;
    return enough ? 0 : theta / 2;
}

void hst_tails_learn(hst_tails *tails, double trials, hst_mgf_fn mgf, void *context) {
    const double sd = sqrt(tails->variance);
    if (!(sd > NEARLY_CONSTANT * tails->mean)) {
        return;
    }
    const double start = fmax(DECISIVE_Z / sqrt(trials), SMALLEST_START) / sd;
    double next[HST_SIDES] = {start, start};
    for (size_t pass = 0; pass < MOST_PASSES; pass++) {
        double theta[HST_SIDES];
        double log_mgf[HST_SIDES];
        size_t count = 0;
        for (hst_side side = HST_BELOW; side < HST_SIDES; side++) {
            if (next[side] > 0) {
                theta[count++] = side == HST_ABOVE ? next[side] : -next[side];
            }
        }
        if (count == 0 || !mgf(context, count, theta, log_mgf)) {
            return;
        }
        for (size_t i = 0; i < count; i++) {
            const hst_side side = theta[i] > 0 ? HST_ABOVE : HST_BELOW;
            next[side] =
                take_point(&tails->side[side], next[side], log_mgf[i], tails->variance, trials);
        }
    }
}

/* No less than log M(theta), for a theta from 0 to the tail's first point. Both log M and
 * (M - 1) / theta^2 are convex, so each lies below its chord; the second is half the variance at 0.
 */
static double log_mgf_at(const hst_tail *tail, double variance, double theta) {
    size_t i = 0;
    while (i + 1 < tail->count && tail->theta[i + 1] >= theta) {
        i++;
    }
    const bool last = i + 1 == tail->count;
    const double high = tail->theta[i];
    const double low = last ? 0 : tail->theta[i + 1];
    const double log_high = tail->log_mgf[i];
    const double log_low = last ? 0 : tail->log_mgf[i + 1];
    const double curve_high = expm1(log_high) / (high * high);
    const double curve_low = last ? variance / 2 : expm1(log_low) / (low * low);
    const double part = (theta - low) / (high - low);
    return fmin(log_low + part * (log_high - log_low),
                log1p(theta * theta * (curve_low + part * (curve_high - curve_low))));
}

/* The chance is at most exp(-trials rate), whichever theta the rate is taken at. */
static double chernoff_rate(const hst_tails *tails, hst_side side, double distance) {
    const hst_tail *const tail = &tails->side[side];
    double rate = 0;
    for (size_t i = 0; i < tail->count; i++) {
        rate = fmax(rate, tail->theta[i] * distance - tail->log_mgf[i]);
    }
    for (size_t i = 0; tail->count > 0 && i < THETAS_TRIED; i++) {
        const double first = fmin(tail->theta[0], 2 * distance / tails->variance);
        const double theta = first * exp2(-(double)i / THETAS_AN_OCTAVE);
        rate = fmax(rate, theta * distance - log_mgf_at(tail, tails->variance, theta));
    }
    return rate;
}

/* The error of the normal tail goes with E|D|^3, which is at most sd sqrt(E[D^4]). That in turn is
 * bounded by E[cosh(theta D)], a series of terms that are not negative. */
static double normal_error(const hst_tails *tails, double trials) {
    const hst_tail *const below = &tails->side[HST_BELOW];
    const hst_tail *const above = &tails->side[HST_ABOVE];
    if (below->count == 0 || above->count == 0) {
        return HUGE_VAL;
    }
    const double theta = fmin(below->theta[below->count - 1], above->theta[above->count - 1]);
    const double square = theta * theta * tails->variance;
    const double cosh_less_one = (expm1(log_mgf_at(below, tails->variance, theta)) +
                                  expm1(log_mgf_at(above, tails->variance, theta))) /
                                 2;
    const double kurtosis = 24 * (cosh_less_one - square / 2) / (square * square);
    /* No law has less than 1, so less is rounding. */
    return kurtosis >= 1 ? BERRY_ESSEEN * sqrt(kurtosis / trials) : HUGE_VAL;
}

double hst_tail_chance(const hst_tails *tails, hst_side side, double distance, double trials) {
    if (!(distance > 0)) {
        return 1;
    }
    const double z = distance * sqrt(trials / tails->variance);
    if (isinf(z)) {
        return 0;
    }
    const double cantelli = 1 / (1 + z * z);
    const double berry_esseen = gsl_cdf_ugaussian_Q(z) + normal_error(tails, trials);
    const double chernoff = exp(-trials * chernoff_rate(tails, side, distance));
    return fmin(cantelli, fmin(berry_esseen, chernoff));
}

double hst_tail_trials(const hst_tails *tails, hst_side side, double distance, double chance) {
    if (!(tails->variance > 0)) {
        return 1;
    }
    const double cantelli = tails->variance / (distance * distance * chance);
    return ceil(fmin(cantelli, -log(chance) / chernoff_rate(tails, side, distance)));
}
