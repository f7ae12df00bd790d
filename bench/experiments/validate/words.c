#include "bench/experiments/validate/words.h"

#include <math.h>
#include <string.h>

/* How far the true E[X] lies above the formula's, in per cent; NaN where it is not known. */
static double gap_of(const hst_theory *theory) {
    return 100 * (theory->exact.mean - theory->geometric.mean) / theory->geometric.mean;
}

/* The models' values keep 12 digits. */
static bool is_gap(double percent) {
    return fabs(percent) > 1e-10;
}

/* Ends the line, with the true gap where it is known. */
static void tell_gap(const hst_theory *theory, hst_buffer *out) {
    if (gap_of(theory) >= 100) {
        hst_buffer_printf(out, " The true E[X] is %.3g times the formula's.",
                          theory->exact.mean / theory->geometric.mean);
    } else if (is_gap(gap_of(theory))) {
        hst_buffer_printf(out, " The true E[X] differs from the formula's by %+.3g %%.",
                          gap_of(theory));
    }
    hst_buffer_add_char(out, '\n');
}

static void explain_rejection(const hst_theory *theory, const hst_validation *result,
                              hst_buffer *out) {
    hst_buffer_printf(out, ": the formula is rejected by the %s",
                      hst_test_name(result->geometric.rejected_by));
    if (isnan(theory->exact.mean)) {
        hst_buffer_add_string(out, "; no exact value is within reach.\n");
        return;
    }
    hst_buffer_add_string(out, result->exact.verdict == HST_AGREES
                                   ? ", and the exact model agrees."
                                   : "; these trials are too few to check the exact model.");
    tell_gap(theory, out);
}

static void explain_agreement(const hst_theory *theory, const hst_validation *result,
                              hst_buffer *out) {
    if (isnan(theory->exact.mean)) {
        hst_buffer_add_string(out, ": the formula agrees; no exact value is within reach.\n");
    } else if (is_gap(gap_of(theory))) {
        hst_buffer_printf(out,
                          ": the formula holds as far as these trials can tell. The true E[X] "
                          "differs by %+.2g %%, which would take about %.2g trials to see.\n",
                          gap_of(theory), result->trials_to_see_gap);
    } else {
        hst_buffer_add_string(out, ": the formula holds.\n");
    }
}

static void explain_doubt(const hst_theory *theory, const hst_validation *result, hst_buffer *out) {
    hst_buffer_add_string(out, ": inconclusive, since a large error could go unseen");
    if (isfinite(result->geometric.trials_needed)) {
        hst_buffer_printf(out, "; the check needs %.3g trials or more",
                          result->geometric.trials_needed);
    }
    hst_buffer_add_char(out, '.');
    tell_gap(theory, out);
}

void hst_validate_explain(const hst_validate_record *record, const hst_validation *result,
                          hst_buffer *out) {
    hst_cell_add_name(&record->theory.cell, out);
    if (result->exact.verdict == HST_REJECTED) {
        hst_buffer_printf(out,
                          ": the EXACT model is rejected by the %s. If that recurs with "
                          "another seed, there is a fault in haystat or the machine.\n",
                          hst_test_name(result->exact.rejected_by));
    } else if (result->geometric.verdict == HST_REJECTED) {
        explain_rejection(&record->theory, result, out);
    } else if (result->geometric.verdict == HST_AGREES) {
        explain_agreement(&record->theory, result, out);
    } else {
        explain_doubt(&record->theory, result, out);
    }
}

void hst_validate_count_in(hst_validate_totals *totals, const hst_validate_record *record,
                           const hst_validation *result) {
    const hst_cell_facts *const cell = &record->theory.cell;
    totals->cells++;
    totals->geometric[result->geometric.verdict]++;
    totals->exact[result->exact.verdict]++;
    if (result->geometric.verdict == HST_REJECTED && !record->independent) {
        totals->overlap |= cell->m > 1;
        totals->unequal_patterns |= cell->pattern.size == 0 && !hst_cell_is_uniform(cell);
        totals->dependent_symbols |= strncmp(cell->text, "markov", strlen("markov")) == 0;
    }
}

void hst_validate_conclude(const hst_validate_totals *totals, double alpha, hst_buffer *out) {
    hst_buffer_printf(out,
                      "Of %zu cell%s, the formula agrees in %zu and is rejected in %zu; the exact "
                      "model agrees in %zu and is rejected in %zu (family-wise error rate %g).\n",
                      totals->cells, totals->cells == 1 ? "" : "s", totals->geometric[HST_AGREES],
                      totals->geometric[HST_REJECTED], totals->exact[HST_AGREES],
                      totals->exact[HST_REJECTED], alpha);
    if (totals->overlap) {
        hst_buffer_add_string(out,
                              "The formula takes windows as independent, but real ones overlap: a "
                              "pattern that overlaps itself matches in clumps, and so later, and "
                              "one that does not, sooner. With --windows independent "
                              "the formula holds.\n");
    }
    if (totals->unequal_patterns) {
        hst_buffer_add_string(out, "In this text patterns differ in probability, while the formula "
                                   "gives every random pattern the mean one.\n");
    }
    if (totals->dependent_symbols) {
        hst_buffer_add_string(out, "In this text each symbol depends on those before it, so even "
                                   "windows that share no symbol are not independent.\n");
    }
}
