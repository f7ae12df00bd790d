/* Timing the parts of a SMART algorithm, between its BEGIN_ and END_ marks. */
#include "bench/plugins/outsider.h"
#include "os/clock.h"

#include <math.h>

enum { CALIBRATIONS = 256 };

#define NS_A_SECOND 1e9

typedef struct stopwatch {
    haystat_phase open; /* HAYSTAT_PHASES outside both */
    bool unbalanced;
    double since;
    double seconds[HAYSTAT_PHASES];
    unsigned spans[HAYSTAT_PHASES];
} stopwatch;

static stopwatch watch; /* the marks take no context */

static void mark(haystat_phase phase, int begins) {
    const double now = hst_seconds();
    watch.unbalanced |= watch.open != (begins ? HAYSTAT_PHASES : phase);
    if (!begins) {
        watch.seconds[phase] += now - watch.since;
        watch.spans[phase]++;
    }
    watch.open = begins ? phase : HAYSTAT_PHASES;
    watch.since = now;
}

/* What one mark adds to a time: the mean over many, since a clock may tick less often than it can
 * be read, and the least of a few such means, since the process may be interrupted. */
static double seconds_a_mark(void) {
    static double least = HUGE_VAL;
    static int tries = 4;
    for (; tries > 0; tries--) {
        const volatile haystat_mark_fn call = mark;
        const double start = hst_seconds();
        for (int i = 0; i < CALIBRATIONS; i++) {
            call(HAYSTAT_PREPARING, i % 2 == 0);
        }
        least = fmin(least, (hst_seconds() - start) / CALIBRATIONS);
    }
    return least;
}

static double net_ns(double seconds, unsigned marks) {
    return NS_A_SECOND * fmax(0, seconds - marks * seconds_a_mark());
}

bool hst_time_phases(const hst_matcher *matcher, hst_bytes pattern, hst_bytes text,
                     hst_phases *sum) {
    hst_outsider *const self = hst_outsider_of(matcher);
    if (self == NULL || self->form != HST_FORM_SMART || self->marked.path == NULL ||
        !hst_library_load(&self->marked, NULL) || self->marked.mark == NULL) {
        return false;
    }
    if (pattern.size > text.size) {
        return true; /* the timed search does not call it either */
    }
    hst_arena arena = {0};
    pattern.data = hst_smart_copy(pattern, 0, &arena);
    if (pattern.data == NULL) {
        return false;
    }
    *self->marked.mark = mark;
    watch = (stopwatch){.open = HAYSTAT_PHASES};
    const double start = hst_seconds();
    hst_call_smart(&self->marked, pattern, text);
    const double whole = hst_seconds() - start;
    const stopwatch seen = watch;
    hst_arena_free(&arena);

    const unsigned preparations = seen.spans[HAYSTAT_PREPARING];
    const unsigned scans = seen.spans[HAYSTAT_SCANNING];
    if (seen.unbalanced || seen.open != HAYSTAT_PHASES || preparations == 0 || scans == 0) {
        return false;
    }
    sum->prepare_ns += net_ns(seen.seconds[HAYSTAT_PREPARING], preparations);
    sum->scan_ns += net_ns(seen.seconds[HAYSTAT_SCANNING], scans);
    sum->whole_ns += net_ns(whole, 2 * (preparations + scans) + 1);
    return true;
}
