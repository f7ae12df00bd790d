#include "bench/verify/verify.h"

#include "bench/plugins/plugin.h"
#include "bench/verify/shrink.h"

#include <ctype.h>

enum {
    CANDIDATES = 8, /* failing cases that are tried alone, to find one that needs no history */
    REPEATS = 12,   /* of the case that is shown */
};

typedef struct inquiry {
    hst_examiner examiner;
    hst_outcomes outcomes;
    hst_review *review;
    hst_arena *arena;
} inquiry;

static size_t count_of(const hst_outcomes *outcomes, hst_reach reach, hst_outcome wanted) {
    size_t count = 0;
    for (size_t i = 0; i < outcomes->suite->of[reach].count; i++) {
        count += outcomes->of[reach][i] == wanted;
    }
    return count;
}

static bool try_classes(inquiry *self) {
    hst_outcomes *const outcomes = &self->outcomes;
    bool keeps_hanging = false;
    for (hst_reach reach = 0; reach < HST_REACHES; reach++) {
        const hst_cases cases = outcomes->suite->of[reach];
        outcomes->of[reach] = hst_arena_alloc(self->arena, cases.count, 1);
        if (outcomes->of[reach] == NULL) {
            return false;
        }
        if (!keeps_hanging && cases.count > 0) {
            outcomes->whole[reach] =
                hst_try_class(&self->examiner, cases, reach, outcomes->of[reach]);
            keeps_hanging = !outcomes->whole[reach] && self->examiner.slowest == 0 &&
                            count_of(outcomes, reach, HST_HANG) > 0;
        }
    }
    return true;
}

static bool is_readable(const hst_case *one) {
    return one->pattern.size > 0 && isprint(one->pattern.data[0]) && one->text.size > 0 &&
           isprint(one->text.data[one->text.size / 2]);
}

/* Which failing case is the better one to show: the likelier to be met, and then the one with the
 * shorter pattern, that can be read, and with the shorter text. */
static bool is_plainer(const hst_case *a, const hst_case *b) {
    if ((a->litter == 0) != (b->litter == 0)) {
        return a->litter == 0;
    }
    if ((a->pattern.size > 1) != (b->pattern.size > 1)) {
        return a->pattern.size > 1;
    }
    if (a->pattern.size != b->pattern.size) {
        return a->pattern.size < b->pattern.size;
    }
    if (is_readable(a) != is_readable(b)) {
        return is_readable(a);
    }
    return a->text.size < b->text.size;
}

/* The index of the plainest failing case that is less plain than `after`; the count for none. */
static size_t next_failure(const hst_outcomes *outcomes, hst_reach reach, const hst_case *after) {
    const hst_cases cases = outcomes->suite->of[reach];
    size_t best = cases.count;
    for (size_t i = 0; i < cases.count; i++) {
        if (hst_is_fault(outcomes->of[reach][i]) &&
            (after == NULL || is_plainer(after, &cases.at[i])) &&
            (best == cases.count || is_plainer(&cases.at[i], &cases.at[best]))) {
            best = i;
        }
    }
    return best;
}

/* Takes a failing case of the class, if it has one, and if possible one that fails alone. */
static void choose_failure(inquiry *self, hst_reach reach) {
    hst_review *const review = self->review;
    const hst_cases cases = self->outcomes.suite->of[reach];
    size_t index = next_failure(&self->outcomes, reach, NULL);
    for (size_t tried = 0; tried < CANDIDATES && index < cases.count; tried++) {
        const hst_outcome seen = self->outcomes.of[reach][index];
        /* Only a case that ran out of time before may be taken for a hang now. */
        const double seconds = seen == HST_HANG ? 0 : self->examiner.max_seconds;
        const hst_outcome alone =
            hst_try_case_for(&self->examiner, &cases.at[index], HST_AS_PROMISED, seconds);
        if (tried == 0 || hst_is_fault(alone)) {
            review->failing = cases.at[index];
            review->fault = hst_is_fault(alone) ? alone : seen;
            review->steadiness = hst_is_fault(alone) ? HST_STEADY : HST_ON_HISTORY;
            review->reach = reach;
        }
        if (hst_is_fault(alone)) {
            return;
        }
        index = next_failure(&self->outcomes, reach, &cases.at[index]);
    }
}

static hst_steadiness steadiness_of(inquiry *self) {
    static const uint8_t litters[] = {0, 0xFF, 0x55};
    const hst_review *const review = self->review;
    size_t failures = 0;
    for (size_t i = 0; i < REPEATS; i++) {
        failures += hst_is_fault(hst_try_case(&self->examiner, &review->failing, HST_AS_PROMISED));
    }
    if (failures < REPEATS) {
        return failures == 0 && review->steadiness == HST_ON_HISTORY ? HST_ON_HISTORY
                                                                     : HST_BY_CHANCE;
    }
    hst_case other = review->failing;
    for (size_t i = 0; i < HST_LENGTH(litters); i++) {
        other.litter = litters[i];
        if (!hst_is_fault(hst_try_case(&self->examiner, &other, HST_AS_PROMISED))) {
            return HST_ON_LITTER;
        }
    }
    return HST_STEADY;
}

