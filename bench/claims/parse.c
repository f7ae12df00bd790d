/* Recursive descent over this grammar, where [ ] is optional and { } repeats:
 *
 *     claim   = quantity ("=" | "<=" | ">=") sum
 *     sum     = product { ("+" | "-") product }
 *     product = factor { ["*" | "/"] factor }
 *     factor  = ("+" | "-") factor | operand ["^" factor]
 *     operand = number | variable | "(" sum ")" | function "(" sum { "," sum } ")"
 *
 * Each rule leaves its value as the formula's last step. */
#include "bench/claims/formula.h"

#include "base/spelling.h"
#include "bench/claims/tokens.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 40 }; /* that a message quotes */

static const char *const quantity_names[HST_QUANTITIES + 1] = {
    [HST_QUANTITY_WINDOWS] = "windows", [HST_QUANTITY_COMPARISONS] = "comparisons",
    [HST_QUANTITY_READS] = "reads",     [HST_QUANTITY_SPURIOUS] = "spurious",
    [HST_QUANTITY_MATCHES] = "matches", [HST_QUANTITY_FOUND] = "found"};

/* How the docs print two of them. */
static const struct {
    const char *spelling;
    hst_quantity quantity;
} printed_quantities[] = {{"E[X]", HST_QUANTITY_WINDOWS}, {"P(found)", HST_QUANTITY_FOUND}};

typedef struct meaning {
    const char *name;
    hst_operation operation;
} meaning;

static const meaning variables[] = {{"r", HST_OP_R}, {"m", HST_OP_M}, {"n", HST_OP_N},
                                    {"N", HST_OP_N}, {"W", HST_OP_W}, {"p", HST_OP_P},
                                    {"q", HST_OP_Q}, {"e", HST_OP_E}, {"pi", HST_OP_PI}};

static const meaning functions[] = {
    {"abs", HST_OP_ABS},   {"floor", HST_OP_FLOOR}, {"ceil", HST_OP_CEIL},
    {"sqrt", HST_OP_SQRT}, {"exp", HST_OP_EXP},     {"expm1", HST_OP_EXPM1},
    {"log", HST_OP_LOG},   {"ln", HST_OP_LOG},      {"log1p", HST_OP_LOG1P},
    {"log2", HST_OP_LOG2}, {"log10", HST_OP_LOG10}, {"pow", HST_OP_POWER},
    {"min", HST_OP_MIN},   {"max", HST_OP_MAX}};

const char *hst_quantity_name(hst_quantity quantity) {
    return quantity_names[quantity];
}

typedef struct parser {
    hst_token token; /* the next one; after a mistake, the one at fault */
    const char *end_of_last;
    size_t depth;
    size_t numbers_size;
    hst_formula *formula;
    hst_error *error;
} parser;

static void advance(parser *self) {
    self->end_of_last = self->token.start + self->token.size;
    self->token = hst_token_at(self->end_of_last);
}

static bool take(parser *self, hst_token_kind kind) {
    if (self->token.kind != kind) {
        return false;
    }
    advance(self);
    return true;
}

static bool mistake(const parser *self, const char *words) {
    if (self->token.kind == HST_TOKEN_STRAY) {
        return HST_FAIL(self->error, HST_INVALID,
                        "this character has no meaning in a formula, which has numbers, names, "
                        "+ - * / ^ and brackets");
    }
    return HST_FAIL(self->error, HST_INVALID, "%s", words);
}

static size_t last_step(const parser *self) {
    return self->formula->count - 1;
}

static bool add_step(parser *self, hst_formula_step step) {
    if (self->formula->count == HST_CLAIM_STEPS) {
        return HST_FAIL(self->error, HST_LIMIT,
                        "the formula passes the limit of %d numbers, names and operations",
                        HST_CLAIM_STEPS);
    }
    self->formula->steps[self->formula->count++] = step;
    return true;
}

/* Its right or only operand is the last step. */
static bool add_operation(parser *self, hst_operation operation, size_t left) {
    return add_step(
        self, (hst_formula_step){.operation = operation, .left = left, .right = last_step(self)});
}

static bool parse_sum(parser *self);

static bool parse_number(parser *self) {
    if (!add_step(self,
                  (hst_formula_step){.operation = HST_OP_NUMBER, .digits = self->numbers_size})) {
        return false;
    }
    char *const numbers = self->formula->numbers;
    for (size_t i = 0; i < self->token.size; i++) {
        if (self->token.start[i] != '_') {
            numbers[self->numbers_size++] = self->token.start[i];
        }
    }
    numbers[self->numbers_size++] = '\0';
    advance(self);
    return true;
}

