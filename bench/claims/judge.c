#include "bench/claims/judge.h"

#include "bench/claims/words.h"
#include "bench/experiments/options/shared.h"
#include "results/columns.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The quantity's mean, and the claimed values that would not be rejected as an equality. */
typedef struct finding {
    double value;
    double low, high;
    hst_verdict verdict;
} finding;

hst_claim_judge hst_claim_judge_for(const hst_args *args, size_t rows, hst_findings *findings) {
    const double alpha = hst_arg_real(args, &hst_opt_alpha);
    hst_claim_judge judge = {.quantity = HST_QUANTITIES,
                             .alpha = alpha / (double)rows,
                             .family_alpha = alpha,
                             .findings = findings};
    hst_claim claim;
    if (hst_arg_has(args, &hst_opt_claim) &&
        hst_claim_parse(hst_arg_text(args, &hst_opt_claim), &claim, NULL)) {
        judge.text = claim.text;
        judge.quantity = claim.quantity;
        judge.context.relation = claim.relation;
    }
    return judge;
}

static void put(const hst_claim_judge *judge, double claimed, finding found) {
    if (judge->text == NULL) {
        return;
    }
    hst_table *const table = judge->findings->table;
    const hst_verdict verdict =
        isnan(claimed) || isnan(found.value) ? HST_INCONCLUSIVE : found.verdict;
    const double gap = claimed == found.value ? 0 : 100 * (claimed - found.value) / found.value;
    hst_table_put_text(table, &hst_col_claim, judge->text);
    hst_table_put_text(table, &hst_col_claim_quantity, hst_quantity_name(judge->quantity));
    hst_table_put_real(table, &hst_col_claim_value, claimed);
    hst_table_put_real(table, &hst_col_claim_actual, found.value);
    hst_table_put_real(table, &hst_col_claim_actual_low, found.low);
    hst_table_put_real(table, &hst_col_claim_actual_high, found.high);
    hst_table_put_real(table, &hst_col_claim_gap_percent, isfinite(gap) ? gap : (double)NAN);
    hst_table_put_text(table, &hst_col_claim_verdict, hst_verdict_name(verdict));
    judge->findings->negative |= verdict == HST_REJECTED;
}

static finding against_exact(hst_claimed relation, double claimed, double value, double tolerance) {
    if (isnan(value)) {
        return (finding){.value = NAN, .low = NAN, .high = NAN, .verdict = HST_INCONCLUSIVE};
    }
    const double low = fmax(value - tolerance, 0);
    const double high = value + tolerance;
    const bool contradicted = (relation != HST_CLAIMED_AT_LEAST && claimed < low) ||
                              (relation != HST_CLAIMED_AT_MOST && claimed > high);
    return (finding){.value = value,
                     .low = low,
                     .high = high,
                     .verdict = contradicted ? HST_REJECTED : HST_AGREES};
}

/* A probability that is too small for a double is not known to be 0. */
static finding against_computed(const hst_claim_judge *judge, double claimed, double value) {
    const bool is_chance =
        judge->quantity == HST_QUANTITY_FOUND || judge->quantity == HST_QUANTITY_MATCHES;
    if (!is_chance || !(value < DBL_MIN)) {
        return against_exact(judge->context.relation, claimed, value, HST_EXACT_TOLERANCE * value);
    }
    finding found = against_exact(judge->context.relation, claimed, value, DBL_MIN);
    if (found.verdict == HST_AGREES && fabs(claimed) <= found.high) {
        found.verdict = HST_INCONCLUSIVE;
    }
    return found;
}

void hst_claim_hold_exact(hst_claim_judge *judge, const hst_cell_facts *cell, double value) {
    put(judge, cell->claimed, against_computed(judge, cell->claimed, value));
}

/* A formula's value is right to its last digit or two. */
void hst_claim_hold_count(hst_claim_judge *judge, const hst_cell_facts *cell, uint64_t count) {
    const double value = (double)count;
    put(judge, cell->claimed,
        against_exact(judge->context.relation, cell->claimed, value, 4 * DBL_EPSILON * value));
}

/* What a sample gave, in one of three forms. */
typedef struct evidence {
    double value;
    double exact; /* what theory says of it; NaN where that is not known */
    const hst_measured *measured;
    const hst_share *share;
    const hst_estimate *estimate;
    size_t samples;
} evidence;

/* Far past any cost, and far from overflowing in a test. */
#define HUGE_CLAIM 1e100

