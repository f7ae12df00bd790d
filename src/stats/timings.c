#include "stats/timings.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

static const double USUAL_ALPHA = 0.05;

/* The distance between the quartiles of a normal distribution, in standard deviations. */
static const double QUARTILES_APART = 1.349;

/* On a shared virtual machine, idle or overloaded, the means of whole runs varied by up to this
 * share of what the control's single repetitions did, and always within these two limits. A control
 * that is noisier still has met brief bursts, which repetitions do average out. */
static const double DRIFT_SHARE = 0.75;
static const double LEAST_DRIFT = 0.005;
static const double MOST_DRIFT = 0.03;

/* On a quiet core the probe's readings lie up to this far above the least, as a logarithm. */
static const double PROBE_NOISE = 0.02;

/* A run is cut into this many stretches, to see noise that outlasts a repetition. */
enum { STRETCHES = 4 };

static double time_at(hst_series series, size_t i) {
    return i < series.count && series.ns[i] > 0 && isfinite(series.ns[i]) ? series.ns[i]
                                                                          : (double)NAN;
}

double hst_crowding_at(hst_series series, size_t repetition) {
    if (series.probes == NULL || repetition >= series.count) {
        return 0;
    }
    const double slowed = log(series.probes[repetition] / series.quiet_probe) - PROBE_NOISE;
    return slowed > 0 && isfinite(slowed) ? slowed : 0;
}

double hst_series_crowding(hst_series series) {
    return hst_series_mean(series, 0).raised;
}

static double log_at(hst_pairing pairing, size_t i) {
    const double under = pairing.under.ns != NULL ? time_at(pairing.under, i) : 1;
    return log(time_at(pairing.over, i) / under);
}

size_t hst_pairing_count(hst_pairing pairing) {
    size_t count = 0;
    for (size_t i = 0; i < pairing.over.count; i++) {
        count += isnan(log_at(pairing, i)) ? 0 : 1;
    }
    return count;
}

double hst_machine_drift(hst_series control) {
    double logs[HST_MOST_REPETITIONS];
    size_t count = 0;
    for (size_t i = 0; i < control.count; i++) {
        logs[count] = log(time_at(control, i));
        count += isnan(logs[count]) ? 0 : 1;
    }
    gsl_sort(logs, 1, count);
    const double middle_half = gsl_stats_quantile_from_sorted_data(logs, 1, count, 0.75) -
                               gsl_stats_quantile_from_sorted_data(logs, 1, count, 0.25);
    return fmin(fmax(DRIFT_SHARE * middle_half / QUARTILES_APART, LEAST_DRIFT), MOST_DRIFT);
}

double hst_memory_share(double gb_per_s, double read_gb_per_s) {
    const double share = gb_per_s / read_gb_per_s;
    return share > 0 ? fmin(share, 1) : 0;
}

/* A mean over cells, taken apart by repetition. */
typedef struct breakdown {
    double mean, raised, lowered;
    /* What each repetition adds to the mean's error, scaled so that the squares sum to its
     * variance. */
    double shares[HST_MOST_REPETITIONS];
    bool present[HST_MOST_REPETITIONS];
    double variances;   /* the sum of each cell's own */
    double squares;     /* the sum of their squares over their degrees of freedom */
    size_t least, most; /* repetitions in a cell */
} breakdown;

static void add_cell(breakdown *self, hst_pairing cell, double weight) {
    const size_t count = hst_pairing_count(cell);
    const double n = (double)count;
    double sum = 0;
    for (size_t i = 0; i < cell.over.count; i++) {
        const double value = log_at(cell, i);
        if (!isnan(value)) {
            sum += value;
            self->raised += weight * hst_crowding_at(cell.over, i) / n;
            self->lowered += weight * hst_crowding_at(cell.under, i) / n;
        }
    }
    const double mean = count > 0 ? sum / n : (double)NAN;
    double variance = 0;
    for (size_t i = 0; count > 1 && i < cell.over.count; i++) {
        const double share = weight * (log_at(cell, i) - mean) / sqrt(n * (n - 1));
        if (!isnan(share)) {
            self->shares[i] += share;
            self->present[i] = true;
            variance += share * share;
        }
    }
    self->mean += weight * mean;
    self->variances += variance;
    self->squares += count > 1 ? variance * variance / (n - 1) : 0;
    self->least = count < self->least ? count : self->least;
    self->most = count > self->most ? count : self->most;
}

/* The larger of two estimates: one takes repetitions to be independent, and the other only
 * stretches of them (the method of batch means). */
