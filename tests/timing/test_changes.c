/* Whether a time has changed between two runs, which are simulated here. */
#include "stats/changes.h"
#include "tests/support/test.h"
#include "tests/timing/simulation.h"

enum { RUNS = 1000, MOST_TIMINGS = 20 };

/* What goes into one run's timing. Deviations are of logarithms, between repetitions. */
typedef struct conditions {
    double own, anchors; /* the times, on average */
    double machine;      /* by which both of those and the control are multiplied */
    double patterns;     /* the deviation that the own patterns add */
    double probe;
    double read; /* the time of a bare read; 0 for none */
} conditions;

static const conditions usual = {.own = 1, .anchors = 1, .machine = 1, .probe = 1};

typedef struct room {
    double own[REPETITIONS], anchors[REPETITIONS], probes[REPETITIONS];
} room;

/* The anchors differ widely between repetitions, but alike in every run. */
static hst_run_times simulate(uint64_t *state, conditions given, room *into) {
    hst_run_times run = {
        .times = noisy(state, given.machine * given.own, hypot(0.05, given.patterns), into->own,
                       REPETITIONS),
        .anchors = noisy(state, given.machine * given.anchors, 0.04, into->anchors, REPETITIONS),
        .control_ns = given.machine,
        .gb_per_s = 1 / (given.machine * given.own),
        .read_gb_per_s = 1 / (given.machine * given.read),
        .drift = 0.01};
    for (size_t i = 0; i < REPETITIONS; i++) {
        into->anchors[i] *= (double)(1 + i % 3);
        into->probes[i] = given.probe;
    }
    run.times.probes = run.anchors.probes = into->probes;
    run.times.quiet_probe = run.anchors.quiet_probe = given.probe; /* it saw nothing quieter */
    return run;
}

/* In how many of RUNS comparisons the first timing gets this verdict. Any others are unchanged. */
static size_t count_verdict(conditions before, conditions after, hst_common_inputs common,
                            size_t timings, hst_change_verdict verdict) {
    uint64_t state = 6;
    size_t count = 0;
    for (size_t run = 0; run < RUNS; run++) {
        hst_change changes[MOST_TIMINGS];
        for (size_t i = 0; i < timings; i++) {
            room rooms[2];
            const hst_run_times first = simulate(&state, before, &rooms[0]);
            const hst_run_times second = simulate(&state, i == 0 ? after : before, &rooms[1]);
            changes[i] = hst_change_between(first, second, common);
        }
        REQUIRE(hst_judge_changes(changes, timings, 0.05, 1.05, NULL), "out of memory");
        count += changes[0].verdict == verdict;
    }
    return count;
}

static size_t count_changed(conditions before, conditions after, hst_common_inputs common,
                            size_t timings) {
    return count_verdict(before, after, common, timings, HST_SLOWER) +
           count_verdict(before, after, common, timings, HST_FASTER) +
           count_verdict(before, after, common, timings, HST_WITHIN_THRESHOLD);
}

static conditions slowed(conditions given, double factor) {
    given.own *= factor;
    given.anchors *= factor;
    return given;
}

TEST_EACH(compare_calls_under_1_in_100_changed_and_catches_a_tenth_9_times_in_10, 4) {
    const size_t timings = row % 2 == 0 ? 1 : MOST_TIMINGS;
    const hst_common_inputs common = row < 2 ? HST_NO_INPUTS : HST_ANCHORS_ONLY;
    conditions before = usual;
    before.patterns = common == HST_ANCHORS_ONLY ? 0.17 : 0;
    conditions elsewhere = before;
    elsewhere.machine = 1.3;
    ck_assert_uint_le(count_changed(before, elsewhere, common, timings), RUNS / 100);
    ck_assert_uint_ge(count_verdict(before, slowed(before, 1.1), common, timings, HST_SLOWER),
                      RUNS * 9 / 10);
}

/* As the naive matcher's do in English. */
TEST(without_anchors_patterns_that_vary_much_hide_a_tenth) {
    conditions varied = usual;
    varied.patterns = 0.17;
    ck_assert_uint_le(count_verdict(varied, slowed(varied, 1.1), HST_NO_INPUTS, 1, HST_SLOWER),
                      RUNS / 2);
}

