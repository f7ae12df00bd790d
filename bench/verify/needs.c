#include "bench/verify/needs.h"

#include "bench/plugins/plugin.h"

#include <stdlib.h>

enum {
    MOST_OF_A_CLASS = 2500, /* in a probe; the tiny cases that come later are those of 8 symbols */
    MOST_FAILURES = 2,
    MOST_FALSE_ALARMS = 12,
};

/* ---- Padding, alignment and writing ---- */

/* A case says something about a provision if it passed. A matcher that was not given them all may
 * also have failed for lack of one, and a few such cases are enough to tell. */
static bool is_telling(const hst_examiner *examiner, hst_outcome outcome, size_t *failures) {
    if (hst_is_fault(outcome) && outcome != HST_HANG && !hst_is_smart(examiner->matcher)) {
        return ++*failures <= MOST_FAILURES;
    }
    return outcome == HST_PASSED;
}

static uint8_t place_without(hst_provision provision, size_t number) {
    switch (provision) {
    case HST_ALIGNMENT:
        return (uint8_t)(HST_IN_THE_OPEN + 1 + number % (HST_ALIGNMENTS - 1));
    case HST_PADDING_AFTER:
        return HST_AT_END;
    case HST_PADDING_BEFORE:
        return HST_AT_START;
    default:
        return HST_IN_THE_OPEN;
    }
}

/* A text that ends at a page is aligned only if its length is. */
static size_t choose_cases(const hst_examiner *examiner, const hst_outcomes *outcomes,
                           hst_provision provision, bool keeps_alignment, hst_case *chosen) {
    size_t count = 0;
    for (hst_reach reach = outcomes->suite->is_given ? HST_ORDINARY : HST_EDGE; reach < HST_REACHES;
         reach++) {
        const hst_cases cases = outcomes->suite->of[reach];
        size_t failures = 0;
        for (size_t i = 0; i < cases.count && i < MOST_OF_A_CLASS; i++) {
            const bool misaligns =
                provision == HST_PADDING_AFTER && cases.at[i].text.size % HST_ALIGNMENTS != 0;
            if (!(keeps_alignment && misaligns) &&
                is_telling(examiner, outcomes->of[reach][i], &failures)) {
                chosen[count] = cases.at[i];
                chosen[count].place = place_without(provision, count);
                count++;
            }
        }
    }
    return count;
}

static hst_outcome probe(hst_examiner *examiner, hst_cases cases, hst_provision provision) {
    const hst_setting setting = provision == HST_WRITABLE_TEXT ? HST_READ_ONLY : HST_IN_PLACE;
    for (size_t alarms = 0; alarms < MOST_FALSE_ALARMS; alarms++) {
        const size_t found = hst_find_fault(examiner, cases, setting);
        if (found == cases.count) {
            break;
        }
        const hst_case *const one = &cases.at[found];
        const hst_outcome fault = hst_try_case(examiner, one, HST_GENEROUS) == HST_PASSED
                                      ? hst_try_case(examiner, one, setting)
                                      : HST_UNTRIED;
        if (hst_is_fault(fault)) {
            /* A write beside a read-only text shows a need for padding, which has its own probe. */
            return provision != HST_WRITABLE_TEXT || fault == HST_WROTE ? fault : HST_PASSED;
        }
        cases = (hst_cases){.at = one + 1, .count = cases.count - found - 1};
    }
    return HST_PASSED;
}

bool hst_probe_provisions(hst_examiner *examiner, const hst_outcomes *outcomes,
                          hst_outcome without[HST_PROVISIONS]) {
    hst_case *const chosen = calloc(HST_REACHES * MOST_OF_A_CLASS, sizeof *chosen);
    for (hst_provision provision = 0; chosen != NULL && provision < HST_PROVISIONS; provision++) {
        const bool keeps_alignment =
            provision != HST_ALIGNMENT && hst_is_fault(without[HST_ALIGNMENT]);
        const size_t count = choose_cases(examiner, outcomes, provision, keeps_alignment, chosen);
        without[provision] = probe(examiner, (hst_cases){chosen, count}, provision);
    }
    const bool ok = chosen != NULL;
    free(chosen);
    return ok;
}

/* ---- A least m ---- */

/* The length from which on no case of the first `classes` fails, if every shorter length fails or
 * is declined; else 0. */
