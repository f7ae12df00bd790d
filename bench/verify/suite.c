#include "bench/verify/suite.h"

#include "generators/stream.h"

#include <stdlib.h>
#include <string.h>

enum {
    ORDINARY_ROUNDS = 3, /* through the lengths and kinds */
    EDGE_ROUNDS = 5,
    TINY_ROUNDS = 7,
    LONGEST_EDGE_PATTERN = 257, /* in all rounds but the first */
    ORDINARY_SIZE = 4096,       /* a text is longer than tiny by this to three times this */
    COPIES = 24,                /* planted in an ordinary text */
    WORDS = 400,
    LONGEST_WORD = 9,
    LONGEST_PERIOD = 6,
    /* Every binary text and pattern of up to this many symbols is tried. */
    SMALL_TEXT = 8,
    SMALL_PATTERN = 4,
};

/* Beyond HST_EVERY_LENGTH: around the usual sizes of words, vectors and tables. */
static const size_t long_lengths[] = {47,  48,  63,  64,  65,  96,  127,  128, 129,
                                      255, 256, 257, 511, 512, 513, 1000, 1024};

enum { LENGTHS = HST_EVERY_LENGTH + HST_LENGTH(long_lengths) };

static size_t length_at(size_t index) {
    return index < HST_EVERY_LENGTH ? index + 1 : long_lengths[index - HST_EVERY_LENGTH];
}

typedef enum text_kind { BINARY, DNA, LETTERS, PROSE, BYTES, PERIODIC, KINDS } text_kind;

typedef struct maker {
    hst_stream stream;
    uint64_t drawn;
    hst_arena *arena;
    hst_buffer cases; /* of the class in hand */
} maker;

static size_t below(maker *self, size_t bound) {
    return (size_t)hst_stream_below(&self->stream, self->drawn++, bound);
}

static void fill_from(maker *self, hst_bytes symbols, uint8_t *out, size_t n) {
    const hst_stream own = {.key = self->stream.key, .trial = ++self->drawn};
    const hst_radix radix = hst_radix_for((unsigned)symbols.size);
    hst_stream_symbols(&own, &radix, symbols.data, 0, n, out);
}

/* Words between spaces, the early ones of a vocabulary far more often than the late. */
static void fill_prose(maker *self, uint8_t *out, size_t n) {
    uint8_t letters[WORDS * LONGEST_WORD];
    fill_from(self, hst_bytes_of("eeeeetttaaaoooiinnsshhrrdlcumwfgypbvkTI,"), letters,
              sizeof letters);
    for (size_t at = 0; at < n;) {
        const size_t word = below(self, 1 + below(self, 1 + below(self, WORDS)));
        for (size_t i = 0; i <= word % LONGEST_WORD && at < n; i++) {
            out[at++] = letters[word * LONGEST_WORD + i];
        }
        if (at < n) {
            out[at++] = ' ';
        }
    }
}

/* Stretches with a short period, a few patterns long, so that matches overlap. */
static void fill_periodic(maker *self, size_t m, uint8_t *out, size_t n) {
    const size_t period = 1 + below(self, LONGEST_PERIOD);
    uint8_t unit[LONGEST_PERIOD];
    fill_from(self, hst_bytes_of("ab"), unit, period);
    for (size_t at = 0; at < n;) {
        const size_t stretch = m / 2 + below(self, m + LONGEST_PERIOD * LONGEST_PERIOD);
        for (size_t i = 0; i < stretch && at < n; i++) {
            out[at++] = unit[i % period];
        }
        if (at < n) {
            out[at++] = (uint8_t)('a' + below(self, 3));
        }
    }
}

/* No kind has a dot, which is the filler. Bytes are all the others, or only NUL and a high one. */
static void fill_text(maker *self, text_kind kind, size_t m, uint8_t *out, size_t n) {
    static const char *const alphabets[] = {
        [BINARY] = "ab", [DNA] = "ACGT", [LETTERS] = "abcdefghijklmnopqrstuvwxyz"};
    if (kind == PROSE) {
        fill_prose(self, out, n);
    } else if (kind == PERIODIC) {
        fill_periodic(self, m, out, n);
    } else if (kind == BYTES) {
        uint8_t symbols[UINT8_MAX];
        for (size_t i = 0; i < sizeof symbols; i++) {
            symbols[i] = (uint8_t)('.' + 1 + i);
        }
        const hst_bytes all = {symbols, sizeof symbols};
        const hst_bytes two = {(const uint8_t *)"\0\xff", 2};
        fill_from(self, below(self, 3) == 0 ? two : all, out, n);
    } else {
        fill_from(self, hst_bytes_of(alphabets[kind]), out, n);
    }
}

