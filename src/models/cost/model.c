/* What the exact model covers, and its budget. */
#include "matchers/matcher.h"
#include "models/cost.h"
#include "models/optimal.h"

const char *hst_cost_counter_name(hst_counter counter) {
    return counter == HST_MATCHES ? "matches" : hst_counter_name(counter);
}

bool hst_cost_covers(const hst_matcher *matcher, hst_counter counter, hst_error *error) {
    if (matcher == &hst_optimal) {
        return counter == HST_READS ||
               HST_FAIL(error, HST_UNSUPPORTED, "optimal counts only reads");
    }
    if (counter == HST_MATCHES) {
        return true;
    }
    const hst_algorithm *const counted = matcher->single.counted;
    if (counted == NULL || counted->steps == HST_NOT_STEPWISE) {
        return HST_FAIL(error, HST_UNSUPPORTED,
                        "%s has no exact cost model; `haystat list` shows which have",
                        matcher->name);
    }
    return hst_matcher_counts(matcher, counter) ||
           HST_FAIL(error, HST_UNSUPPORTED, "%s has no %s to count; try reads", matcher->name,
                    hst_counter_name(counter));
}

static bool ignores_names(const hst_cost_model *model) {
    if (model->counter == HST_MATCHES) {
        return true;
    }
    const hst_algorithm *const counted = model->matcher->single.counted;
    return counted != NULL && !counted->unproven &&
           (counted->symbol_use == HST_TESTS_SYMBOLS || counted->symbol_use == HST_TESTS_PREFIX);
}

bool hst_cost_patterns(const hst_cost_model *model, size_t m, size_t limit, hst_patterns *patterns,
                       hst_arena *arena, hst_error *error) {
    hst_text_model text = *model->text;
    text.uniform = text.uniform && ignores_names(model);
    return hst_all_patterns(&text, m, limit, patterns, arena, error);
}

bool hst_foresee(const hst_budget *budget, double work, hst_error *error) {
    return work <= budget->left ||
           HST_FAIL(error, HST_LIMIT, "the exact value is past the limit on work");
}

bool hst_spend(hst_budget *budget, double work, hst_error *error) {
    budget->left -= work;
    return hst_foresee(budget, 0, error);
}
