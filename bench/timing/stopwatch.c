#include "bench/timing/stopwatch.h"

#include "bench/isolate.h"
#include "bench/timing/shim.h"

#include <math.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

/* The CPU's clock ticks in microseconds, and the two clocks are not read at the same instant. Only
 * a larger gap between them than this shows that the process was off the CPU. */
static const double CLOCKS_DISAGREE = 20e-6;

/* A loop aims this far past its least time, so that it seldom falls short and has to run again. */
static const double OVERSHOOT = 1.1;

/* No call through a pointer is quicker; it keeps a guess of 0 from giving an endless loop. */
static const double BRIEFEST_CALL = 1e-9;

/* A frozen container gets no signal, so a sleep of this many seconds may be a suspension too. */
static const double LONG_SLEEP = 1;

/* Work that sleeps so long may do so each time, but Ctrl-Z does not hit three loops in a row. */
enum { ATTEMPTS = 3 };

/* What is noted at the two ends of a loop. */
typedef struct observer {
    int counters[HST_CPU_EVENTS];
    hst_reading readings[HST_CPU_EVENTS];
    double events[HST_CPU_EVENTS];
    long sleeps;
} observer;

/* Being suspended counts too; being preempted does not. */
static long sleeps_so_far(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_nvcsw;
}

static void before_loop(void *context) {
    observer *const self = context;
    self->sleeps = sleeps_so_far();
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        self->readings[k] = hst_cpu_counter_read(self->counters[k]);
    }
}

static void after_loop(void *context) {
    observer *const self = context;
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        self->events[k] =
            hst_events_between(self->readings[k], hst_cpu_counter_read(self->counters[k]));
    }
    self->sleeps = sleeps_so_far() - self->sleeps;
}

/* Work that never slept is charged only for its time on the CPU. */
static hst_duration run_loop(hst_work work, double calls, observer *seen) {
    const hst_loop loop = {.body = work.body,
                           .context = work.context,
                           .iterations = (int64_t)calls,
                           .before = before_loop,
                           .after = after_loop,
                           .observer = seen};
    hst_loop_result result = {0};
    if (!hst_run_loop(&loop, &result)) {
        _exit(1);
    }
    const bool left_cpu = result.real_seconds - result.cpu_seconds > CLOCKS_DISAGREE;
    const double on_cpu = left_cpu ? result.cpu_seconds : result.real_seconds;
    hst_duration duration = {.seconds = (seen->sleeps > 0 ? result.real_seconds : on_cpu) / calls,
                             .cpu_seconds = on_cpu / calls,
                             .value = result.value,
                             .calls = calls};
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        duration.events[k] = seen->events[k] / calls;
    }
    return duration;
}

/* Whether the process has been continued since the last call. The signal is held back to be seen.
 */
static bool was_continued(void) {
    sigset_t continued;
    sigemptyset(&continued);
    sigaddset(&continued, SIGCONT);
    pthread_sigmask(SIG_BLOCK, &continued, NULL);
    return sigtimedwait(&continued, NULL, &(struct timespec){0}) == SIGCONT;
}

/* Only a loop that was suspended is run again. The least of several would flatter work that sleeps
 * now and then. */
static hst_duration time_calls(hst_work work, double calls, double allowance) {
    observer seen = {0};
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        seen.counters[k] = hst_cpu_counter_open((hst_cpu_event)k);
    }
    hst_duration least = {.seconds = HUGE_VAL};
    bool suspended = true;
    was_continued();
    for (size_t attempt = 0; attempt < ATTEMPTS && suspended; attempt++) {
        hst_set_deadline(work.max_time > 0 ? allowance : 0);
        const hst_duration duration = run_loop(work, calls, &seen);
        least = duration.seconds < least.seconds ? duration : least;
        suspended =
            seen.sleeps > 0 &&
            (was_continued() || (duration.seconds - duration.cpu_seconds) * calls >= LONG_SLEEP);
    }
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        if (seen.counters[k] >= 0) {
            close(seen.counters[k]);
        }
    }
    return least;
}

hst_duration hst_time_once(hst_work work) {
    return time_calls(work, 1, work.max_time);
}

hst_duration hst_time_repeated(hst_work work, double min_time, double guess) {
    /* A loop may take several times what was guessed without anything being wrong. */
    const double allowance = 2 * work.max_time + 20 * min_time;
    for (;;) {
        const double calls = ceil(OVERSHOOT * min_time / fmax(guess, BRIEFEST_CALL));
        const hst_duration duration = time_calls(work, calls, allowance);
        if (duration.seconds * calls >= min_time || duration.seconds >= guess) {
            return duration;
        }
        guess = duration.seconds;
    }
}

hst_duration hst_total_duration(hst_duration earlier, hst_duration later) {
    hst_duration total = earlier;
    total.seconds += later.seconds;
    total.cpu_seconds += later.cpu_seconds;
    total.value += later.value;
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        total.events[k] += later.events[k];
    }
    return total;
}

hst_duration hst_mean_duration(hst_duration earlier, hst_duration later) {
    const double weight = earlier.calls / (earlier.calls + later.calls);
    hst_duration mean = later;
    mean.calls += earlier.calls;
    mean.seconds += weight * (earlier.seconds - later.seconds);
    mean.cpu_seconds += weight * (earlier.cpu_seconds - later.cpu_seconds);
    for (size_t k = 0; k < HST_CPU_EVENTS; k++) {
        mean.events[k] += weight * (earlier.events[k] - later.events[k]);
    }
    return mean;
}