static size_t least_m_in(const hst_outcomes *outcomes, size_t classes) {
    bool fails[HST_EVERY_LENGTH + 1] = {false};
    bool passes[HST_EVERY_LENGTH + 1] = {false};
    for (hst_reach reach = 0; reach < HST_REACHES; reach++) {
        const hst_cases cases = outcomes->suite->of[reach];
        if (reach < classes && !outcomes->whole[reach]) {
            return 0;
        }
        for (size_t i = 0; i < cases.count; i++) {
            const size_t m = cases.at[i].pattern.size;
            const hst_outcome outcome = outcomes->of[reach][i];
            const bool failed = reach < classes && hst_is_fault(outcome);
            if (failed && m >= HST_EVERY_LENGTH) {
                return 0;
            }
            if (m <= HST_EVERY_LENGTH) {
                fails[m] |= failed || (outcome == HST_DECLINES && reach == HST_ORDINARY);
                passes[m] |= outcome == HST_PASSED && reach == HST_ORDINARY;
            }
        }
    }
    size_t least = 1;
    while (least < HST_EVERY_LENGTH && fails[least]) {
        least++;
    }
    for (size_t m = least; classes > 0 && m <= HST_EVERY_LENGTH; m++) {
        if (fails[m] && passes[m]) {
            return 0;
        }
    }
    return fails[least] ? 0 : least;
}

/* The one that does away with the faults in all long texts, or else in the ordinary ones, or else
 * the least that the matcher takes. */
static size_t least_m(const hst_outcomes *outcomes) {
    size_t least = 0;
    for (int classes = HST_TINY; least == 0 && classes >= 0; classes--) {
        least = least_m_in(outcomes, (size_t)classes);
    }
    return least;
}

/* ---- A least n ---- */

/* n >= factor * m + offset */
typedef struct bound {
    size_t factor, offset;
} bound;

static bool allows(bound rule, const hst_case *one) {
    return one->text.size >= rule.factor * one->pattern.size + rule.offset;
}

static size_t count_in(const hst_outcomes *outcomes, hst_reach reach, size_t least, bound rule,
                       bool faults) {
    const hst_cases cases = outcomes->suite->of[reach];
    size_t count = 0;
    for (size_t i = 0; i < cases.count; i++) {
        const hst_outcome outcome = outcomes->of[reach][i];
        count += cases.at[i].pattern.size >= least && allows(rule, &cases.at[i]) &&
                 (faults ? hst_is_fault(outcome) : outcome == HST_PASSED);
    }
    return count;
}

/* Where only tiny texts fail from the least m on: of the bounds n >= k, n >= m + k and n >= k m
 * that keep them all out, the one that keeps the most passing cases in. {0, 0} where there is none.
 */
static bound least_n(const hst_outcomes *outcomes, size_t least) {
    const bound none = {0, 0};
    if (!outcomes->whole[HST_TINY] ||
        (outcomes->long_failure > 0 && outcomes->long_failure >= least) ||
        count_in(outcomes, HST_ORDINARY, least, none, true) > 0 ||
        count_in(outcomes, HST_EDGE, least, none, true) > 0) {
        return none;
    }
    bound rules[] = {{.factor = 0}, {.factor = 1}, {.factor = 0}};
    const hst_cases cases = outcomes->suite->of[HST_TINY];
    for (size_t i = 0; i < cases.count; i++) {
        const hst_case *const one = &cases.at[i];
        if (one->pattern.size >= least && hst_is_fault(outcomes->of[HST_TINY][i])) {
            const size_t m = one->pattern.size;
            const size_t n = one->text.size;
            rules[0].offset = allows(rules[0], one) ? n + 1 : rules[0].offset;
            rules[1].offset = allows(rules[1], one) ? n - m + 1 : rules[1].offset;
            rules[2].factor = allows(rules[2], one) ? n / m + 1 : rules[2].factor;
        }
    }
    bound best = rules[0];
    for (size_t i = 1; i < HST_LENGTH(rules); i++) {
        if (count_in(outcomes, HST_TINY, least, rules[i], false) >
            count_in(outcomes, HST_TINY, least, best, false)) {
            best = rules[i];
        }
    }
    return best;
}

static void start_item(hst_buffer *list) {
    hst_buffer_add_string(list, list->size > 0 ? ", " : "");
}

void hst_list_needs(const hst_outcomes *outcomes, const hst_outcome without[HST_PROVISIONS],
                    hst_buffer *out) {
    static const char *const names[HST_PROVISIONS] = {[HST_ALIGNMENT] = "alignment",
                                                      [HST_PADDING_AFTER] = "padding after",
                                                      [HST_PADDING_BEFORE] = "padding before",
                                                      [HST_WRITABLE_TEXT] = "writable text"};
    for (hst_provision provision = 0; provision < HST_PROVISIONS; provision++) {
        if (hst_is_fault(without[provision])) {
            start_item(out);
            hst_buffer_add_string(out, names[provision]);
        }
    }
    if (outcomes->suite->is_given) {
        return;
    }
    const size_t m = least_m(outcomes);
    if (m > 1) {
        start_item(out);
        hst_buffer_printf(out, "m >= %zu", m);
    }
    const bound n = least_n(outcomes, m);
    if (n.factor + n.offset == 0) {
        return;
    }
    start_item(out);
    if (n.factor == 0) {
        hst_buffer_printf(out, "n >= %zu", n.offset);
    } else if (n.offset == 0) {
        hst_buffer_printf(out, "n >= %zum", n.factor);
    } else {
        hst_buffer_printf(out, "n >= m + %zu", n.offset);
    }
}
