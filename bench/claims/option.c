#include "bench/claims/option.h"

#include "base/buffer.h"

#include <math.h>

const hst_option hst_opt_claim = {
    .name = "claim",
    .kind = HST_OPTION_TEXT,
    .value_name = "'QUANTITY = FORMULA'",
    .help = "check a formula of your own in r, m, n, W, p and q for found, matches or a counter; "
            "<= and >= claim a bound on the mean"};

static bool parse(const hst_args *args, hst_claim *claim, hst_error *error) {
    return hst_claim_parse(hst_arg_text(args, &hst_opt_claim), claim, error) ||
           HST_FAIL_AT(args, &hst_opt_claim, error);
}

static bool refuse_quantity(const hst_args *args, hst_quantity refused, unsigned quantities,
                            hst_error *error) {
    hst_buffer known = {0};
    for (hst_quantity quantity = HST_QUANTITY_WINDOWS; quantity < HST_QUANTITIES; quantity++) {
        if ((quantities & HST_QUANTITY_BIT(quantity)) != 0) {
            hst_buffer_printf(&known, "%s%s", known.size > 0 ? " or " : "",
                              hst_quantity_name(quantity));
        }
    }
    hst_error_set(error, HST_INVALID, "here a claim must be about %s; for %s, use count or cost",
                  hst_buffer_string(&known), hst_quantity_name(refused));
    hst_buffer_free(&known);
    return HST_FAIL_AT(args, &hst_opt_claim, error);
}

bool hst_claim_check(const hst_args *args, unsigned quantities, hst_error *error) {
    if (!hst_arg_has(args, &hst_opt_claim)) {
        return true;
    }
    hst_claim claim;
    return parse(args, &claim, error) && ((quantities & HST_QUANTITY_BIT(claim.quantity)) != 0 ||
                                          refuse_quantity(args, claim.quantity, quantities, error));
}

hst_quantity hst_claim_quantity(const hst_args *args) {
    hst_claim claim;
    return hst_arg_has(args, &hst_opt_claim) && parse(args, &claim, NULL) ? claim.quantity
                                                                          : HST_QUANTITIES;
}

static bool uses_p(const hst_formula *formula) {
    for (size_t i = 0; i < formula->count; i++) {
        if (formula->steps[i].operation == HST_OP_P || formula->steps[i].operation == HST_OP_Q) {
            return true;
        }
    }
    return false;
}

/* p is the geometric model's: the chance that one window matches the pattern. */
static bool set_p(const hst_workload *workload, hst_variables *variables, hst_error *error) {
    const hst_text_model *const model = workload->random->model;
    if (model->uniform) {
        return true;
    }
    if (model->order == 0 && workload->pattern.size == 0) {
        variables->odds = model->effective_r;
        return true;
    }
    long double p = 0;
    if (workload->pattern.size > 0) {
        p = hst_string_probability(model, workload->pattern);
    } else if (!hst_collision_probability(model, workload->m, &p, error)) {
        return false;
    }
    variables->odds = p > 0 ? 1 / p : HUGE_VALL;
    variables->repeats = 1;
    return true;
}

bool hst_claim_value(const hst_args *args, const hst_workload *workload, double *value,
                     hst_error *error) {
    *value = NAN;
    if (!hst_arg_has(args, &hst_opt_claim)) {
        return true;
    }
    const unsigned r = workload->random->model->r;
    hst_variables variables = {
        .r = r, .m = workload->m, .n = workload->n, .odds = r, .repeats = workload->m};
    hst_claim claim;
    if (!parse(args, &claim, error) ||
        (uses_p(&claim.formula) && !set_p(workload, &variables, error))) {
        return false;
    }
    *value = hst_formula_value(&claim.formula, &variables);
    return true;
}
