#include "bench/timing/race.h"

#include "bench/timing/shim.h"
#include "os/clock.h"
#include "os/file.h"
#include "results/record.h"

#include <errno.h>
#include <linux/perf_event.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* What the child leaves for its parent. A fork keeps addresses, so the statuses can be pointers. */
typedef struct board {
    volatile size_t running; /* the matcher that is to blame if the child dies */
    hst_timed matchers[];
} board;

static const char fine[] = "ok";

/* A chain of multiplications and loads from the first-level cache. It must never change, since runs
 * of different releases are compared by it. */
static size_t control_work(const void *context) {
    static volatile uint8_t table[4096];
    (void)context;
    size_t state = 1;
    for (size_t i = 0; i < 16384; i++) {
        state = state * 2862933555777941757U + table[state >> 20 & 4095] + i;
    }
    return state;
}

static void set_deadline(double seconds) {
    const struct itimerval timer = {{0, 0},
                                    {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static int open_counter(uint64_t kind) {
    struct perf_event_attr event = {.type = PERF_TYPE_HARDWARE,
                                    .size = sizeof event,
                                    .config = kind,
                                    .exclude_kernel = 1,
                                    .exclude_hv = 1};
    return (int)syscall(SYS_perf_event_open, &event, 0, -1, -1, 0);
}

static double read_counter(int counter) {
    uint64_t value = 0;
    return counter >= 0 && read(counter, &value, sizeof value) == sizeof value ? (double)value
                                                                               : (double)NAN;
}

static hst_benchmark calibrate(const char *name, size_t (*body)(const void *), const void *context,
                               double seconds, size_t *result) {
    double taken = 0;
    for (int attempt = 0; attempt < 2 && taken < seconds; attempt++) {
        const double start = hst_seconds();
        *result = body(context);
        taken = hst_seconds() - start;
    }
    return (hst_benchmark){name, body, context, (int64_t)ceil(seconds / fmax(taken, 1e-8))};
}

/* Checks a matcher, and adds its two benchmarks if it is right. */
static size_t enter(const hst_race *race, size_t index, hst_timed *timed, hst_benchmark *benchmarks,
                    hst_arena *arena) {
    hst_runner *const runner = hst_arena_alloc(arena, 1, sizeof *runner);
    set_deadline(race->max_time);
    if (runner == NULL ||
        !hst_runner_new(runner, race->rotation, race->matchers[index], arena, &timed->note)) {
        timed->status = "unsupported";
        return 0;
    }
    timed->note = (hst_error){0};
    set_deadline(race->max_time);
    const bool right = hst_runner_is_right(runner);
    size_t matches = 0;
    set_deadline(2 * race->max_time + 2 * race->min_time);
    benchmarks[0] =
        calibrate(hst_arena_printf(arena, "search/%s/%s", race->labels[index], race->name),
                  hst_search_pass, runner, race->min_time, &matches);
    set_deadline(0);
    if (!right || matches != race->rotation->matches) {
        timed->status = "wrong";
        hst_error_set(&timed->note, HST_INVALID, "its matches differ from the reference's");
        return 0;
    }
    const int counters[] = {open_counter(PERF_COUNT_HW_CPU_CYCLES),
                            open_counter(PERF_COUNT_HW_INSTRUCTIONS)};
    const double before[] = {read_counter(counters[0]), read_counter(counters[1])};
    if (counters[0] >= 0) {
        hst_search_pass(runner);
    }
    timed->cycles = (read_counter(counters[0]) - before[0]) / (double)race->rotation->searches;
    timed->instructions =
        (read_counter(counters[1]) - before[1]) / (double)race->rotation->searches;
    close(counters[0]);
    close(counters[1]);
    benchmarks[1] =
        calibrate(hst_arena_printf(arena, "prepare/%s/%s", race->labels[index], race->name),
                  hst_prepare_pass, runner, race->min_time / 8, &matches);
    return 2;
}

/* The child's exit status. Its memory goes with it. */
static int run_child(const hst_race *race, board *shared, const char *path) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGINT, SIG_DFL);
    signal(SIGALRM, SIG_DFL);
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    hst_arena arena = {0};
    hst_benchmark *const benchmarks =
        hst_arena_alloc(&arena, 2 * race->count + 1, sizeof *benchmarks);
    if (benchmarks == NULL) {
        return 1;
    }
    size_t count = 1;
    size_t ignored = 0;
    benchmarks[0] = calibrate(hst_arena_printf(&arena, "control/%s", race->name), control_work,
                              NULL, race->min_time, &ignored);
    for (size_t i = 0; i < race->count; i++) {
        shared->running = i;
        count += shared->matchers[i].status == fine
                     ? enter(race, i, &shared->matchers[i], benchmarks + count, &arena)
                     : 0;
    }
    shared->running = race->count;
    set_deadline(0);
    return hst_run_benchmarks(benchmarks, count, race->repetitions, path);
}

/* Forks until a child gets through, leaving out each matcher that stopped one. */
static bool run_children(const hst_race *race, board *shared, const char *path, hst_error *error) {
    for (;;) {
        shared->running = race->count;
        fflush(NULL);
        const pid_t child = fork();
        if (child == 0) {
            _exit(run_child(race, shared, path));
        }
        int ending = 0;
        while (child < 0 || waitpid(child, &ending, 0) < 0) {
            if (child < 0 || errno != EINTR) {
                return HST_FAIL_ERRNO(error, "cannot start the timing process");
            }
        }
        if (ending == 0 || shared->running == race->count) {
            return ending == 0 || HST_FAIL(error, HST_SYSTEM,
                                           "the timing process failed (wait status %d)", ending);
        }
        hst_timed *const culprit = &shared->matchers[shared->running];
        const bool late = WIFSIGNALED(ending) && WTERMSIG(ending) == SIGALRM;
        culprit->status = late ? "too-slow" : "crashed";
        if (late) {
            hst_error_set(&culprit->note, HST_LIMIT, "a pass took more than --max-time, %g s",
                          race->max_time);
        } else {
            hst_error_set(&culprit->note, HST_SYSTEM, "%s",
                          WIFSIGNALED(ending) ? strsignal(WTERMSIG(ending)) : "it exited");
        }
    }
}

/* The repetitions of the benchmark that was registered as number `family`. */
static double *times_of(const hst_race *race, const json_t *output, size_t family, size_t per_pass,
                        hst_arena *arena) {
    double *const times = hst_arena_alloc(arena, (size_t)race->repetitions, sizeof *times);
    const json_t *const runs = json_object_get(output, "benchmarks");
    int found = 0;
    for (size_t i = 0; times != NULL && i < json_array_size(runs) && found < race->repetitions;
         i++) {
        const json_t *const run = json_array_get(runs, i);
        if (hst_record_count(run, "family_index") == family &&
            json_object_get(run, "repetition_index") != NULL) {
            times[found++] = hst_record_real(run, "real_time") / (double)per_pass;
        }
    }
    return found == race->repetitions ? times : NULL;
}

/* Google Benchmark writes NaN into some aggregates, which is not JSON. */
static json_t *read_output(const char *path, hst_arena *arena) {
    hst_buffer text = {0};
    hst_file_read(path, SIZE_MAX / 4, &text, NULL);
    for (char *at = text.data; at != NULL && (at = strstr(at, "NaN")) != NULL; at += 3) {
        if (at[-1] == '-' || (at[-1] == ' ' && at[-2] == ':')) {
            memset(at, ' ', 3);
            *at = '0';
        }
    }
    json_t *const output =
        hst_arena_own(arena, json_loads(hst_buffer_string(&text), 0, NULL), hst_record_free);
    hst_buffer_free(&text);
    return output;
}

static bool collect(const hst_race *race, const char *path, hst_race_result *result,
                    hst_arena *arena) {
    result->benchmark = read_output(path, arena);
    result->control_ns = times_of(race, result->benchmark, 0, 1, arena);
    bool ok = result->control_ns != NULL;
    for (size_t i = 0, family = 1; ok && i < race->count; i++) {
        hst_timed *const timed = &result->matchers[i];
        if (timed->status == fine) {
            timed->search_ns =
                times_of(race, result->benchmark, family++, race->rotation->searches, arena);
            timed->prepare_ns =
                times_of(race, result->benchmark, family++, race->rotation->patterns, arena);
            ok = timed->search_ns != NULL && timed->prepare_ns != NULL;
        }
    }
    return ok;
}

bool hst_run_race(const hst_race *race, hst_race_result *result, hst_arena *arena,
                  hst_error *error) {
    const char *const folder = hst_folder_temporary(arena, error);
    if (folder == NULL) {
        return false;
    }
    const char *const path = hst_arena_printf(arena, "%s/benchmark.json", folder);
    const size_t size = sizeof(board) + race->count * sizeof(hst_timed);
    *result = (hst_race_result){.matchers = hst_arena_alloc(arena, race->count, sizeof(hst_timed))};
    board *const shared =
        path == NULL || result->matchers == NULL
            ? NULL
            : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == NULL || (intptr_t)shared == -1) {
        return HST_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < race->count; i++) {
        shared->matchers[i] = (hst_timed){.status = fine, .cycles = NAN, .instructions = NAN};
    }
    const bool ran = run_children(race, shared, path, error);
    memcpy(result->matchers, shared->matchers, race->count * sizeof(hst_timed));
    munmap(shared, size);
    return ran && (collect(race, path, result, arena) ||
                   HST_FAIL(error, HST_SYSTEM,
                            "cannot read the timings back from %s; is that disk full?", path));
}