static bool simplify(inquiry *self) {
    hst_review *const review = self->review;
    if (self->outcomes.suite->is_given || review->steadiness == HST_ON_HISTORY) {
        return true;
    }
    bool ok = hst_shrink_case(&self->examiner, &review->failing, review->fault, self->arena);
    while (ok && hst_embed_case(&self->examiner, &review->failing, review->fault, self->arena)) {
        ok = hst_shrink_case(&self->examiner, &review->failing, review->fault, self->arena);
    }
    review->reach = hst_case_reach(&review->failing);
    self->outcomes.long_failure = review->reach != HST_TINY ? review->failing.pattern.size : 0;
    return ok;
}

/* Shrinking leaves a slow search just past its short limit, and a hang still hanging. So a long
 * wait tells them apart. */
static bool is_only_slow(inquiry *self) {
    const hst_review *const review = self->review;
    const double seconds = HST_HANG_PATIENCE * self->examiner.max_seconds;
    return review->fault == HST_HANG && review->steadiness != HST_ON_HISTORY &&
           !hst_is_fault(
               hst_try_case_for(&self->examiner, &review->failing, HST_AS_PROMISED, seconds));
}

static void excuse_hangs(hst_outcomes *outcomes, hst_reach reach) {
    for (size_t i = 0; i < outcomes->suite->of[reach].count; i++) {
        if (outcomes->of[reach][i] == HST_HANG) {
            outcomes->of[reach][i] = HST_TOO_SLOW;
        }
    }
}

static bool find_worst_fault(inquiry *self) {
    hst_review *const review = self->review;
    for (hst_reach reach = 0; reach < HST_REACHES && review->fault == HST_PASSED;) {
        choose_failure(self, reach);
        if (review->fault == HST_PASSED) {
            reach++;
        } else if (!simplify(self)) {
            return false;
        } else if (count_of(&self->outcomes, reach, HST_HANG) > 0 && is_only_slow(self)) {
            excuse_hangs(&self->outcomes, reach);
            review->fault = HST_PASSED;
        }
    }
    if (review->fault != HST_PASSED) {
        review->steadiness = steadiness_of(self);
    }
    return true;
}

/* A pattern that is empty or longer than the text never reaches a matcher, and is not counted. */
static void count_cases(const hst_outcomes *outcomes, hst_review *review) {
    for (hst_reach reach = 0; reach < HST_REACHES; reach++) {
        const hst_cases cases = outcomes->suite->of[reach];
        size_t passed = 0;
        size_t failed = 0;
        size_t untried = 0;
        for (size_t i = 0; i < cases.count; i++) {
            const hst_outcome outcome = outcomes->of[reach][i];
            if (cases.at[i].pattern.size > 0 && cases.at[i].pattern.size <= cases.at[i].text.size) {
                passed += outcome == HST_PASSED;
                failed += hst_is_fault(outcome);
                untried += outcome == HST_UNTRIED || outcome == HST_TOO_SLOW;
                review->declined += outcome == HST_DECLINES;
            }
        }
        review->passed += passed;
        review->unchecked += untried;
        if (reach == review->reach && failed > 0 && untried == 0 && !outcomes->suite->is_given) {
            review->class_failed = failed;
            review->class_tried = failed + passed;
        }
    }
}

/* Another matcher that has no fault has met every place, and needs no provision. */
static bool find_needs(inquiry *self) {
    hst_review *const review = self->review;
    if ((hst_is_smart(self->examiner.matcher) || review->fault != HST_PASSED) &&
        !hst_probe_provisions(&self->examiner, &self->outcomes, review->without)) {
        return false;
    }
    hst_buffer list = {0};
    hst_list_needs(&self->outcomes, review->without, &list);
    review->needs = list.failed ? NULL : hst_arena_copy(self->arena, list.data, list.size);
    hst_buffer_free(&list);
    return review->needs != NULL;
}

bool hst_verify(const hst_matcher *matcher, const hst_suite *suite, double max_seconds,
                hst_review *review, hst_arena *arena, hst_error *error) {
    inquiry self = {.outcomes.suite = suite, .review = review, .arena = arena};
    *review = (hst_review){.fault = HST_PASSED};
    if (!hst_examiner_new(&self.examiner, matcher, max_seconds, arena, error)) {
        return false;
    }
    if (!try_classes(&self) || !find_worst_fault(&self) || !find_needs(&self)) {
        return HST_FAIL_MEMORY(error);
    }
    count_cases(&self.outcomes, review);
    review->slowest = self.examiner.slowest;
    review->quadratic =
        review->fault == HST_PASSED && !suite->is_given && hst_is_quadratic(&self.examiner);
    const hst_error *const failure = &self.examiner.failure;
    return failure->status == HST_OK || HST_FAIL(error, failure->status, "%s", failure->message);
}
