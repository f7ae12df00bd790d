/* One search under watch, against brute force. The text lies between unreadable pages. */
#ifndef HST_BENCH_VERIFY_TRIAL_H
#define HST_BENCH_VERIFY_TRIAL_H

#include "bench/isolate.h"
#include "matchers/matcher.h"

enum { HST_LONGEST_CASE = 2048 };

typedef struct hst_case {
    uint8_t pattern[HST_LONGEST_CASE], text[HST_LONGEST_CASE];
    size_t m, n;
    /* Where the text lies: 0 is flush against the page after it, 1 against the page before, and
     * each further number one byte further from that. */
    size_t place;
} hst_case;

typedef enum hst_fault {
    HST_NO_FAULT,
    HST_WRONG,
    HST_OUT_OF_BOUNDS,
    HST_WROTE,
    HST_CRASH,
    HST_HANG,
    HST_EXIT
} hst_fault;

/* What a child leaves behind, in shared memory. */
typedef struct hst_watch {
    const hst_matcher *matcher;
    bool padded; /* the text is writable and has room around it, as SMART's algorithms expect */
    hst_case current;
    volatile hst_fault fault;
    size_t passed, declined;
    bool quadratic;
} hst_watch;

/* In the child, once. */
void hst_watch_start(hst_watch *watch);

/* Tries watch->current; false on a fault, if it returns at all. */
bool hst_watch_try(hst_watch *watch);

/* Sets watch->quadratic if time on repetitive text grows with m. */
void hst_watch_growth(hst_watch *watch);

#endif
