/* A formula is worked out in interval arithmetic, with more and more bits until its value is pinned
 * down. So cancellation can cost time, but never digits.
 *
 * The formulas of this subject are full of numbers like q = 1 - r^-m, which would need millions of
 * bits to differ from 1. Each step therefore encloses both its value and that value's excess over
 * 1, and each of the two is narrowed by whatever identity gives it without cancellation. */
#include "bench/claims/formula.h"

#include "bench/claims/enclosure.h"

#include <math.h>

enum {
    FIRST_BITS = 128,
    /* The most that are tried are these, and enough for a few powers of r^m to cancel... */
    SPARE_BITS = 2048,
    POWERS_CANCELLED = 4,
    /* ...but no more than keep the steps of any formula to about a second. */
    MOST_BITS = 1 << 16,
    MOST_BITS_IN_ALL = 1 << 21
};

typedef struct number {
    hst_enclosure value;
    hst_enclosure excess; /* value - 1 */
} number;

typedef struct evaluation {
    const hst_formula *formula;
    const hst_variables *variables;
    bool last_try;
    number of_step[HST_CLAIM_STEPS];
    hst_enclosure spare;
} evaluation;

static void enclose_p(evaluation *self, hst_enclosure *out) {
    hst_enclose_real(out, self->variables->odds);
    hst_enclose_count(&self->spare, self->variables->repeats);
    hst_enclose_negation(&self->spare, &self->spare);
    hst_enclose_power(out, out, &self->spare);
}

static void work_out_name(evaluation *self, const hst_formula_step *step, number *out) {
    const hst_variables *const variables = self->variables;
    switch (step->operation) {
    case HST_OP_R:
        hst_enclose_count(&out->value, variables->r);
        break;
    case HST_OP_M:
        hst_enclose_count(&out->value, variables->m);
        break;
    case HST_OP_N:
        hst_enclose_count(&out->value, variables->n);
        break;
    case HST_OP_W:
        hst_enclose_count(&out->value, variables->n - variables->m + 1);
        break;
    case HST_OP_P:
        enclose_p(self, &out->value);
        break;
    case HST_OP_Q:
        enclose_p(self, &out->excess);
        hst_enclose_negation(&out->excess, &out->excess);
        break;
    case HST_OP_E:
        hst_enclose_count(&out->value, 1);
        hst_enclose_rising(&out->value, mpfr_exp, &out->value);
        break;
    case HST_OP_PI:
        hst_enclose_pi(&out->value);
        break;
    default:
        hst_enclose_decimal(&out->value, self->formula->numbers + step->digits);
    }
}

static void enclose_log(evaluation *self, const number *x, hst_enclosure *out) {
    hst_enclose_rising(out, mpfr_log, &x->value);
    hst_enclose_rising(&self->spare, mpfr_log1p, &x->excess);
    hst_enclosure_narrow(out, &self->spare);
}

/* MPFR's own function is exact at powers of the base. */
static void enclose_log_to_base(evaluation *self, const number *x, uint64_t base,
                                hst_rising_fn *function, hst_enclosure *out) {
    enclose_log(self, x, out);
    hst_enclose_count(&self->spare, base);
    hst_enclose_rising(&self->spare, mpfr_log, &self->spare);
    hst_enclose_quotient(out, out, &self->spare);
    hst_enclose_rising(&self->spare, function, &x->value);
    hst_enclosure_narrow(out, &self->spare);
}

/* No precision shows on which side of 3 the number log(8) / log(2) lies, so in the end it is taken
 * to be 3. */
static void round_to_whole(evaluation *self, hst_rising_fn *function, const number *x,
                           number *out) {
    hst_enclose_plus_whole(&out->value, &x->value, 0);
    if (self->last_try) {
        hst_enclosure_snap(&out->value);
    }
    hst_enclose_rising(&out->value, function, &out->value);
    hst_enclose_rising(&out->excess, function, &x->excess);
}

static void work_out_function(evaluation *self, hst_operation operation, const number *x,
                              number *out) {
    switch (operation) {
    case HST_OP_NEGATE:
        hst_enclose_negation(&out->value, &x->value);
        break;
    case HST_OP_ABS:
        hst_enclose_abs(&out->value, &x->value);
        break;
    case HST_OP_FLOOR:
        round_to_whole(self, mpfr_rint_floor, x, out);
        break;
    case HST_OP_CEIL:
        round_to_whole(self, mpfr_rint_ceil, x, out);
        break;
    case HST_OP_SQRT:
        hst_enclose_rising(&out->value, mpfr_sqrt, &x->value);
        hst_enclose_plus_whole(&self->spare, &out->value, 1);
        hst_enclose_quotient(&out->excess, &x->excess, &self->spare);
        break;
    case HST_OP_EXP:
        hst_enclose_rising(&out->value, mpfr_exp, &x->value);
        hst_enclose_rising(&out->excess, mpfr_expm1, &x->value);
        break;
    case HST_OP_EXPM1:
        hst_enclose_rising(&out->value, mpfr_expm1, &x->value);
        break;
    case HST_OP_LOG1P:
        hst_enclose_rising(&out->value, mpfr_log1p, &x->value);
        break;
    case HST_OP_LOG2:
        enclose_log_to_base(self, x, 2, mpfr_log2, &out->value);
        break;
    case HST_OP_LOG10:
        enclose_log_to_base(self, x, 10, mpfr_log10, &out->value);
        break;
    default:
        enclose_log(self, x, &out->value);
    }
}

