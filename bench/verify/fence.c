#include "bench/verify/fence.h"

#include "bench/plugins/plugin.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum {
    OPEN_START = 1 << 16, /* a multiple of any page's size */
    ROOM = HST_LONGEST_CASE_TEXT + 2 * OPEN_START,
    GUARD = 1 << 20,
    LITTERED_STACK = 96 << 10, /* SMART's usual tables of 4200 and of 256 entries fit in this */
    REPETITIVE_TEXT = 1 << 14,
};

/* The child watches one matcher, and a signal handler takes no context. */
static struct {
    const hst_matcher *matcher;
    bool generous;
    uint8_t *room;   /* writable */
    uint8_t *fenced; /* the same memory, as the matcher sees it */
    hst_bytes text;  /* in hand, within `fenced` */
    volatile hst_outcome *fault;
} fence;

static void on_fault(int number, siginfo_t *info, void *context) {
    (void)number;
    (void)context;
    const uintptr_t at = (uintptr_t)info->si_addr;
    if (at - (uintptr_t)fence.text.data < fence.text.size) {
        *fence.fault = HST_WROTE;
    } else if (at - ((uintptr_t)fence.fenced - GUARD) < ROOM + 2 * GUARD) {
        *fence.fault = HST_OUT_OF_BOUNDS;
    } else {
        *fence.fault = HST_CRASH;
    }
    _exit(1);
}

void hst_fence_raise(const hst_matcher *matcher, hst_setting setting, volatile hst_outcome *fault) {
    if (setting == HST_AS_PROMISED) {
        setting = hst_is_smart(matcher) ? HST_GENEROUS : HST_READ_ONLY;
    }
    const int file = memfd_create("text", 0);
    uint8_t *const guards =
        mmap(NULL, ROOM + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (ftruncate(file, ROOM) != 0 || (intptr_t)guards == -1) {
        _exit(1);
    }
    fence.matcher = matcher;
    fence.generous = setting == HST_GENEROUS;
    fence.fault = fault;
    fence.room = mmap(NULL, ROOM, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    fence.fenced =
        mmap(guards + GUARD, ROOM, PROT_READ | (setting == HST_READ_ONLY ? 0 : PROT_WRITE),
             MAP_SHARED | MAP_FIXED, file, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
}

static size_t start_of(const hst_case *one) {
    if (fence.generous) {
        return OPEN_START;
    }
    if (one->place == HST_AT_END) {
        return ROOM - one->text.size;
    }
    const size_t place = one->place;
    return place >= HST_IN_THE_OPEN ? OPEN_START + place - HST_IN_THE_OPEN : place - HST_AT_START;
}

/* Unless the text is promised zeros after it, the next byte completes a match that it ends in. */
static void lay_out(const hst_case *one) {
    const size_t start = start_of(one);
    memcpy(fence.room + start, one->text.data, one->text.size);
    if (!hst_is_smart(fence.matcher) && start < OPEN_START && one->pattern.size > 0) {
        fence.room[start + one->text.size] = one->pattern.data[one->pattern.size - 1];
    }
    fence.text = (hst_bytes){fence.fenced + start, one->text.size};
}

/* Leaves zeros again wherever the matcher was free to write. */
static void clear_away(const hst_case *one) {
    const size_t start = start_of(one);
    const size_t low = start > HST_SMART_PADDING ? start - HST_SMART_PADDING : 0;
    const size_t high = start + one->text.size + one->pattern.size + HST_SMART_PADDING;
    memset(fence.room + low, 0, (high < ROOM ? high : ROOM) - low);
}

/* So that a matcher which reads a variable before it sets it does the same in every run. */
__attribute__((noinline, no_sanitize("address"))) static void litter_stack(uint8_t litter) {
    uint8_t unused[LITTERED_STACK];
    void *(*const volatile fill)(void *, int, size_t) = memset;
    fill(unused, litter, sizeof unused);
}

static bool reports_offsets(const hst_searcher *searcher, const hst_answer *right) {
    hst_answer given = HST_NO_MATCHES;
    const hst_bytes text = fence.text;
    return hst_find_all(searcher, text.data, text.size, hst_answer_add, &given) == right->count &&
           given.count == right->count && given.signature == right->signature &&
           hst_find_first(searcher, text.data, text.size) == right->first;
}

static hst_outcome judge(const hst_searcher *searcher, const hst_case *one) {
    litter_stack(one->litter);
    const size_t matches = hst_count(searcher, fence.text.data, fence.text.size);
    if (matches == HST_DECLINED && hst_is_smart(fence.matcher)) {
        return HST_DECLINES;
    }
    const bool right = matches == one->answer.count &&
                       (hst_is_smart(fence.matcher) || reports_offsets(searcher, &one->answer));
    if (memcmp(fence.text.data, one->text.data, one->text.size) != 0 ||
        memcmp(hst_searcher_pattern(searcher), one->pattern.data, one->pattern.size) != 0) {
        return HST_WROTE;
    }
    return right ? HST_PASSED : HST_WRONG;
}

hst_outcome hst_fence_try(const hst_case *one) {
    lay_out(one);
    if (hst_is_plugin(fence.matcher) && !hst_is_smart(fence.matcher)) {
        litter_stack(one->litter);
    }
    hst_searcher *const searcher =
        hst_prepare(fence.matcher, one->pattern.data, one->pattern.size, NULL);
    const hst_outcome outcome = searcher != NULL ? judge(searcher, one) : HST_DECLINES;
    hst_searcher_free(searcher);
    clear_away(one);
    return outcome;
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The least of three times for a^m, but for a b at `odd` if that is below m. */
static double least_seconds(size_t m, size_t odd) {
    uint8_t pattern[HST_LONGEST_CASE_PATTERN];
    memset(pattern, 'a', sizeof pattern);
    pattern[odd] = 'b';
    hst_searcher *const searcher = hst_prepare(fence.matcher, pattern, m, NULL);
    double least = NAN;
    for (size_t i = 0; searcher != NULL && i < 3; i++) {
        memset(fence.room + OPEN_START, 'a', REPETITIVE_TEXT);
        const double start = cpu_seconds();
        if (hst_count(searcher, fence.fenced + OPEN_START, REPETITIVE_TEXT) != HST_DECLINED) {
            least = fmin(least, cpu_seconds() - start);
        }
    }
    hst_searcher_free(searcher);
    return least;
}

double hst_fence_repetitive_seconds(size_t m) {
    return fmax(least_seconds(m, m), fmax(least_seconds(m, 0), least_seconds(m, m - 1)));
}
