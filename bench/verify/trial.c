#include "bench/verify/trial.h"

#include "bench/plugins/plugin.h"
#include "os/clock.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ROOM = 1 << 16, GUARD = 1 << 20, SECONDS_A_CASE = 2 };

/* The child watches one matcher, and a signal handler takes no context. */
static hst_watch *watched;
static uint8_t *writable; /* the same memory as `fenced` */
static uint8_t *fenced;
static const uint8_t *text_start;

static void on_fault(int number, siginfo_t *info, void *context) {
    (void)number;
    (void)context;
    const uintptr_t at = (uintptr_t)info->si_addr;
    const bool in_text = at - (uintptr_t)fenced < ROOM;
    watched->fault = in_text                                               ? HST_WROTE
                     : at - ((uintptr_t)fenced - GUARD) < ROOM + 2 * GUARD ? HST_OUT_OF_BOUNDS
                                                                           : HST_CRASH;
    _exit(1);
}

void hst_watch_start(hst_watch *watch) {
    const int file = memfd_create("text", 0);
    uint8_t *const guards =
        mmap(NULL, ROOM + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (ftruncate(file, ROOM) != 0 || (intptr_t)guards == -1) {
        _exit(1);
    }
    watched = watch;
    writable = mmap(NULL, ROOM, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    fenced = mmap(guards + GUARD, ROOM, PROT_READ | (watch->padded ? PROT_WRITE : 0),
                  MAP_SHARED | MAP_FIXED, file, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
}

/* Where there is room after the text, it holds the rest of a match that the text ends in the middle
 * of. */
static void lay_out(const hst_watch *watch) {
    const hst_case *const now = &watch->current;
    const size_t start = watch->padded     ? 4096 + now->place
                         : now->place == 0 ? ROOM - now->n
                                           : now->place - 1;
    if (watch->padded) {
        memset(writable + start - HST_SMART_PADDING, 0, now->n + now->m + 2 * HST_SMART_PADDING);
    } else if (now->place > 0) {
        writable[start + now->n] = now->m > 0 ? now->pattern[now->m - 1] : 0;
    }
    memcpy(writable + start, now->text, now->n);
    text_start = fenced + start;
}

typedef struct offsets {
    size_t at[HST_LONGEST_CASE + 2], count;
} offsets;

static bool keep(void *context, size_t offset, size_t index) {
    offsets *const found = context;
    found->at[found->count++] = offset + index;
    return found->count < HST_LENGTH(found->at);
}

static bool reports_offsets(const hst_searcher *searcher, size_t n, const offsets *right) {
    static offsets found;
    found.count = 0;
    return hst_find_all(searcher, text_start, n, keep, &found) == right->count &&
           found.count == right->count &&
           memcmp(found.at, right->at, found.count * sizeof *found.at) == 0 &&
           hst_find_first(searcher, text_start, n) ==
               (right->count > 0 ? right->at[0] : HST_NOT_FOUND);
}

bool hst_watch_try(hst_watch *watch) {
    static offsets right;
    const hst_case *const now = &watch->current;
    right.count = 0;
    for (size_t i = 0; i + now->m <= now->n; i++) {
        if (memcmp(now->text + i, now->pattern, now->m) == 0) {
            keep(&right, i, 0);
        }
    }
    lay_out(watch);
    hst_set_deadline(SECONDS_A_CASE);
    hst_searcher *const searcher = hst_prepare(watch->matcher, now->pattern, now->m, NULL);
    const size_t matches =
        searcher != NULL ? hst_count(searcher, text_start, now->n) : HST_DECLINED;
    const bool is_right = matches == HST_DECLINED ||
                          (matches == right.count && (hst_is_smart(watch->matcher) ||
                                                      reports_offsets(searcher, now->n, &right)));
    const bool changed =
        memcmp(text_start, now->text, now->n) != 0 ||
        (searcher != NULL && memcmp(hst_searcher_pattern(searcher), now->pattern, now->m) != 0);
    hst_searcher_free(searcher);
    watch->fault = changed ? HST_WROTE : is_right ? HST_NO_FAULT : HST_WRONG;
    watch->declined += matches == HST_DECLINED;
    watch->passed += matches != HST_DECLINED && now->m > 0 && now->m <= now->n;
    return watch->fault == HST_NO_FAULT;
}

/* The least of three times, with the odd symbol nowhere, first or last. */
static double repetitive_seconds(const hst_matcher *matcher, size_t m, size_t odd) {
    uint8_t pattern[512];
    memset(pattern, 'a', sizeof pattern);
    pattern[odd == 1 ? 0 : m - 1] = odd == 0 ? 'a' : 'b';
    hst_searcher *const searcher = hst_prepare(matcher, pattern, m, NULL);
    double least = HUGE_VAL;
    for (size_t i = 0; searcher != NULL && i < 3; i++) {
        memset(writable, 'a', ROOM);
        const double start = hst_seconds();
        hst_count(searcher, fenced + ROOM / 4, ROOM / 4);
        least = fmin(least, hst_seconds() - start);
    }
    hst_searcher_free(searcher);
    return searcher != NULL ? least : (double)NAN;
}

void hst_watch_growth(hst_watch *watch) {
    hst_set_deadline(10);
    for (size_t odd = 0; odd < 3; odd++) {
        const double longer = repetitive_seconds(watch->matcher, 512, odd);
        watch->quadratic =
            watch->quadratic ||
            (longer > 5e-4 && longer > 6 * repetitive_seconds(watch->matcher, 16, odd));
    }
}