static hst_verdict verdict_on(const evidence *seen, hst_claimed relation, double claimed,
                              double alpha) {
    const double value = fmax(-HUGE_CLAIM, fmin(claimed, HUGE_CLAIM));
    if (seen->measured != NULL) {
        return hst_test_claimed_mean(seen->measured, relation, value, alpha).verdict;
    }
    if (seen->share != NULL) {
        return hst_test_claimed_share(seen->share->successes, seen->share->trials, relation, value,
                                      1 - value, alpha)
            .verdict;
    }
    return hst_test_claimed_estimate(*seen->estimate, seen->samples, relation, value, alpha)
        .verdict;
}

/* The number that halves the doubles between two that are not negative. */
static double halfway(double a, double b) {
    uint64_t bits[2];
    memcpy(bits, (const double[]){a, b}, sizeof bits);
    const uint64_t middle = (bits[0] + bits[1]) / 2;
    double result = 0;
    memcpy(&result, &middle, sizeof result);
    return result;
}

/* The last value, from the sample's own towards `limit`, that the test does not reject as a bound.
 * Asking the test itself keeps the range and the verdict one story. */
static double last_unrejected(const evidence *seen, hst_claimed bound, double limit, double alpha) {
    if (verdict_on(seen, bound, limit, alpha) != HST_REJECTED) {
        return limit;
    }
    double kept = seen->value;
    double rejected = limit;
    while (nextafter(kept, rejected) != rejected) {
        const double middle = halfway(kept, rejected);
        if (verdict_on(seen, bound, middle, alpha) == HST_REJECTED) {
            rejected = middle;
        } else {
            kept = middle;
        }
    }
    return kept;
}

static void hold_sample(hst_claim_judge *judge, double claimed, const evidence *seen) {
    if (judge->text == NULL) {
        return;
    }
    const double alpha = judge->alpha;
    const double a_side = judge->context.relation == HST_CLAIMED_EQUAL ? alpha / 2 : alpha;
    const double most = seen->share != NULL ? 1 : HUGE_VAL;
    const finding found = {.value = seen->value,
                           .low = last_unrejected(seen, HST_CLAIMED_AT_MOST, 0, a_side),
                           .high = last_unrejected(seen, HST_CLAIMED_AT_LEAST, most, a_side),
                           .verdict = verdict_on(seen, judge->context.relation, claimed, alpha)};
    put(judge, claimed, found);
    judge->context.alpha = judge->family_alpha;
    if (found.verdict != HST_REJECTED && seen->exact > 0 &&
        against_computed(judge, claimed, seen->exact).verdict == HST_REJECTED) {
        judge->context.unseen++;
        judge->context.most_unseen =
            fmax(judge->context.most_unseen, fabs(claimed / seen->exact - 1));
    }
}

void hst_claim_hold_mean(hst_claim_judge *judge, const hst_cell_facts *cell,
                         const hst_measured *measured) {
    const evidence seen = {.value = hst_tally_mean(&measured->tally).value,
                           .exact = measured->exact != NULL ? measured->exact->mean : (double)NAN,
                           .measured = measured};
    if (measured->tally.count > 0) {
        hold_sample(judge, cell->claimed, &seen);
    }
}

void hst_claim_hold_share(hst_claim_judge *judge, const hst_cell_facts *cell, hst_share share) {
    const evidence seen = {.value = (double)share.successes / (double)share.trials,
                           .exact = share.exact,
                           .share = &share};
    if (share.trials > 0 && share.successes <= share.trials) {
        hold_sample(judge, cell->claimed, &seen);
    }
}

void hst_claim_hold_estimate(hst_claim_judge *judge, const hst_cell_facts *cell,
                             hst_estimate estimate, size_t samples) {
    const evidence seen = {
        .value = estimate.value, .exact = NAN, .estimate = &estimate, .samples = samples};
    if (isfinite(estimate.value) && !signbit(estimate.value)) {
        hold_sample(judge, cell->claimed, &seen);
    } else {
        hst_claim_hold_exact(judge, cell, NAN);
    }
}

bool hst_claim_conclude(const hst_claim_judge *judge, hst_error *error) {
    hst_findings *const findings = judge->findings;
    return judge->text == NULL ||
           (hst_table_ok(findings->table, error) &&
            hst_claim_describe(findings->table, judge->context, &findings->summary, error));
}
