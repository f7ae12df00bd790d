#include "bench/timing/race.h"

#include "bench/isolate.h"
#include "bench/plugins/plugin.h"
#include "bench/timing/shim.h"
#include "os/clock.h"
#include "os/file.h"
#include "results/record.h"

#include <linux/perf_event.h>
#include <math.h>
#include <sched.h>
#include <string.h>
#include <sys/syscall.h>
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

/* A runner, with what it takes to blame it if the child dies in one of its repetitions. */
typedef struct entrant {
    hst_runner runner;
    board *shared;
    size_t index;
    double allowance; /* in seconds */
} entrant;

static void announce(const void *context) {
    const entrant *const self = context;
    self->shared->running = self->index;
    hst_set_deadline(self->allowance);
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

/* A brief pass is mostly page faults and cache misses the first time. So it is measured again, and
 * gets two iterations or more, which has each repetition warm up first. */
static hst_benchmark calibrate(const char *name, size_t (*body)(const void *), const void *context,
                               double seconds, size_t *result) {
    const double brief = 2e-3;
    double least = HUGE_VAL;
    for (int attempt = 0; attempt < 3 && (attempt == 0 || least < fmax(seconds, brief));
         attempt++) {
        const double start = hst_seconds();
        *result = body(context);
        least = fmin(least, hst_seconds() - start);
    }
    const double iterations = fmax(ceil(seconds / fmax(least, 1e-8)), least < brief ? 2 : 1);
    return (hst_benchmark){name, body, context, (int64_t)iterations, announce};
}

/* Checks a matcher, and adds its two benchmarks if it is right. */
static size_t enter(const hst_race *race, size_t index, board *shared, hst_benchmark *benchmarks,
                    hst_arena *arena) {
    hst_timed *const timed = &shared->matchers[index];
    entrant *const self = hst_arena_alloc(arena, 1, sizeof *self);
    if (self == NULL) {
        _exit(1);
    }
    *self = (entrant){
        .shared = shared, .index = index, .allowance = 3 * race->max_time + 20 * race->min_time};
    hst_runner *const runner = &self->runner;
    hst_set_deadline(race->max_time);
    if (!hst_runner_new(runner, race->rotation, race->matchers[index], arena, &timed->note)) {
        timed->status = "unsupported";
        return 0;
    }
    timed->note = (hst_error){0};
    hst_set_deadline(race->max_time);
    const bool right = hst_runner_is_right(runner);
    size_t matches = 0;
    hst_set_deadline(2 * race->max_time + 3 * race->min_time + 0.01);
    benchmarks[0] =
        calibrate(hst_arena_printf(arena, "search/%s/%s", race->labels[index], race->name),
                  hst_search_pass, runner, race->min_time, &matches);
    announce(self);
    if (matches == HST_DECLINED) {
        timed->status = "unsupported";
        hst_error_set(&timed->note, HST_UNSUPPORTED, "it declines this length");
        return 0;
    }
    if (hst_is_smart(runner->matcher)) {
        hst_error_set(&timed->note, HST_OK, "its search time includes its preparation");
    }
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

typedef struct heat {
    const hst_race *race;
    board *shared;
    const char *path;
} heat;

/* Its memory goes with it. */
static void run_child(void *context) {
    const heat *const self = context;
    const hst_race *const race = self->race;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    hst_arena arena = {0};
    hst_benchmark *const benchmarks =
        hst_arena_alloc(&arena, 2 * race->count + 1, sizeof *benchmarks);
    const entrant control = {.shared = self->shared, .index = race->count};
    if (benchmarks == NULL) {
        _exit(1);
    }
    size_t count = 1;
    size_t ignored = 0;
    benchmarks[0] = calibrate(hst_arena_printf(&arena, "control/%s", race->name), control_work,
                              &control, race->min_time, &ignored);
    for (size_t i = 0; i < race->count; i++) {
        self->shared->running = i;
        count += self->shared->matchers[i].status == fine
                     ? enter(race, i, self->shared, benchmarks + count, &arena)
                     : 0;
    }
    announce(&control);
    hst_run_benchmarks(benchmarks, count, race->repetitions, self->path);
}

/* Forks until a child gets through, leaving out each matcher that stopped one. */
static bool run_children(const hst_race *race, board *shared, const char *path, hst_error *error) {
    for (;;) {
        hst_ending ending = HST_RETURNED;
        shared->running = race->count;
        if (!hst_isolate(run_child, &(heat){race, shared, path}, &ending, error)) {
            return false;
        }
        if (ending == HST_RETURNED || shared->running == race->count) {
            return ending == HST_RETURNED ||
                   HST_FAIL(error, HST_SYSTEM, "the timing process failed");
        }
        hst_timed *const culprit = &shared->matchers[shared->running];
        culprit->status = hst_ending_name(ending);
        hst_error_set(&culprit->note, HST_LIMIT, "%s",
                      ending == HST_TIMED_OUT ? "it hung, or a pass took more than --max-time"
                                              : "`haystat verify` may show why");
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
    board *const shared =
        hst_shared_memory(sizeof(board) + race->count * sizeof(hst_timed), arena, error);
    if (path == NULL || shared == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    *result = (hst_race_result){.matchers = shared->matchers};
    for (size_t i = 0; i < race->count; i++) {
        shared->matchers[i] = (hst_timed){.status = fine, .cycles = NAN, .instructions = NAN};
    }
    return run_children(race, shared, path, error) &&
           (collect(race, path, result, arena) ||
            HST_FAIL(error, HST_SYSTEM, "cannot read the timings back from %s; is that disk full?",
                     path));
}
