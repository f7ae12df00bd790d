/* One search that a matcher is tried on, and how it is written down. */
#ifndef HST_BENCH_VERIFY_CASE_H
#define HST_BENCH_VERIFY_CASE_H

#include "base/arena.h"
#include "base/buffer.h"

enum { HST_LONGEST_CASE_PATTERN = 2048, HST_LONGEST_CASE_TEXT = 3 << 19 };

/* Where the text lies. The 64 places from HST_AT_START and from HST_IN_THE_OPEN on are each one
 * byte further from an aligned address. */
enum {
    HST_AT_END = 0,       /* against an unreadable page after it */
    HST_AT_START = 1,     /* against one before it */
    HST_ALIGNMENTS = 64,  /* the widest vector */
    HST_IN_THE_OPEN = 65, /* with zeros on both sides */
    HST_PLACES = HST_IN_THE_OPEN + HST_ALIGNMENTS
};

/* What a search must find. */
typedef struct hst_answer {
    size_t count;
    size_t first;       /* or HST_NOT_FOUND */
    uint64_t signature; /* of the offsets, in their order */
} hst_answer;

#define HST_NO_MATCHES ((hst_answer){.first = HST_NOT_FOUND})

/* An hst_match_fn that adds to an hst_answer. */
bool hst_answer_add(void *answer, size_t offset, size_t index);

typedef struct hst_case {
    hst_bytes pattern, text;
    uint8_t place;
    uint8_t litter; /* the byte that fills the unused stack, where variables start out */
    hst_answer answer;
} hst_case;

/* Sets the answer, by brute force. */
void hst_case_solve(hst_case *self);

/* How ordinary a case is, and so how much a fault in it matters. The worst comes first. */
typedef enum hst_reach { HST_ORDINARY, HST_EDGE, HST_TINY, HST_REACHES } hst_reach;

const char *hst_reach_name(hst_reach reach);

/* A shorter text is tiny. Matchers that slide eight windows at once want room for all of them. */
static inline size_t hst_long_text(size_t m) {
    return 256 + 8 * m;
}

/* In an ordinary text, this many symbols at each end are ones that the pattern lacks. */
static inline size_t hst_margin(size_t m) {
    return 32 + m;
}

hst_reach hst_case_reach(const hst_case *self);

/* A symbol that the pattern lacks, printable if possible; -1 where it has all 256. */
int hst_filler_for(hst_bytes pattern);

/* PATTERN:TEXT:PLACE, and :LITTER unless that is 0. The first two are in hexadecimal, where a run
 * is written as its byte, an x, its length and a dot: 2ex100. is a hundred bytes 2e. */
void hst_case_write(const hst_case *self, hst_buffer *out);
bool hst_case_read(const char *words, hst_case *self, hst_arena *arena, hst_error *error);

/* For people: a text's start, with a long run as .{100}. */
void hst_abbreviate(hst_bytes text, hst_buffer *out);

#endif