static void work_out_pair(evaluation *self, hst_operation operation, const number *a,
                          const number *b, number *out) {
    switch (operation) {
    case HST_OP_ADD:
        hst_enclose_sum(&out->value, &a->value, &b->value);
        hst_enclose_sum(&out->excess, &a->excess, &b->value);
        hst_enclose_sum(&self->spare, &a->value, &b->excess);
        hst_enclosure_narrow(&out->excess, &self->spare);
        break;
    case HST_OP_SUBTRACT:
        hst_enclose_difference(&out->value, &a->value, &b->value);
        hst_enclose_difference(&self->spare, &a->excess, &b->excess);
        hst_enclosure_narrow(&out->value, &self->spare);
        hst_enclose_difference(&out->excess, &a->excess, &b->value);
        break;
    case HST_OP_MULTIPLY:
        hst_enclose_product(&out->value, &a->value, &b->value);
        hst_enclose_product(&out->excess, &a->excess, &b->value);
        hst_enclose_sum(&out->excess, &out->excess, &b->excess);
        break;
    case HST_OP_DIVIDE:
        hst_enclose_quotient(&out->value, &a->value, &b->value);
        hst_enclose_difference(&out->excess, &a->excess, &b->excess);
        hst_enclose_quotient(&out->excess, &out->excess, &b->value);
        break;
    case HST_OP_POWER:
        hst_enclose_power(&out->value, &a->value, &b->value);
        hst_enclose_rising(&out->excess, mpfr_log1p, &a->excess);
        hst_enclose_product(&out->excess, &out->excess, &b->value);
        hst_enclose_rising(&out->excess, mpfr_expm1, &out->excess);
        break;
    case HST_OP_MIN:
        hst_enclose_min(&out->value, &a->value, &b->value);
        hst_enclose_min(&out->excess, &a->excess, &b->excess);
        break;
    default:
        hst_enclose_max(&out->value, &a->value, &b->value);
        hst_enclose_max(&out->excess, &a->excess, &b->excess);
    }
}

static void work_out(evaluation *self, const hst_formula_step *step, number *out) {
    const number *const left = &self->of_step[step->left];
    if (step->operation < HST_OP_NEGATE) {
        work_out_name(self, step, out);
    } else if (step->operation < HST_OP_ADD) {
        work_out_function(self, step->operation, left, out);
    } else {
        work_out_pair(self, step->operation, left, &self->of_step[step->right], out);
    }
    hst_enclose_plus_whole(&self->spare, &out->excess, 1);
    hst_enclosure_narrow(&out->value, &self->spare);
    hst_enclose_plus_whole(&self->spare, &out->value, -1);
    hst_enclosure_narrow(&out->excess, &self->spare);
}

static double value_with(evaluation *self, mpfr_prec_t bits) {
    const size_t count = self->formula->count;
    hst_enclosure_init(&self->spare, bits);
    for (size_t i = 0; i < count; i++) {
        hst_enclosure_init(&self->of_step[i].value, bits);
        hst_enclosure_init(&self->of_step[i].excess, bits);
        work_out(self, &self->formula->steps[i], &self->of_step[i]);
    }
    const double value = hst_enclosure_value(&self->of_step[count - 1].value);
    for (size_t i = 0; i < count; i++) {
        hst_enclosure_clear(&self->of_step[i].value);
        hst_enclosure_clear(&self->of_step[i].excess);
    }
    hst_enclosure_clear(&self->spare);
    return value;
}

double hst_formula_value(const hst_formula *formula, const hst_variables *variables) {
    const double bits_of_p = (double)variables->repeats * (double)log2l(variables->odds);
    const double bits_of_r_to_m = (double)variables->m * log2((double)variables->r);
    const double wanted = SPARE_BITS + POWERS_CANCELLED * fmax(bits_of_p, bits_of_r_to_m);
    const mpfr_prec_t most =
        (mpfr_prec_t)fmin(wanted, fmin(MOST_BITS, MOST_BITS_IN_ALL / (double)formula->count));
    evaluation self = {.formula = formula, .variables = variables};
    double value = NAN;
    for (mpfr_prec_t bits = FIRST_BITS; isnan(value) && !self.last_try; bits *= 4) {
        self.last_try = bits >= most;
        value = value_with(&self, self.last_try ? most : bits);
    }
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); /* the thread may end before the next call */
    return value;
}
