#include "stats/changes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What was left of the deviation between runs after dividing by the control: this share of their
 * drift, and no less than the second figure. */
static const double UNCONTROLLED = 1.0 / 3;
static const double LEAST_UNCONTROLLED = 0.0075;

/* However few the timings, each is corrected for this many: 1 false call in 100 at alpha = 0.05. */
static const double LEAST_CORRECTION = 5;

/* A change of this size must be ruled out for "same" to say anything. */
static const double NOTICEABLE = 0.10;

/* Two neighbours that slow the probe alike may differ by this share in their effect. */
static const double NEIGHBOURS_DIFFER = 0.1;

/* Of the chance of a false call, the share that goes to a test on the runs' own patterns, where
 * there are anchors too. The anchors show a general change; this, one in rare patterns. */
static const double OVERALL_SHARE = 0.1;

/* One matcher is crowded in both runs, so only the difference can move its ratio. */
static hst_log_mean net_of_crowding(hst_log_mean ratio) {
    const double shared = (1 - NEIGHBOURS_DIFFER) * fmin(ratio.raised, ratio.lowered);
    ratio.raised -= shared;
    ratio.lowered -= shared;
    return ratio;
}

/* A run that never saw a quiet core learns from the other what one is like. */
static void share_quiet_probe(hst_run_times *before, hst_run_times *after) {
    if (before->cpu == NULL || after->cpu == NULL || strcmp(before->cpu, after->cpu) == 0) {
        const double quiet = fmin(before->times.quiet_probe, after->times.quiet_probe);
        before->times.quiet_probe = before->anchors.quiet_probe = quiet;
        after->times.quiet_probe = after->anchors.quiet_probe = quiet;
    }
}

/* By how much a slower bare read may have raised the later time, as a logarithm; negative for a
 * faster one. A matcher near that speed follows it on some days and not on others. */
static double memory_effect(const hst_run_times *before, const hst_run_times *after) {
    const double control = after->control_ns / before->control_ns;
    const double share = fmin(hst_memory_share(before->gb_per_s, before->read_gb_per_s),
                              hst_memory_share(after->gb_per_s, after->read_gb_per_s));
    return share > 0 ? share * log(before->read_gb_per_s / after->read_gb_per_s / control) : 0;
}

static hst_log_mean net_of_machine(hst_log_mean ratio, const hst_run_times *before,
                                   const hst_run_times *after) {
    const double memory = memory_effect(before, after);
    ratio = net_of_crowding(ratio);
    /* A neighbour takes its part of the caches too, which the probe does not feel. */
    ratio.raised += fmax(memory, 0);
    ratio.lowered += fmax(-memory, 0);
    ratio.mean -= log(after->control_ns / before->control_ns);
    return ratio;
}

static double uncontrolled(const hst_run_times *run) {
    return fmax(UNCONTROLLED * run->drift, LEAST_UNCONTROLLED);
}

hst_change hst_change_between(hst_run_times before, hst_run_times after, hst_common_inputs common) {
    share_quiet_probe(&before, &after);
    const hst_pairing pairs = common == HST_ALL_INPUTS
                                  ? (hst_pairing){.over = after.times, .under = before.times}
                                  : (hst_pairing){.over = after.anchors, .under = before.anchors};
    const hst_log_mean paired =
        hst_paired_mean(&pairs, 1, hypot(uncontrolled(&before), uncontrolled(&after)));
    const hst_log_mean unpaired =
        hst_unpaired_ratio(hst_series_mean(after.times, uncontrolled(&after)),
                           hst_series_mean(before.times, uncontrolled(&before)));
    const bool all_paired = common == HST_ALL_INPUTS && after.times.count == before.times.count;
    hst_change change = {.machine = after.control_ns / before.control_ns,
                         .overall = net_of_machine(all_paired ? paired : unpaired, &before, &after),
                         .common = {.mean = NAN}};
    if (!all_paired && common != HST_NO_INPUTS && paired.error < unpaired.error) {
        change.common = net_of_machine(paired, &before, &after);
    }
    return change;
}

/* The two tests share the chance of a false call. `ratio` becomes that of the more telling one. */
static void test(hst_change *change) {
    change->ratio = change->overall;
    change->patterns = NAN;
    change->p = hst_log_p(change->overall);
    if (!isnan(change->common.mean)) {
        const double of_common = hst_log_p(change->common) / (1 - OVERALL_SHARE);
        const double overall = change->p / OVERALL_SHARE;
        change->p = fmin(fmin(of_common, overall), 1);
        if (of_common <= overall) {
            change->ratio = change->common;
            change->patterns = exp(change->overall.mean - change->common.mean);
        }
    }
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
        test(&changes[i]);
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

static bool holds(hst_log_mean ratio, double logarithm) {
    const hst_estimate estimate = hst_log_estimate(ratio);
    return estimate.low <= exp(logarithm) && exp(logarithm) <= estimate.high;
}

static bool rules_out(hst_log_mean ratio, double factor) {
    const hst_estimate estimate = hst_log_estimate(ratio);
    return estimate.high <= factor && estimate.low >= 1 / factor;
}

/* The control may excuse a change, but does not make one: the time itself must have moved by at
 * least half the threshold. */
static hst_change_verdict verdict_of(const hst_change *change, double alpha, double threshold) {
    const double limit = log(threshold);
    const double corrected = change->ratio.mean;
    const double raw = corrected + log(change->machine);
    const bool real = change->p < alpha;
    if (real && corrected > limit && raw > limit / 2) {
        return HST_SLOWER;
    }
    if (real && corrected < -limit && raw < -limit / 2) {
        return HST_FASTER;
    }
    /* The few common inputs may have missed a change in rare patterns. */
    const bool has_common = !isnan(change->common.mean);
    if (has_common && !holds(change->overall, change->common.mean) &&
        !rules_out(change->overall, 1 + NOTICEABLE)) {
        return HST_TOO_NOISY;
    }
    if (real) {
        return HST_WITHIN_THRESHOLD;
    }
    const double noticeable = fmax(1 + NOTICEABLE, threshold);
    return rules_out(change->overall, noticeable) ||
                   (has_common && rules_out(change->common, noticeable))
               ? HST_SAME
               : HST_TOO_NOISY;
}

bool hst_judge_changes(hst_change *changes, size_t count, double alpha, double threshold,
                       hst_error *error) {
    if (!correct(changes, count)) {
        return HST_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        hst_change *const change = &changes[i];
        change->verdict = verdict_of(change, alpha, threshold);
        if (change->verdict == HST_SAME || change->verdict == HST_TOO_NOISY) {
            change->ratio = change->overall;
            change->patterns = NAN;
        }
    }
    return true;
}