static double variance_of(const breakdown *self) {
    size_t count = 0;
    for (size_t i = 0; i < HST_MOST_REPETITIONS; i++) {
        count += self->present[i];
    }
    double of_repetitions = 0;
    double stretches[STRETCHES] = {0};
    for (size_t i = 0, seen = 0; seen < count; i++) {
        of_repetitions += self->shares[i] * self->shares[i];
        stretches[seen * STRETCHES / count] += self->shares[i];
        seen += self->present[i];
    }
    if (count <= STRETCHES) {
        return of_repetitions;
    }
    double of_stretches = 0;
    for (size_t k = 0; k < STRETCHES; k++) {
        of_stretches += stretches[k] * stretches[k];
    }
    const double unbias = STRETCHES / (STRETCHES - 1.0) * (double)(count - 1) / (double)count;
    return fmax(of_repetitions, unbias * of_stretches);
}

hst_log_mean hst_paired_mean(const hst_pairing *cells, size_t count, double drift) {
    breakdown parts = {.mean = count > 0 ? 0 : (double)NAN, .least = SIZE_MAX};
    for (size_t c = 0; c < count; c++) {
        add_cell(&parts, cells[c], 1 / (double)count);
    }
    if (count == 0 || parts.least < 2) {
        return (hst_log_mean){.mean = parts.mean,
                              .error = NAN,
                              .freedom = NAN,
                              .raised = parts.raised,
                              .lowered = parts.lowered};
    }
    /* Satterthwaite's degrees of freedom, but no more than the repetitions give if the cells move
     * together. */
    const double most_freedom = (double)(parts.most - 1);
    const double freedom =
        parts.squares > 0 ? parts.variances * parts.variances / parts.squares : most_freedom;
    return (hst_log_mean){.mean = parts.mean,
                          .error = sqrt(variance_of(&parts) + drift * drift),
                          .freedom = fmin(freedom, most_freedom),
                          .raised = parts.raised,
                          .lowered = parts.lowered};
}

hst_log_mean hst_series_mean(hst_series series, double drift) {
    return hst_paired_mean(&(hst_pairing){.over = series}, 1, drift);
}

double hst_geometric_mean(hst_series series) {
    return exp(hst_series_mean(series, 0).mean);
}

hst_log_mean hst_unpaired_ratio(hst_log_mean over, hst_log_mean under) {
    const double a = over.error * over.error;
    const double b = under.error * under.error;
    const double squares = a * a / over.freedom + b * b / under.freedom;
    return (hst_log_mean){.mean = over.mean - under.mean,
                          .error = sqrt(a + b),
                          .freedom = squares > 0 ? (a + b) * (a + b) / squares
                                                 : fmin(over.freedom, under.freedom),
                          .raised = over.raised + under.lowered,
                          .lowered = over.lowered + under.raised};
}

/* Rounding may leave one degree of freedom a little short of 1. */
static bool is_freedom(double freedom) {
    return freedom > 0.99 && isfinite(freedom);
}

static double critical_t(double alpha, double freedom) {
    return is_freedom(freedom) ? gsl_cdf_tdist_Qinv(alpha / 2, freedom) : (double)NAN;
}

hst_estimate hst_log_interval(hst_log_mean mean, double alpha) {
    const double reach = critical_t(alpha, mean.freedom) * mean.error;
    return (hst_estimate){.value = exp(mean.mean),
                          .error = exp(mean.mean) * mean.error,
                          .low = exp(mean.mean - mean.raised - reach),
                          .high = exp(mean.mean + mean.lowered + reach)};
}

hst_estimate hst_log_estimate(hst_log_mean mean) {
    return hst_log_interval(mean, USUAL_ALPHA);
}

hst_log_mean hst_log_mean_of(hst_estimate estimate, double freedom, double raised) {
    const double width = log(estimate.high / estimate.low) - raised;
    return (hst_log_mean){.mean = log(estimate.value),
                          .error = (width < 0 ? 0 : width) / 2 / critical_t(USUAL_ALPHA, freedom),
                          .freedom = freedom,
                          .raised = raised};
}

double hst_log_p(hst_log_mean ratio) {
    if (isnan(ratio.mean) || !(ratio.error >= 0 && is_freedom(ratio.freedom))) {
        return NAN;
    }
    const double unexplained = fabs(ratio.mean) - (ratio.mean > 0 ? ratio.raised : ratio.lowered);
    if (unexplained <= 0) {
        return 1;
    }
    return ratio.error > 0 ? 2 * gsl_cdf_tdist_Q(unexplained / ratio.error, ratio.freedom) : 0;
}

double hst_reach(hst_estimate estimate) {
    return fmax(estimate.high / estimate.value, estimate.value / estimate.low) - 1;
}
