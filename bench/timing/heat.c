#include "bench/timing/heat.h"

#include "bench/isolate.h"
#include "bench/memory/memory.h"
#include "bench/plugins/plugin.h"
#include "bench/timing/stopwatch.h"

#include <math.h>
#include <string.h>
#include <time.h>

const char *const hst_timing_status_names[HST_TIMING_STATUSES] = {
    [HST_TIMING_OK] = "ok",
    [HST_TIMING_UNSUPPORTED] = "unsupported",
    [HST_TIMING_TOO_SLOW] = "too-slow",
    [HST_TIMING_COMPILE_ERROR] = "compile-error",
    [HST_TIMING_LOAD_ERROR] = "load-error",
    [HST_TIMING_WRONG] = "wrong",
    [HST_TIMING_CRASHED] = "crashed",
    [HST_TIMING_EXITED] = "exited"};

hst_timing_status hst_timing_status_named(const char *name) {
    size_t status = 0;
    while (status < HST_TIMING_STATUSES && strcmp(hst_timing_status_names[status], name) != 0) {
        status++;
    }
    return (hst_timing_status)status;
}

/* In seconds. A first call that is shorter than this owes too much to cold caches to be kept. */
static const double LONG_CALL = 2e-3;

/* Reading the CPU's clock takes up to a microsecond, so a pattern's searches must take this long
 * for their time to be told from it, and this long for it not to show in the time of a pass. */
static const double LEAST_LAP = 2e-6;
static const double LONG_LAP = 200e-6;

/* Searches shorter than this gain from meeting the same pattern many times in a row. */
static const double LONG_SEARCH = 5e-6;

/* Preparation is timed for this share of the time that searches are. */
static const double PREPARE_SHARE = 0.125;

/* Peak memory is the most over this many of the patterns. */
enum { WEIGHED_PATTERNS = 2 };

typedef struct entrant {
    const hst_heat *heat;
    hst_timed *timed;
    hst_runner runner;
    double *laps; /* the seconds that each pattern's searches took in the last lapped pass */
} entrant;

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A pass that goes pattern by pattern, and notes the time of each. */
static size_t lapped_pass(const void *context) {
    const entrant *const self = context;
    size_t matches = 0;
    double start = cpu_seconds();
    for (size_t k = 0; k < self->runner.rotation->patterns; k++) {
        const size_t found = hst_search_pattern(&self->runner, k);
        if (found == HST_DECLINED) {
            return found;
        }
        const double end = cpu_seconds();
        self->laps[k] = end - start;
        start = end;
        matches += found;
    }
    return matches;
}

static double clock_overhead(void) {
    enum { READINGS = 8 };
    double least = HUGE_VAL;
    for (size_t i = 0; i < READINGS; i++) {
        const double start = cpu_seconds();
        least = fmin(least, cpu_seconds() - start);
    }
    return least;
}

/* The laps say only how the patterns share the time of a pass. */
static hst_spread spread_between_patterns(const entrant *self, double pass_seconds) {
    const hst_rotation *const rotation = self->runner.rotation;
    const double patterns = (double)rotation->patterns;
    hst_spread spread = {0};
    if (!hst_pattern_varies(rotation->workload) || pass_seconds / patterns < LEAST_LAP) {
        return spread;
    }
    const double overhead = clock_overhead();
    double total = 0;
    for (size_t k = 0; k < rotation->patterns; k++) {
        self->laps[k] = fmax(self->laps[k] - overhead, 0);
        total += self->laps[k];
    }
    for (size_t k = 0; total > 0 && k < rotation->patterns; k++) {
        hst_spread_add(&spread, self->timed->times.search_ns * patterns * self->laps[k] / total);
    }
    return spread;
}

static void turn_away(hst_timed *timed, hst_timing_status status, const char *why) {
    timed->status = status;
    hst_error_set(&timed->note, HST_INVALID, "%s", why);
}

static void call_wrong(hst_timed *timed) {
    turn_away(timed, HST_TIMING_WRONG, "its matches differ from the reference's");
}

static void call_too_slow(hst_timed *timed) {
    turn_away(timed, HST_TIMING_TOO_SLOW, "it hung, or a pass took more than --max-time");
}

static bool is_sound(const entrant *self, hst_duration pass) {
    if (pass.value == HST_DECLINED) {
        turn_away(self->timed, HST_TIMING_UNSUPPORTED, "it declines this length");
    } else if (pass.value != self->runner.rotation->right[HST_WHOLE_PASS].matches) {
        call_wrong(self->timed);
    } else if (pass.seconds > self->heat->max_time) {
        call_too_slow(self->timed);
    }
    return self->timed->status == HST_TIMING_OK;
}

/* The lapped pass counts towards the timing where it is as good as a plain one, and otherwise only
 * warms up for it. */
static hst_duration complete_timing(const entrant *self, hst_duration lapped) {
    const hst_heat *const heat = self->heat;
    const hst_work plain = {
        .body = hst_search_pass, .context = &self->runner, .max_time = heat->max_time};
    if (lapped.seconds < LONG_CALL ||
        lapped.seconds < LONG_LAP * (double)heat->rotation->patterns ||
        lapped.seconds < LONG_SEARCH * (double)heat->rotation->searches) {
        return hst_time_repeated(plain, heat->min_time, lapped.seconds);
    }
    if (lapped.seconds >= heat->min_time) {
        return lapped;
    }
    return hst_mean_duration(
        lapped, hst_time_repeated(plain, heat->min_time - lapped.seconds, lapped.seconds));
}

