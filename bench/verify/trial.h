/* Trying a matcher on cases, in a child process, with the text between unreadable pages. */
#ifndef HST_BENCH_VERIFY_TRIAL_H
#define HST_BENCH_VERIFY_TRIAL_H

#include "bench/verify/suite.h"
#include "matchers/matcher.h"

typedef enum hst_outcome {
    HST_UNTRIED,
    HST_PASSED,
    HST_DECLINES,
    HST_TOO_SLOW, /* no answer in time, though it does not hang */
    /* The faults: */
    HST_WRONG,
    HST_OUT_OF_BOUNDS,
    HST_WROTE,
    HST_CRASH,
    HST_HANG,
    HST_EXIT
} hst_outcome;

static inline bool hst_is_fault(hst_outcome outcome) {
    return outcome >= HST_WRONG;
}

/* As a status: "wrong answer", "crash"... */
const char *hst_fault_name(hst_outcome fault);

/* What a text is given, beyond what its case says. */
typedef enum hst_setting {
    HST_AS_PROMISED, /* what the matcher's interface promises: for SMART's form, all of the next */
    HST_GENEROUS,    /* aligned, writable and in the open, whatever its place */
    HST_IN_PLACE,    /* writable, in its place */
    HST_READ_ONLY    /* in its place */
} hst_setting;

/* One matcher on trial. */
typedef struct hst_examiner {
    const hst_matcher *matcher;
    double max_seconds;  /* for one case */
    double patience;     /* times a usual matcher's limit for a case; it grows for a slow one */
    double slowest;      /* the seconds of a case that needed more patience, or 0 */
    bool has_hung;       /* a case has used up max_seconds */
    bool dies_at_length; /* a long pattern in a long text has killed the process */
    hst_error failure;   /* of the system; every later case is then left untried */
    struct hst_docket *docket;
} hst_examiner;

bool hst_examiner_new(hst_examiner *examiner, const hst_matcher *matcher, double max_seconds,
                      hst_arena *arena, hst_error *error);

/* One case in a new process, within a limit that suits the case and the matcher. HST_HANG then
 * means only that the time ran out. */
hst_outcome hst_try_case(hst_examiner *examiner, const hst_case *one, hst_setting setting);

/* The same within a given limit, unless that is 0. */
hst_outcome hst_try_case_for(hst_examiner *examiner, const hst_case *one, hst_setting setting,
                             double seconds);

/* Tries cases in turn, up to the first fault. Returns its index, or the count where there is none.
 */
size_t hst_find_fault(hst_examiner *examiner, hst_cases cases, hst_setting setting);

/* Tries a class of cases as promised, and fills an hst_outcome for each. Once a case has killed the
 * process, the like of it are left untried. Returns false where it gave up before the end, on a
 * matcher that is slow, or keeps hanging or dying. */
bool hst_try_class(hst_examiner *examiner, hst_cases cases, hst_reach reach, uint8_t *outcomes);

/* Whether its time on repetitive text grows with m. */
bool hst_is_quadratic(hst_examiner *examiner);

#endif
