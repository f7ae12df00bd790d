#include "bench/claims/judge.h"

#include "bench/claims/words.h"
#include "bench/experiments/options/shared.h"
#include "results/columns.h"
#include "stats/verdict.h"

#include <float.h>
#include <math.h>

/* The quantity's mean, and the claimed values that would not be rejected as an equality. */
typedef struct finding {
    double value;
    double low, high;
    hst_verdict verdict;
} finding;

hst_claim_judge hst_claim_judge_for(const hst_args *args, size_t rows, hst_findings *findings) {
    hst_claim_judge judge = {.quantity = HST_QUANTITIES,
                             .alpha = hst_arg_real(args, &hst_opt_alpha),
                             .rows = rows,
                             .findings = findings};
    hst_claim claim;
    if (hst_arg_has(args, &hst_opt_claim) &&
        hst_claim_parse(hst_arg_text(args, &hst_opt_claim), &claim, NULL)) {
        judge.text = claim.text;
        judge.quantity = claim.quantity;
        judge.relation = claim.relation;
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

static bool contradicts(hst_relation relation, double claimed, const finding *found) {
    return (relation != HST_IS_AT_LEAST && claimed < found->low) ||
           (relation != HST_IS_AT_MOST && claimed > found->high);
}

void hst_claim_hold_exact(hst_claim_judge *judge, const hst_cell_facts *cell, double value) {
    finding found = {.value = value,
                     .low = value * (1 - HST_EXACT_TOLERANCE),
                     .high = value * (1 + HST_EXACT_TOLERANCE),
                     .verdict = HST_AGREES};
    const bool is_chance =
        judge->quantity == HST_QUANTITY_FOUND || judge->quantity == HST_QUANTITY_MATCHES;
    if (is_chance && value < DBL_MIN) {
        found.low = 0;
        found.high = DBL_MIN;
        found.verdict = fabs(cell->claimed) <= DBL_MIN ? HST_INCONCLUSIVE : HST_AGREES;
    }
    if (contradicts(judge->relation, cell->claimed, &found)) {
        found.verdict = HST_REJECTED;
    }
    put(judge, cell->claimed, found);
}

bool hst_claim_conclude(const hst_claim_judge *judge, hst_error *error) {
    return judge->text == NULL ||
           (hst_table_ok(judge->findings->table, error) &&
            hst_claim_describe(judge->findings->table, judge->relation,
                               judge->tested ? judge->alpha : 0, &judge->findings->summary, error));
}
