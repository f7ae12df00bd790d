#include "stats/changes.h"

#include <math.h>
#include <stdlib.h>

/* The share of a run's drift that was left after dividing by the control, when that was tried. */
static const double UNCONTROLLED = 0.5;

/* However few the timings, each is corrected for this many: 1 false call in 100 at alpha = 0.05. */
static const double LEAST_CORRECTION = 5;

/* An interval must reach less far than this for "same" to say anything. */
static const double NOTICEABLE = 0.10;

hst_change hst_change_between(hst_run_times before, hst_run_times after, bool same_inputs) {
    const hst_pairing pairs = {.over = after.times, .under = before.times};
    hst_change change = {.machine = after.control_ns / before.control_ns, .p = NAN};
    if (same_inputs && after.times.count == before.times.count) {
        change.ratio = hst_paired_mean(&pairs, 1, UNCONTROLLED * hypot(before.drift, after.drift));
    } else {
        change.ratio =
            hst_unpaired_ratio(hst_series_mean(after.times, UNCONTROLLED * after.drift),
                               hst_series_mean(before.times, UNCONTROLLED * before.drift));
    }
    change.ratio.mean -= log(change.machine);
    return change;
}

static int by_p(const void *a, const void *b) {
    const double left = (*(hst_change *const *)a)->p;
    const double right = (*(hst_change *const *)b)->p;
    return (left > right) - (left < right);
}

static bool correct(hst_change *changes, size_t count) {
    hst_change **const order = calloc(count + 1, sizeof *order);
    if (order == NULL) {
        return false;
    }
    size_t tests = 0;
    for (size_t i = 0; i < count; i++) {
        changes[i].p = hst_log_p(changes[i].ratio);
        if (!isnan(changes[i].p)) {
            order[tests++] = &changes[i];
        }
    }
    qsort(order, tests, sizeof *order, by_p);
    double least = 1;
    for (size_t rank = tests; rank > 0; rank--) {
        hst_change *const change = order[rank - 1];
        least = fmin(least, change->p * (double)tests / (double)rank);
        change->p = fmin(fmax(least, LEAST_CORRECTION * change->p), 1);
    }
    free(order);
    return true;
}

/* The control may excuse a change, but does not make one: the time itself must have moved by at
 * least half the threshold. */
static hst_change_verdict verdict_of(const hst_change *change, double alpha, double threshold) {
    const double limit = log(threshold);
    const double corrected = change->ratio.mean;
    const double raw = corrected + log(change->machine);
    if (!(change->p < alpha)) {
        return hst_is_tight(hst_log_estimate(change->ratio), fmax(NOTICEABLE, threshold - 1))
                   ? HST_SAME
                   : HST_TOO_NOISY;
    }
    if (corrected > limit && raw > limit / 2) {
        return HST_SLOWER;
    }
    return corrected < -limit && raw < -limit / 2 ? HST_FASTER : HST_WITHIN_THRESHOLD;
}

bool hst_judge_changes(hst_change *changes, size_t count, double alpha, double threshold,
                       hst_error *error) {
    if (!correct(changes, count)) {
        return HST_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        changes[i].verdict = verdict_of(&changes[i], alpha, threshold);
    }
    return true;
}
