/* Interface 2 of a haystat plug-in: define `haystat_matcher`, and write its search in the words
 * below, as haystat's own matchers are written. examples/plugin.c is a whole one.
 *
 * In the build that is timed the words are the bare operations. In the counted build they tell the
 * `probe` in scope what the matcher does.
 *
 *   WINDOW(i)                      the pattern is aligned at text position i
 *   WINDOW_KNOWING(i, known)       the same, and its first `known` symbols are known to match; may
 *                                  be repeated, since only a new alignment counts
 *   ALIGNED(i, known)              the same for a matcher that has no windows to count
 *   READ(text, i)                  fetches text[i]; `text` is the pointer that search was given
 *   EQUAL(text, i, pattern, j)     fetches text[i] and tests it against pattern[j]
 *   EQUAL_TO(text, i, symbol, j)   the same, where pattern[j] is kept in a variable
 *   SELF_EQUAL(pattern, i, j)      tests two pattern symbols, during preparation
 *   SPURIOUS(i)                    the hit at i was no match
 *   MATCH_ENDS_SEARCH(i)           adds one to the variable `matches`, reports a match at i, and
 *                                  says whether the search must end
 *
 * Each evaluates its arguments once, but those that it needs only for counting it may not evaluate
 * at all. */
#ifndef HAYSTAT_MATCHER_H
#define HAYSTAT_MATCHER_H

#include "haystat_plugin.h"

#include <stdbool.h>

#define HAYSTAT_MATCHER_VERSION 2

typedef struct haystat_query {
    const uint8_t *pattern; /* stays in place until the query is released */
    size_t m;               /* at least 1 */
    void *tables;           /* whatever prepare builds; search only reads it */
} haystat_query;

/* A stepwise matcher has an exact cost. It announces each alignment before it works on it, and
 * there reads only the window and the symbol after it, always through the words.
 * From one alignment to the next it remembers nothing but how
 * long a prefix is known to match. haystat checks the claim, and refuses a false one. */
typedef enum haystat_steps {
    HAYSTAT_NOT_STEPWISE,
    HAYSTAT_WHOLE_WINDOWS, /* stepwise, and ends at the first window that does not fit */
    HAYSTAT_TO_THE_END     /* stepwise, and scans to the text's last symbol, as KMP does */
} haystat_steps;

/* What a stepwise matcher's work depends on. The less, the further exact costs reach. */
typedef enum haystat_symbol_use {
    HAYSTAT_TESTS_SYMBOLS, /* only on which symbols equal which of the pattern's */
    HAYSTAT_SORTS_SYMBOLS, /* also on the order or the values of the pattern's symbols */
    HAYSTAT_HASHES_SYMBOLS /* on the value of every symbol, even of those that the pattern lacks */
} haystat_symbol_use;

typedef enum haystat_word {
    HAYSTAT_WORD_WINDOW,
    HAYSTAT_WORD_WINDOW_KNOWING,
    HAYSTAT_WORD_ALIGNED,
    HAYSTAT_WORD_READ,
    HAYSTAT_WORD_EQUAL,
    HAYSTAT_WORD_UNEQUAL,
    HAYSTAT_WORD_SPURIOUS
} haystat_word;

/* For the words' own use. */
typedef struct haystat_probe {
    void (*tell)(void *listener, haystat_word word, size_t i, size_t j);
    void *listener;
    haystat_report report; /* NULL where only the number of matches is wanted */
    void *context;
} haystat_probe;

typedef struct haystat_matcher_interface {
    unsigned version;  /* HAYSTAT_MATCHER_VERSION */
    unsigned counters; /* those that the words keep: HAYSTAT_WINDOWS | HAYSTAT_READS... */
    haystat_steps steps;
    haystat_symbol_use symbol_use;

    /* Sets query->tables; may be NULL. Returning false declines the pattern. */
    bool (*prepare)(haystat_query *query, haystat_probe *probe);

    /* n is at least m. Finds matches from left to right, and returns how many it found. */
    size_t (*search)(const haystat_query *query, const uint8_t *text, size_t n,
                     haystat_probe *probe);

    void (*release)(haystat_query *query); /* NULL where free(query->tables) does it */
} haystat_matcher_interface;

extern const haystat_matcher_interface haystat_matcher;

#ifndef HAYSTAT_WITHOUT_WORDS /* haystat itself has its own */

#ifdef HAYSTAT_COUNTED
#define HAYSTAT_TELL(word, i, j) probe->tell(probe->listener, (word), (i), (j))
#else
#define HAYSTAT_TELL(word, i, j) ((void)probe, (void)sizeof((i) + (j)))
#endif

static inline uint8_t haystat_read(haystat_probe *probe, const uint8_t *text, size_t i) {
    HAYSTAT_TELL(HAYSTAT_WORD_READ, i, 0);
    return text[i];
}

static inline bool haystat_test(haystat_probe *probe, uint8_t a, uint8_t b, size_t i, size_t j) {
    HAYSTAT_TELL(a == b ? HAYSTAT_WORD_EQUAL : HAYSTAT_WORD_UNEQUAL, i, j);
    return a == b;
}

static inline bool haystat_equal_to(haystat_probe *probe, const uint8_t *text, size_t i,
                                    uint8_t symbol, size_t j) {
    return haystat_test(probe, haystat_read(probe, text, i), symbol, i, j);
}

static inline bool haystat_equal(haystat_probe *probe, const uint8_t *text, size_t i,
                                 const uint8_t *pattern, size_t j) {
    return haystat_equal_to(probe, text, i, pattern[j], j);
}

static inline bool haystat_self_equal(haystat_probe *probe, const uint8_t *pattern, size_t i,
                                      size_t j) {
    return haystat_test(probe, pattern[i], pattern[j], i, j);
}

#define WINDOW(i) HAYSTAT_TELL(HAYSTAT_WORD_WINDOW, i, 0)
#define WINDOW_KNOWING(i, known) HAYSTAT_TELL(HAYSTAT_WORD_WINDOW_KNOWING, i, known)
#define ALIGNED(i, known) HAYSTAT_TELL(HAYSTAT_WORD_ALIGNED, i, known)
#define READ(text, i) haystat_read(probe, (text), (i))
#define EQUAL(text, i, pattern, j) haystat_equal(probe, (text), (i), (pattern), (j))
#define EQUAL_TO(text, i, symbol, j) haystat_equal_to(probe, (text), (i), (symbol), (j))
#define SELF_EQUAL(pattern, i, j) haystat_self_equal(probe, (pattern), (i), (j))
#define SPURIOUS(i) HAYSTAT_TELL(HAYSTAT_WORD_SPURIOUS, i, 0)
#define MATCH_ENDS_SEARCH(i)                                                                       \
    (matches++, probe->report != NULL && !probe->report(probe->context, (i)))

#endif
#endif