static bool close_bracket(parser *self, hst_token opening) {
    static const char pairs[] = "()[]{}";
    const char closing = strchr(pairs, *opening.start)[1];
    if (self->token.kind == HST_TOKEN_END) {
        self->token = opening;
        return mistake(self, "this bracket is never closed");
    }
    if (self->token.kind == HST_TOKEN_CLOSE && *self->token.start != closing) {
        return HST_FAIL(self->error, HST_INVALID, "the bracket that is open needs a %c", closing);
    }
    return take(self, HST_TOKEN_CLOSE) ||
           mistake(self, "an operator or a closing bracket is missing here");
}

static bool parse_call(parser *self, const meaning *function) {
    const hst_token opening = self->token;
    if (!take(self, HST_TOKEN_OPEN)) {
        return HST_FAIL(self->error, HST_INVALID, "%s needs brackets, as in %s(...)",
                        function->name, function->name);
    }
    if (!parse_sum(self)) {
        return false;
    }
    const hst_operation operation = function->operation;
    if (operation < HST_OP_ADD) {
        if (self->token.kind == HST_TOKEN_COMMA) {
            return HST_FAIL(self->error, HST_INVALID, "%s takes one number%s", function->name,
                            operation == HST_OP_LOG ? "; for the base b, write log(x) / log(b)"
                                                    : "");
        }
        return add_operation(self, operation, last_step(self)) && close_bracket(self, opening);
    }
    if (self->token.kind != HST_TOKEN_COMMA) {
        return HST_FAIL(self->error, HST_INVALID, "%s needs a comma and a second number",
                        function->name);
    }
    while (take(self, HST_TOKEN_COMMA)) {
        const size_t left = last_step(self);
        if (!parse_sum(self) || !add_operation(self, operation, left)) {
            return false;
        }
        if (operation == HST_OP_POWER && self->token.kind == HST_TOKEN_COMMA) {
            return mistake(self, "pow takes two numbers");
        }
    }
    return close_bracket(self, opening);
}

static void copy_name(hst_token token, char name[LONGEST_NAME + 1]) {
    snprintf(name, LONGEST_NAME + 1, "%.*s", (int)token.size, token.start);
}

/* Letter case matters in a variable, since Q and w mean other things in the literature. */
static bool refuse_name(const parser *self, const char *name) {
    for (size_t i = 0; i < HST_LENGTH(variables); i++) {
        if (hst_same_name(name, variables[i].name)) {
            return HST_FAIL(self->error, HST_INVALID, "unknown name '%s'; did you mean '%s'?", name,
                            variables[i].name);
        }
    }
    const bool of_variables = name[strspn(name, "rmnNWpq")] == '\0';
    if (of_variables || hst_token_at(self->token.start + self->token.size).kind != HST_TOKEN_OPEN) {
        return HST_FAIL(self->error, HST_INVALID,
                        "unknown name '%s'; the variables are r, m, n, W, p and q%s", name,
                        of_variables ? ", and a product needs a * or a space between them" : "");
    }
    const char *names[HST_LENGTH(functions) + 1] = {NULL};
    for (size_t i = 0; i < HST_LENGTH(functions); i++) {
        names[i] = functions[i].name;
    }
    size_t unused = 0;
    hst_choose("function", name, names, &unused, self->error);
    return false;
}

static bool parse_name(parser *self) {
    char name[LONGEST_NAME + 1];
    copy_name(self->token, name);
    for (size_t i = 0; i < HST_LENGTH(variables); i++) {
        if (strcmp(name, variables[i].name) == 0) {
            advance(self);
            return add_step(self, (hst_formula_step){.operation = variables[i].operation});
        }
    }
    for (size_t i = 0; i < HST_LENGTH(functions); i++) {
        if (hst_same_name(name, functions[i].name)) {
            advance(self);
            return parse_call(self, &functions[i]);
        }
    }
    return refuse_name(self, name);
}

static bool parse_operand(parser *self) {
    const hst_token first = self->token;
    if (first.kind == HST_TOKEN_NUMBER) {
        return parse_number(self);
    }
    if (first.kind == HST_TOKEN_NAME) {
        return parse_name(self);
    }
    if (take(self, HST_TOKEN_OPEN)) {
        return parse_sum(self) && close_bracket(self, first);
    }
    return mistake(self, "a number, a name or an opening bracket is missing here");
}

static bool parse_factor(parser *self);

static bool parse_power(parser *self) {
    if (!parse_operand(self)) {
        return false;
    }
    const size_t base = last_step(self);
    if (!take(self, HST_TOKEN_POWER)) {
        return true;
    }
    if (!parse_factor(self)) {
        return false;
    }
    if (self->token.kind == HST_TOKEN_NAME && self->token.start == self->end_of_last) {
        return mistake(self, "is this part of the exponent? Add brackets or a *");
    }
    return add_operation(self, HST_OP_POWER, base);
}

