/* The words in which a matcher is written, so that one source serves for counting and for timing.
 * Each matcher is compiled twice. With HST_COUNTED the words tell the `probe` in scope what the
 * matcher does; without it they are the bare operations. */
#ifndef HST_MATCHERS_PROBE_H
#define HST_MATCHERS_PROBE_H

#include "matchers/algorithm.h"

#ifdef HST_COUNTED

static inline void probe_note(hst_probe *probe, hst_counter counter, hst_event event) {
    probe->counts.of[counter]++;
    if (probe->observe != NULL) {
        const hst_event copy = event;
        probe->observe(probe->context, &copy);
    }
}

static inline uint8_t probe_read(hst_probe *probe, const uint8_t *text, size_t i) {
    probe_note(probe, HST_READS, (hst_event){HST_EVENT_READ, i, 0, false});
    return text[i];
}

static inline bool probe_compare(hst_probe *probe, bool equal, size_t i, size_t j) {
    probe_note(probe, HST_COMPARISONS, (hst_event){HST_EVENT_COMPARE, i, j, equal});
    return equal;
}

#define BUILD(name) hst_##name##_counted
#define WINDOW(i) probe_note(probe, HST_WINDOWS, (hst_event){HST_EVENT_WINDOW, (i), 0, false})
#define SPURIOUS(i) probe_note(probe, HST_SPURIOUS, (hst_event){HST_EVENT_SPURIOUS, (i), 0, false})
#define READ(text, i) probe_read(probe, (text), (i))
#define COMPARE(symbol, i, pattern, j) probe_compare(probe, (symbol) == (pattern)[j], (i), (j))
#define SELF_EQUAL(pattern, i, j) probe_compare(probe, (pattern)[i] == (pattern)[j], (i), (j))

#else

/* The name of the matcher's hst_algorithm, or of anything else that exists in both builds. */
#define BUILD(name) hst_##name##_plain
/* The pattern is aligned at text position i. */
#define WINDOW(i) ((void)probe)
/* The hit at i was no match. */
#define SPURIOUS(i) ((void)probe)
/* Fetches text[i]. */
#define READ(text, i) ((void)probe, (text)[i])
/* Tests a symbol already fetched from text position i against pattern[j]. */
#define COMPARE(symbol, i, pattern, j) ((void)probe, (symbol) == (pattern)[j])
/* Tests two pattern symbols, during preparation. */
#define SELF_EQUAL(pattern, i, j) ((void)probe, (pattern)[i] == (pattern)[j])

#endif

/* Fetches text[i] and tests it against pattern[j]. */
#define EQUAL(text, i, pattern, j) COMPARE(READ(text, i), i, pattern, j)

#endif