/* A case under construction. The text has a spare symbol on each side. */
typedef struct draft {
    uint8_t *pattern, *text;
    size_t m, n;
} draft;

static bool start(maker *self, size_t m, size_t n, draft *next) {
    uint8_t *const room = hst_arena_alloc(self->arena, m + n + 2, 1);
    self->cases.failed |= room == NULL;
    *next = (draft){.pattern = room, .text = room != NULL ? room + m + 1 : NULL, .m = m, .n = n};
    return room != NULL;
}

/* A new process starts with a stack of zeros, so most cases do. */
static void finish(maker *self, draft made, size_t place) {
    static const uint8_t litters[] = {0, 0, 0, 0, 0xFF, 0x55};
    hst_case whole = {.pattern = {made.pattern, made.m},
                      .text = {made.text, made.n},
                      .place = (uint8_t)place,
                      .litter = litters[below(self, HST_LENGTH(litters))]};
    hst_case_solve(&whole);
    hst_buffer_add(&self->cases, &whole, sizeof whole);
}

/* Copies of the pattern: some side by side or overlapping, and some with one symbol wrong. */
static void plant(maker *self, draft into, size_t low, size_t high) {
    size_t at = low;
    for (size_t copy = 0; copy < COPIES && copy * into.m < (high - low) / 2; copy++) {
        const size_t close = at + 1 + below(self, into.m + 1);
        at = below(self, 4) == 0 && close <= high ? close : low + below(self, high - low + 1);
        memcpy(into.text + at, into.pattern, into.m);
        const size_t flaws[] = {0, into.m - 1, below(self, into.m), below(self, into.m)};
        const size_t flaw = below(self, 2 * HST_LENGTH(flaws));
        if (flaw < HST_LENGTH(flaws)) {
            into.text[at + flaws[flaw]] = into.text[low + below(self, high - low + 1)];
        }
    }
}

static void add_ordinary(maker *self, size_t m, size_t n, text_kind kind, bool planted) {
    draft next;
    if (!start(self, m, n, &next)) {
        return;
    }
    const size_t low = hst_margin(m) + below(self, HST_ALIGNMENTS);
    const size_t end = n - hst_margin(m);
    memset(next.text, '.', n);
    fill_text(self, kind, m, next.text + low, end - low);
    memcpy(next.pattern, next.text + low + below(self, end - m - low + 1), m);
    if (planted) {
        plant(self, next, low, end - m);
    }
    finish(self, next, HST_IN_THE_OPEN + below(self, HST_ALIGNMENTS));
}

static void add_ordinary_cases(maker *self) {
    /* Texts past the range of 16 bits, and as long as those that are timed. */
    static const struct {
        size_t m, n;
        text_kind kind;
    } large[] = {{2, 70000, PROSE},    {4, 300000, DNA},       {8, 300000, BINARY},
                 {16, 1100000, PROSE}, {32, 300000, DNA},      {64, 300000, BINARY},
                 {256, 300000, BYTES}, {1024, 300000, LETTERS}};
    for (size_t round = 0; round < ORDINARY_ROUNDS; round++) {
        for (size_t i = 0; i < LENGTHS * KINDS; i++) {
            const size_t m = length_at(i / KINDS);
            const size_t n = hst_long_text(m) + ORDINARY_SIZE + below(self, 2 * ORDINARY_SIZE);
            add_ordinary(self, m, n, (text_kind)(i % KINDS), round > 0);
        }
    }
    for (size_t i = 0; i < HST_LENGTH(large); i++) {
        add_ordinary(self, large[i].m, large[i].n, large[i].kind, true);
    }
}