/* Every recursion passes through here. */
static bool parse_factor(parser *self) {
    if (self->depth == HST_CLAIM_DEPTH) {
        return HST_FAIL(self->error, HST_LIMIT, "the formula is nested more than %d deep",
                        HST_CLAIM_DEPTH);
    }
    self->depth++;
    bool ok = false;
    if (take(self, HST_TOKEN_MINUS)) {
        ok = parse_factor(self) && add_operation(self, HST_OP_NEGATE, last_step(self));
    } else if (take(self, HST_TOKEN_PLUS)) {
        ok = parse_factor(self);
    } else {
        ok = parse_power(self);
    }
    self->depth--;
    return ok;
}

/* The * may be left out as in print, but not where readers would disagree, as in 1/2m. */
static bool parse_product(parser *self) {
    bool divided = false;
    bool ok = parse_factor(self);
    while (ok) {
        const size_t left = last_step(self);
        const hst_token_kind kind = self->token.kind;
        if (kind == HST_TOKEN_TIMES || kind == HST_TOKEN_OVER) {
            advance(self);
        } else if (kind == HST_TOKEN_NUMBER) {
            return mistake(self, "an operator is missing before this number");
        } else if (kind != HST_TOKEN_NAME && kind != HST_TOKEN_OPEN) {
            return true;
        } else if (divided) {
            return mistake(self, "is this part of the divisor? Add brackets or a *");
        }
        divided = kind == HST_TOKEN_OVER;
        ok = parse_factor(self) &&
             add_operation(self, divided ? HST_OP_DIVIDE : HST_OP_MULTIPLY, left);
    }
    return false;
}

static bool parse_sum(parser *self) {
    bool ok = parse_product(self);
    while (ok && (self->token.kind == HST_TOKEN_PLUS || self->token.kind == HST_TOKEN_MINUS)) {
        const hst_operation operation =
            self->token.kind == HST_TOKEN_PLUS ? HST_OP_ADD : HST_OP_SUBTRACT;
        const size_t left = last_step(self);
        advance(self);
        ok = parse_product(self) && add_operation(self, operation, left);
    }
    return ok;
}

static bool parse_quantity(parser *self, hst_quantity *quantity) {
    for (size_t i = 0; i < HST_LENGTH(printed_quantities); i++) {
        const size_t size = strlen(printed_quantities[i].spelling);
        if (strncmp(self->token.start, printed_quantities[i].spelling, size) == 0) {
            *quantity = printed_quantities[i].quantity;
            self->token.size = size;
            advance(self);
            return true;
        }
    }
    if (self->token.kind != HST_TOKEN_NAME) {
        return HST_FAIL(self->error, HST_INVALID,
                        "a claim starts with a quantity, as in 'windows = r^m * (1 - q^W)'");
    }
    char name[LONGEST_NAME + 1];
    copy_name(self->token, name);
    size_t index = 0;
    if (!hst_choose("quantity", name, quantity_names, &index, self->error)) {
        return false;
    }
    *quantity = (hst_quantity)index;
    advance(self);
    return true;
}

static bool parse_relation(parser *self, hst_claimed *relation) {
    if (take(self, HST_TOKEN_EQUAL)) {
        *relation = HST_CLAIMED_EQUAL;
    } else if (take(self, HST_TOKEN_AT_MOST)) {
        *relation = HST_CLAIMED_AT_MOST;
    } else if (take(self, HST_TOKEN_AT_LEAST)) {
        *relation = HST_CLAIMED_AT_LEAST;
    } else {
        return HST_FAIL(self->error, HST_INVALID, "the quantity must be followed by =, <= or >=");
    }
    return true;
}

static bool parse_end(const parser *self) {
    switch (self->token.kind) {
    case HST_TOKEN_END:
        return true;
    case HST_TOKEN_CLOSE:
        return mistake(self, "this bracket was never opened");
    case HST_TOKEN_COMMA:
        return mistake(self,
                       "a comma belongs only between a function's numbers; write 0.5 or 1_000");
    default:
        return mistake(self, "a claim has only one =, <= or >=");
    }
}

bool hst_claim_parse(const char *text, hst_claim *claim, hst_error *error) {
    if (strlen(text) > HST_CLAIM_BYTES) {
        return HST_FAIL(error, HST_LIMIT, "the claim is longer than the limit of %d bytes",
                        HST_CLAIM_BYTES);
    }
    claim->text = text;
    claim->formula.count = 0;
    parser self = {.token = hst_token_at(text), .formula = &claim->formula, .error = error};
    if (parse_quantity(&self, &claim->quantity) && parse_relation(&self, &claim->relation) &&
        parse_sum(&self) && parse_end(&self)) {
        return true;
    }
    hst_point_at(text, self.token.start, error);
    return false;
}
