#include "bench/verify/verify.h"

#include "generators/stream.h"
#include "os/clock.h"

#include <string.h>

enum { RANDOM_CASES = 3000, SHRINK_SECONDS = 5 };

typedef struct job {
    hst_watch *watch;
    hst_stream stream;
    uint64_t drawn;
} job;

static size_t below(job *self, size_t bound) {
    return (size_t)hst_stream_below(&self->stream, self->drawn++, bound);
}

/* The bits of a number below its highest. */
static size_t spell(size_t number, uint8_t *out) {
    size_t size = 0;
    for (; number > 1; number /= 2) {
        out[size++] = (uint8_t)('a' + number % 2);
    }
    return size;
}

static bool try_small_cases(hst_watch *watch) {
    bool ok = true;
    for (size_t t = 1; ok && t < 512; t++) {
        for (size_t p = 2; ok && p < 32; p++) {
            watch->current.n = spell(t, watch->current.text);
            watch->current.m = spell(p, watch->current.pattern);
            watch->current.place = (t + p) % 2;
            ok = hst_watch_try(watch);
        }
    }
    return ok;
}

/* Lengths around the usual word and vector sizes; alphabets that take in NUL and high bytes;
 * periodic text for overlaps; and a match at the start, at the end, or ending just past it. */
static void make_case(job *self, size_t number) {
    static const size_t lengths[] = {2, 5, 8, 16, 32, 64, 128, 256};
    static const size_t sizes[] = {2, 4, 26, 256};
    hst_case *const now = &self->watch->current;
    const size_t r = sizes[below(self, HST_LENGTH(sizes))];
    const size_t first = below(self, 3) == 0 ? 255 : 'a';
    now->m = lengths[below(self, HST_LENGTH(lengths))] + below(self, 3) - 1;
    now->n = now->m + (number % 4 == 0   ? below(self, 3)
                       : number % 4 == 1 ? lengths[below(self, HST_LENGTH(lengths))]
                                         : below(self, 600));
    now->place = number % 3 == 2 ? 1 + number / 3 % 64 : number % 3;
    const size_t period = below(self, 3) == 0 ? 1 + below(self, 6) : SIZE_MAX;
    for (size_t i = 0; i <= now->n; i++) {
        now->text[i] = i < period ? (uint8_t)(first + below(self, r)) : now->text[i - period];
    }
    const size_t starts[] = {0, now->n - now->m, now->n - now->m + 1,
                             below(self, now->n - now->m + 1)};
    memcpy(now->pattern, now->text + starts[below(self, HST_LENGTH(starts))], now->m);
    now->pattern[below(self, now->m)] ^= below(self, 5) == 0;
}

static void try_all(void *context) {
    job *const self = context;
    hst_watch_start(self->watch);
    bool ok = try_small_cases(self->watch);
    for (size_t number = 0; ok && number < RANDOM_CASES; number++) {
        make_case(self, number);
        ok = hst_watch_try(self->watch);
    }
}

static void try_current(void *context) {
    hst_watch_start(((job *)context)->watch);
    hst_watch_try(((job *)context)->watch);
}

static void try_growth(void *context) {
    hst_watch_start(((job *)context)->watch);
    hst_watch_growth(((job *)context)->watch);
}

static bool run(job *self, void (*work)(void *), hst_error *error) {
    hst_ending ending = HST_RETURNED;
    self->watch->fault = HST_NO_FAULT;
    const bool ok = hst_isolate(work, self, &ending, error);
    if (self->watch->fault == HST_NO_FAULT && ending != HST_RETURNED) {
        self->watch->fault = ending == HST_TIMED_OUT ? HST_HANG
                             : ending == HST_EXITED  ? HST_EXIT
                                                     : HST_CRASH;
    }
    return ok;
}

static void cut(uint8_t *bytes, size_t *size, size_t at, size_t count) {
    if (at + count <= *size) {
        memmove(bytes + at, bytes + at + count, *size - at - count);
        *size -= count;
    }
}

/* Cuts ever smaller pieces from the text, the pattern or both, and keeps each cut that keeps the
 * fault. */
static bool shrink(job *self, hst_error *error) {
    hst_watch *const watch = self->watch;
    const hst_fault fault = watch->fault;
    const double deadline = hst_seconds() + (fault == HST_HANG ? 0 : SHRINK_SECONDS);
    hst_case best = watch->current;
    bool ok = true;
    for (size_t count = HST_LONGEST_CASE / 2; count > 0; count /= 2) {
        for (size_t step = 0;
             ok && step / 3 * count + count <= best.n && hst_seconds() < deadline;) {
            hst_case *const now = &watch->current;
            *now = best;
            cut(now->text, &now->n, step / 3 * count, step % 3 != 2 ? count : 0);
            cut(now->pattern, &now->m, step / 3 * count,
                step % 3 != 0 && count < now->m ? count : 0);
            const bool smaller = now->n + now->m < best.n + best.m;
            ok = !smaller || run(self, try_current, error);
            if (smaller && watch->fault == fault) {
                best = *now;
            } else {
                step++;
            }
        }
    }
    watch->current = best;
    watch->fault = fault;
    return ok;
}

bool hst_verify(hst_watch *watch, uint64_t seed, const hst_case *given, hst_error *error) {
    job self = {watch, {hst_key_for(seed, HST_FOR_TEXT, 0, 0, 0, (hst_bytes){0}), 0}, 0};
    watch->passed = watch->declined = 0;
    if (given != NULL) {
        watch->current = *given;
        return run(&self, try_current, error);
    }
    if (!run(&self, try_all, error)) {
        return false;
    }
    hst_ending ignored = HST_RETURNED; /* growth is only a note */
    const bool ok = watch->fault != HST_NO_FAULT ? shrink(&self, error) : true;
    const hst_fault fault = watch->fault;
    const bool timed = fault != HST_NO_FAULT || hst_isolate(try_growth, &self, &ignored, error);
    watch->fault = fault;
    return ok && timed;
}