/* The pattern is taken from an end of the text, from near one, or from just over one. */
static void add_at_edge(maker *self, size_t m, size_t n, text_kind kind) {
    draft next;
    if (!start(self, m, n, &next)) {
        return;
    }
    fill_text(self, kind, m, next.text - 1, n + 2);
    if (below(self, 2) == 0) {
        next.text[-1] = next.text[n] =
            0; /* as padding is, which a careless matcher takes for text */
    }
    const size_t near = below(self, (n - m < hst_margin(m) ? n - m : hst_margin(m)) + 1);
    const uint8_t *const last = next.text + n - m;
    const uint8_t *const sources[] = {next.text,     last,     next.text + near, last - near,
                                      next.text - 1, last + 1, next.text,        last};
    memcpy(next.pattern, sources[below(self, HST_LENGTH(sources))], m);
    if (below(self, 6) == 0) {
        next.pattern[below(self, m)] = next.text[below(self, n)];
    }
    const size_t places[] = {HST_AT_END, HST_AT_START, HST_AT_START + below(self, HST_ALIGNMENTS)};
    finish(self, next, places[below(self, HST_LENGTH(places))]);
}

static void add_edge_cases(maker *self) {
    for (size_t round = 0; round < EDGE_ROUNDS; round++) {
        for (size_t i = 0; i < LENGTHS * KINDS; i++) {
            const size_t m = length_at(i / KINDS);
            size_t n = hst_long_text(m) + below(self, hst_long_text(0));
            n += below(self, 4) == 0 ? HST_ALIGNMENTS - n % HST_ALIGNMENTS : 0;
            if (round == 0 || m <= LONGEST_EDGE_PATTERN) {
                add_at_edge(self, m, n, (text_kind)(i % KINDS));
            }
        }
    }
}

/* The bits of a number below its highest, as a and b. */
static size_t spell(size_t number, uint8_t *out) {
    size_t size = 0;
    for (; number > 1; number /= 2) {
        out[size++] = (uint8_t)('a' + number % 2);
    }
    return size;
}

static void add_small_cases(maker *self) {
    for (size_t t = (2U << SMALL_TEXT) - 1; t > 0; t--) {
        for (size_t p = 2; p < 2U << SMALL_PATTERN; p++) {
            draft next;
            if (start(self, SMALL_PATTERN, SMALL_TEXT, &next)) {
                next.m = spell(p, next.pattern);
                next.n = spell(t, next.text);
                finish(self, next, (t + p) % 2 == 0 ? HST_AT_END : HST_AT_START);
            }
        }
    }
}

/* For a few patterns every length of text, so that a least n is found to the unit. */
static void add_tiny_cases(maker *self) {
    for (size_t m = 1; m <= HST_EVERY_LENGTH; m *= 2) {
        for (size_t n = hst_long_text(m) - 1; n >= m; n--) {
            add_at_edge(self, m, n, (text_kind)below(self, KINDS));
        }
    }
    for (size_t i = 0; i < TINY_ROUNDS * LENGTHS * KINDS; i++) {
        const size_t m = length_at(i / KINDS % LENGTHS);
        const size_t spares[] = {3, m + 2, hst_long_text(m) - m};
        if (i < LENGTHS * KINDS || m <= LONGEST_EDGE_PATTERN) {
            add_at_edge(self, m, m + below(self, spares[below(self, HST_LENGTH(spares))]),
                        (text_kind)(i % KINDS));
        }
    }
    add_small_cases(self);
}

bool hst_suite_new(hst_suite *suite, uint64_t seed, hst_arena *arena, hst_error *error) {
    static void (*const adders[HST_REACHES])(maker *) = {[HST_ORDINARY] = add_ordinary_cases,
                                                         [HST_EDGE] = add_edge_cases,
                                                         [HST_TINY] = add_tiny_cases};
    maker self = {.stream.key = hst_key_for(seed, HST_FOR_TEXT, 0, 0, 0, (hst_bytes){0}),
                  .arena = arena};
    *suite = (hst_suite){0};
    for (hst_reach reach = 0; reach < HST_REACHES; reach++) {
        self.cases = (hst_buffer){0};
        adders[reach](&self);
        suite->of[reach] = (hst_cases){.at = hst_arena_own(arena, self.cases.data, free),
                                       .count = self.cases.size / sizeof(hst_case)};
        if (suite->of[reach].at == NULL || self.cases.failed) {
            return HST_FAIL_MEMORY(error);
        }
    }
    return true;
}

hst_suite hst_suite_of(const hst_case *given) {
    hst_suite suite = {.is_given = true};
    suite.of[hst_case_reach(given)] = (hst_cases){.at = given, .count = 1};
    return suite;
}