TEST(a_slowdown_that_misses_the_anchors_is_still_caught) {
    conditions before = usual;
    before.patterns = 0.1;
    conditions after = before;
    after.own = 1.5;
    ck_assert_uint_eq(count_verdict(before, after, HST_ANCHORS_ONLY, 1, HST_SLOWER), RUNS);
}

TEST(anchors_that_miss_a_slowdown_do_not_make_it_the_same) {

    conditions before = usual;
    before.patterns = 0.1;
    conditions after = before;
    after.own = 1.22;
    ck_assert_uint_le(count_verdict(before, after, HST_ANCHORS_ONLY, MOST_TIMINGS, HST_SAME),
                      RUNS / 100);
    ck_assert_uint_ge(count_verdict(before, before, HST_ANCHORS_ONLY, 1, HST_SAME), RUNS * 9 / 10);
}

TEST(another_cpus_probe_says_nothing_of_crowding) {
    uint64_t state = 1;
    room rooms[2];
    conditions elsewhere = usual;
    elsewhere.probe = 1.5;
    hst_run_times runs[] = {simulate(&state, usual, &rooms[0]),
                            simulate(&state, elsewhere, &rooms[1])};
    runs[0].cpu = runs[1].cpu = "one";
    ck_assert_double_gt(hst_change_between(runs[0], runs[1], HST_ALL_INPUTS).overall.raised, 0.3);
    runs[1].cpu = "another";
    ck_assert_double_eq(hst_change_between(runs[0], runs[1], HST_ALL_INPUTS).overall.raised, 0);
}

TEST_EACH(what_a_crowded_core_or_slower_memory_could_explain_is_no_change, 2) {
    conditions before = usual;
    before.read = 0.9;
    conditions disturbed = before;
    disturbed.probe = row == 0 ? 1.4 : 1;
    disturbed.read = row == 0 ? 0.9 : 1.3;
    const hst_common_inputs common = HST_ANCHORS_ONLY;
    ck_assert_uint_le(count_changed(before, slowed(disturbed, 1.25), common, 1), RUNS / 100);
    ck_assert_uint_le(count_changed(slowed(disturbed, 1.25), before, common, 1), RUNS / 100);
    ck_assert_uint_eq(count_verdict(before, disturbed, common, 1, HST_SAME), 0);
    /* They explain neither more than their size, nor a change the other way. */
    ck_assert_uint_eq(count_verdict(before, slowed(disturbed, 1.7), common, 1, HST_SLOWER), RUNS);
    ck_assert_uint_eq(count_verdict(disturbed, slowed(before, 1.2), common, 1, HST_SLOWER), RUNS);
}

TEST(equal_crowding_mostly_cancels) {
    static const double probes[] = {1.5, 1.5, 1.5, 1.5};
    const hst_series times = {
        .ns = (double[]){10, 10, 10, 10}, .count = 4, .probes = probes, .quiet_probe = 1};
    const hst_run_times run = {.times = times, .control_ns = 1};
    const hst_log_mean ratio = hst_change_between(run, run, HST_ALL_INPUTS).overall;
    assert_close(ratio.raised, 0.1 * (log(1.5) - 0.02), 1e-9);
    assert_close(ratio.lowered, ratio.raised, 0);
}

TEST(compare_says_when_it_could_not_have_seen_a_change) {
    const hst_run_times before = {
        .times = {.ns = (double[]){10, 14, 9, 20}, .count = 4}, .control_ns = 1, .drift = 0.005};
    const hst_run_times after = {.times = {.ns = (double[]){11, 15.4, 9.9, 22}, .count = 4},
                                 .control_ns = 1,
                                 .drift = 0.005};
    hst_change changes[] = {hst_change_between(before, after, HST_ANCHORS_ONLY),
                            hst_change_between(before, after, HST_ALL_INPUTS)};
    ck_assert(hst_judge_changes(changes, 2, 0.05, 1.05, NULL));
    ck_assert_int_eq(changes[0].verdict, HST_TOO_NOISY);
    ck_assert_int_eq(changes[1].verdict, HST_SLOWER);
}