static bool time_searches(const entrant *self) {
    const double searches = (double)self->heat->rotation->searches;
    const hst_duration lapped = hst_time_once(
        (hst_work){.body = lapped_pass, .context = self, .max_time = self->heat->max_time});
    if (!is_sound(self, lapped)) {
        return false;
    }
    const hst_duration pass = complete_timing(self, lapped);
    hst_times *const times = &self->timed->times;
    times->search_ns = 1e9 * pass.seconds / searches;
    times->search_cpu_ns = 1e9 * pass.cpu_seconds / searches;
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        times->events[k] = pass.events[k] / searches;
    }
    self->timed->patterns = spread_between_patterns(self, pass.seconds);
    return is_sound(self, pass);
}

static void time_preparation(const entrant *self) {
    const hst_work work = {
        .body = hst_prepare_pass, .context = &self->runner, .max_time = 2 * self->heat->max_time};
    const double min_time = PREPARE_SHARE * self->heat->min_time;
    hst_duration pass = hst_time_once(work);
    if (pass.seconds < fmax(min_time, LONG_CALL)) {
        pass = hst_time_repeated(work, min_time, pass.seconds);
    }
    self->timed->times.prepare_ns = 1e9 * pass.seconds / (double)self->heat->rotation->patterns;
    self->timed->times.scan_ns = self->timed->times.search_ns;
}

static bool add_phases(const entrant *self, size_t search, hst_phases *sum) {
    const hst_rotation *const rotation = self->runner.rotation;
    const hst_bytes pattern = rotation->trials[search % rotation->patterns].patterns[0];
    const hst_records text = rotation->trials[search % rotation->searches].text;
    bool marked = true;
    hst_set_deadline(2 * self->heat->max_time);
    for (size_t k = 0; marked && k < text.count; k++) {
        marked = hst_time_phases(self->heat->matcher, pattern, text.at[k], sum);
    }
    return marked;
}

/* SMART's form prepares inside its search. A second build, whose marks read the clock, tells the
 * two apart; its first search only warms it up. */
static void time_marked_phases(const entrant *self) {
    const double enough_ns = 1e9 * PREPARE_SHARE * self->heat->min_time;
    hst_times *const times = &self->timed->times;
    hst_phases sum = {0};
    size_t searches = 0;
    bool marked = add_phases(self, 0, &(hst_phases){0});
    while (marked && sum.whole_ns < enough_ns && searches < self->heat->rotation->searches) {
        marked = add_phases(self, ++searches, &sum);
    }
    /* Both are shares of the timed search, which prepares again for each record. Less than a
     * nanosecond is the clock's error, and has no logarithm if it is 0. */
    const double a_call = times->search_ns / (double)self->heat->rotation->trials[0].text.count;
    times->prepare_ns =
        marked ? fmax(a_call * fmin(sum.prepare_ns / sum.whole_ns, 1), 1) : (double)NAN;
    times->scan_ns = marked ? times->search_ns * fmin(sum.scan_ns / sum.whole_ns, 1) : (double)NAN;
    hst_error_set(&self->timed->note, HST_OK, "its search time includes its preparation");
}

/* In the child, whose memory goes with it. */
static void compete(void *context) {
    entrant *const self = context;
    const hst_heat *const heat = self->heat;
    hst_arena arena = {0};
    hst_error refusal = {0};
    hst_set_deadline(heat->max_time);
    self->laps = hst_arena_alloc(&arena, heat->rotation->patterns, sizeof *self->laps);
    if (!hst_runner_new(&self->runner, heat->rotation, heat->matcher, &arena, &refusal) ||
        self->laps == NULL) {
        turn_away(self->timed, HST_TIMING_UNSUPPORTED, refusal.message);
        return;
    }
    hst_set_deadline(0);
    hst_rotation_touch(self->runner.rotation);
    hst_set_deadline(heat->max_time);
    if (!hst_runner_is_right(&self->runner, heat->thorough ? HST_WHOLE_PASS : HST_FIRST_PATTERN)) {
        call_wrong(self->timed);
        return;
    }
    if (!time_searches(self)) {
        return;
    }
    if (hst_is_smart(heat->matcher)) {
        time_marked_phases(self);
    } else {
        time_preparation(self);
    }
}

bool hst_run_heat(const hst_heat *heat, hst_timed *timed, hst_error *error) {
    static const char ask_verify[] = "`haystat verify` may show why";
    *timed = (hst_timed){.status = HST_TIMING_OK, .memory_bytes = NAN};
    const char *const unusable = hst_plugin_failure(heat->matcher, &timed->note);
    if (unusable != NULL) {
        timed->status = hst_timing_status_named(unusable);
        return true;
    }
    hst_ending ending = HST_RETURNED;
    if (!hst_isolate(compete, &(entrant){.heat = heat, .timed = timed}, &ending, error)) {
        return false;
    }
    if (ending == HST_TIMED_OUT) {
        call_too_slow(timed);
    } else if (ending == HST_CRASHED) {
        turn_away(timed, HST_TIMING_CRASHED, ask_verify);
    } else if (ending == HST_EXITED) {
        turn_away(timed, HST_TIMING_EXITED, ask_verify);
    } else if (timed->status == HST_TIMING_OK && heat->thorough) {
        const hst_rotation *const rotation = heat->rotation;
        timed->memory_bytes = hst_peak_memory(
            heat->matcher, rotation->workload, rotation->trials,
            rotation->patterns < WEIGHED_PATTERNS ? rotation->patterns : WEIGHED_PATTERNS,
            rotation->mode, heat->max_time);
    }
    return true;
}
