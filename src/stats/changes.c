#include "stats/changes.h"

#include <math.h>
#include <stdlib.h>

/* The share of a run's drift that was left after dividing by the control, on a quiet core. */
static const double UNCONTROLLED = 1.0 / 3;

/* However few the timings, each is corrected for this many: 1 false call in 100 at alpha = 0.05. */
static const double LEAST_CORRECTION = 5;

/* An interval must reach less far than this for "same" to say anything. */
static const double NOTICEABLE = 0.10;

/* Two neighbours that slow the probe alike may differ by this share in their effect. */
static const double NEIGHBOURS_DIFFER = 0.1;

/* Of the chance of a false call, the share that goes to a test on the runs' own patterns, where
 * there are anchors too. The anchors show a general change; this, one in rare patterns. */
static const double UNPAIRED_SHARE = 0.1;

/* One matcher is crowded in both runs, so only the difference can move its ratio. */
static hst_log_mean net_of_crowding(hst_log_mean ratio) {
    const double shared = (1 - NEIGHBOURS_DIFFER) * fmin(ratio.raised, ratio.lowered);
    ratio.raised -= shared;
    ratio.lowered -= shared;
    return ratio;
}

/* A run that never saw a quiet core learns from the other what one is like. */
static void share_quiet_probe(hst_run_times *before, hst_run_times *after) {
    const double quiet = fmin(before->times.quiet_probe, after->times.quiet_probe);
    before->times.quiet_probe = before->anchors.quiet_probe = quiet;
    after->times.quiet_probe = after->anchors.quiet_probe = quiet;
}

/* By how much a slower bare read may have raised the later time, as a logarithm; negative for a
 * faster one. A matcher near that speed follows it on some days and not on others. */
static double memory_effect(const hst_run_times *before, const hst_run_times *after) {
    const double control = after->control_ns / before->control_ns;
    const double share = fmin(hst_memory_share(before->read_ns, hst_geometric_mean(before->times)),
                              hst_memory_share(after->read_ns, hst_geometric_mean(after->times)));
    return share > 0 ? share * log(after->read_ns / before->read_ns / control) : 0;
}

static hst_change change_of(hst_log_mean ratio, const hst_run_times *before,
                            const hst_run_times *after) {
    const double machine = after->control_ns / before->control_ns;
    const double memory = memory_effect(before, after);
    ratio = net_of_crowding(ratio);
    /* Crowding slows the read too, so the two do not add up. */
    ratio.raised = fmax(ratio.raised, memory);
    ratio.lowered = fmax(ratio.lowered, -memory);
    ratio.mean -= log(machine);
    return (hst_change){.machine = machine, .patterns = NAN, .ratio = ratio, .p = hst_log_p(ratio)};
}

/* The finding on the common inputs stands, unless all the inputs give a tighter one, or show a
 * change more clearly. */
static hst_change weigh(hst_change paired, hst_change unpaired) {
    static const double CLEAR = 0.05;
    if (!(paired.ratio.error < unpaired.ratio.error)) {
        return unpaired;
    }
    unpaired.p = fmin(unpaired.p / UNPAIRED_SHARE, 1);
    paired.p = fmin(paired.p / (1 - UNPAIRED_SHARE), 1);
    paired.patterns = exp(unpaired.ratio.mean - paired.ratio.mean);
    return unpaired.p < fmin(paired.p, CLEAR) ? unpaired : paired;
}

hst_change hst_change_between(hst_run_times before, hst_run_times after, hst_common_inputs common) {
    share_quiet_probe(&before, &after);
    const hst_pairing pairs = common == HST_ALL_INPUTS
                                  ? (hst_pairing){.over = after.times, .under = before.times}
                                  : (hst_pairing){.over = after.anchors, .under = before.anchors};
    const hst_change paired =
        change_of(hst_paired_mean(&pairs, 1, UNCONTROLLED * hypot(before.drift, after.drift)),
                  &before, &after);
    if (common == HST_ALL_INPUTS && after.times.count == before.times.count) {
        return paired;
    }
    const hst_change unpaired =
        change_of(hst_unpaired_ratio(hst_series_mean(after.times, UNCONTROLLED * after.drift),
                                     hst_series_mean(before.times, UNCONTROLLED * before.drift)),
                  &before, &after);
    return common == HST_NO_INPUTS ? unpaired : weigh(paired, unpaired);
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
