#include "bench/verify/shrink.h"

#include "os/clock.h"

#include <string.h>

enum { SHRINK_SECONDS = 5, MOST_ATTEMPTS = 600 };

typedef enum change { CUT_PATTERN, CUT_TEXT, CUT_BOTH, BLANK_TEXT, CHANGES } change;

/* Room for a pattern and a text. */
typedef struct sheet {
    uint8_t *pattern, *text;
} sheet;

typedef struct shrinker {
    hst_examiner *examiner;
    hst_outcome fault;
    hst_reach reach;
    hst_case best;
    sheet kept, spare; /* `best` is on the first */
    size_t attempts;
    double end;
} shrinker;

static hst_bytes without(hst_bytes from, size_t at, size_t count, uint8_t *room) {
    memcpy(room, from.data, at);
    memcpy(room + at, from.data + at + count, from.size - at - count);
    return (hst_bytes){room, from.size - count};
}

/* Writes the changed case on the spare sheet. False where the change does not apply. */
static bool apply(const shrinker *self, change kind, size_t at, size_t count, hst_case *next) {
    const hst_case *const best = &self->best;
    const bool cuts_pattern = kind == CUT_PATTERN || kind == CUT_BOTH;
    const bool cuts_text = kind == CUT_TEXT || kind == CUT_BOTH;
    /* A lone symbol is a special case in many matchers, and would often show another fault. */
    const size_t shortest = self->reach == HST_TINY ? 1 : 2;
    if (cuts_pattern &&
        (at + count > best->pattern.size || best->pattern.size < count + shortest)) {
        return false;
    }
    *next = *best;
    next->pattern = without(best->pattern, cuts_pattern ? at : 0, cuts_pattern ? count : 0,
                            self->spare.pattern);
    next->text = without(best->text, cuts_text ? at : 0, cuts_text ? count : 0, self->spare.text);
    if (kind != BLANK_TEXT) {
        return true;
    }
    const int filler = hst_filler_for(best->pattern);
    memset(self->spare.text + at, filler, count);
    return self->reach != HST_TINY && filler >= 0 &&
           memcmp(next->text.data + at, best->text.data + at, count) != 0;
}

static bool improves(shrinker *self, change kind, size_t at, size_t count) {
    hst_case next;
    if (!apply(self, kind, at, count, &next) || hst_case_reach(&next) > self->reach) {
        return false;
    }
    hst_case_solve(&next);
    self->attempts++;
    if (hst_try_case(self->examiner, &next, HST_AS_PROMISED) != self->fault) {
        return false;
    }
    const sheet freed = self->kept;
    self->kept = self->spare;
    self->spare = freed;
    self->best = next;
    return true;
}

static bool may_go_on(const shrinker *self) {
    return self->attempts < MOST_ATTEMPTS && hst_seconds() < self->end;
}

/* Tries a change on each piece of a size, and says whether any helped. */
static bool sweep(shrinker *self, change kind, size_t count) {
    bool helped = false;
    for (size_t at = 0; at + count <= self->best.text.size && may_go_on(self);) {
        const uint8_t *const piece = self->best.text.data + at;
        const bool as_before =
            kind == CUT_TEXT && at > 0 && memcmp(piece - count, piece, count) == 0;
        const bool kept = !as_before && improves(self, kind, at, count);
        helped |= kept;
        at += kept && kind != BLANK_TEXT ? 0 : count;
    }
    return helped;
}

static bool sweep_ever_finer(shrinker *self) {
    bool helped = false;
    size_t count = 1;
    while (2 * count <= self->best.text.size) {
        count *= 2;
    }
    for (; count > 0; count /= 2) {
        for (change kind = 0; kind < CHANGES; kind++) {
            helped |= sweep(self, kind, count);
        }
    }
    return helped;
}

static sheet sheet_for(const hst_case *one, hst_arena *arena) {
    uint8_t *const room = hst_arena_alloc(arena, one->pattern.size + one->text.size, 1);
    return (sheet){.pattern = room, .text = room != NULL ? room + one->pattern.size : NULL};
}

bool hst_shrink_case(hst_examiner *examiner, hst_case *failing, hst_outcome fault,
                     hst_arena *arena) {
    shrinker self = {.examiner = examiner,
                     .fault = fault,
                     .reach = hst_case_reach(failing),
                     .best = *failing,
                     .kept = sheet_for(failing, arena),
                     .spare = sheet_for(failing, arena),
                     .end = hst_seconds() + SHRINK_SECONDS};
    if (self.kept.pattern == NULL || self.spare.pattern == NULL) {
        return false;
    }
    self.best.litter = 0;
    if (failing->litter != 0 && hst_try_case(examiner, &self.best, HST_AS_PROMISED) != fault) {
        self.best.litter = failing->litter;
    }
    for (bool helped = true; helped && may_go_on(&self);) {
        helped = sweep_ever_finer(&self);
    }
    *failing = self.best;
    return true;
}

bool hst_embed_case(hst_examiner *examiner, hst_case *failing, hst_outcome fault,
                    hst_arena *arena) {
    const size_t added = hst_long_text(failing->pattern.size);
    const size_t n = failing->text.size;
    const int filler = hst_filler_for(failing->pattern);
    uint8_t *const room = hst_arena_alloc(arena, n + 2 * added, 1);
    if (room == NULL || filler < 0 || n + 2 * added > HST_LONGEST_CASE_TEXT) {
        return false;
    }
    memset(room, filler, n + 2 * added);
    memcpy(room + added, failing->text.data, n);
    hst_case wider[] = {*failing, *failing, *failing};
    wider[0].text = (hst_bytes){room, n + 2 * added};
    wider[0].place = HST_IN_THE_OPEN;
    wider[1].text = (hst_bytes){room, n + added};
    wider[2].text = (hst_bytes){room + added, n + added};
    for (size_t i = 0; i < HST_LENGTH(wider); i++) {
        hst_case_solve(&wider[i]);
        if (hst_case_reach(&wider[i]) < hst_case_reach(failing) &&
            hst_try_case(examiner, &wider[i], HST_AS_PROMISED) == fault) {
            *failing = wider[i];
            return true;
        }
    }
    return false;
}
