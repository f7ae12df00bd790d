#include "base/number.h"

#include "base/buffer.h"
#include "base/spelling.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Arithmetic saturates here, far enough above 2^64 for 2^64-1 to come out right. */
#define TOO_LARGE ((hst_u128)1 << 120)

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *skip_spaces(const char *at) {
    return at + strspn(at, " \t");
}

static hst_u128 times(hst_u128 a, hst_u128 b) {
    return b != 0 && a >= TOO_LARGE / b ? TOO_LARGE : a * b;
}

static hst_u128 power(hst_u128 base, hst_u128 exponent) {
    hst_u128 result = 1;
    for (unsigned i = 0; i < exponent && i < 128; i++) {
        result = times(result, base);
    }
    return result;
}

/* Appends digits, with single underscores between them, to *value; returns how many. */
static size_t take_digits(const char **at, hst_u128 *value) {
    size_t count = 0;
    for (; is_digit(**at); count++) {
        *value = times(*value, 10) + (unsigned)(**at - '0');
        *at += (*at)[1] == '_' && is_digit((*at)[2]) ? 2 : 1;
    }
    return count;
}

/* k, M, G, T, or Ki, Mi, Gi, Ti, and then perhaps B. A small m is too easily a slip to be taken. */
static hst_u128 take_unit(const char **at) {
    static const char *const prefixes[] = {"kK", "M", "Gg", "Tt"};
    const char *const start = skip_spaces(*at);
    for (size_t i = 0; *start != '\0' && i < HST_LENGTH(prefixes); i++) {
        if (strchr(prefixes[i], *start) != NULL || (i == 1 && strncasecmp(start, "mi", 2) == 0)) {
            const bool binary = start[1] == 'i' || start[1] == 'I';
            *at = start + (binary ? 2 : 1);
            *at += **at == 'B' || **at == 'b';
            return power(binary ? 1024 : 1000, i + 1);
        }
    }
    return 1;
}

/* One term, as the fraction *value / *divisor. */
static bool take_term(const char **at, hst_u128 *value, hst_u128 *divisor) {
    hst_u128 exponent = 0;
    *value = 0;
    *divisor = 1;
    if (take_digits(at, value) == 0) {
        return false;
    }
    if (**at == '^') {
        ++*at;
        const bool has_exponent = take_digits(at, &exponent) > 0;
        *value = power(*value, exponent);
        return has_exponent;
    }
    const char *const point = *at;
    size_t decimals = 0;
    if (**at == '.') {
        ++*at;
        decimals = take_digits(at, value);
        *divisor = power(10, decimals);
    }
    if (**at == 'e' || **at == 'E') {
        *at += (*at)[1] == '+' ? 2 : 1;
        if (take_digits(at, &exponent) == 0) {
            return false;
        }
    }
    *value = times(times(*value, power(10, exponent)), take_unit(at));
    /* A bare "1.000" is a thousand to many people, so it is not taken for 1. */
    return *point != '.' || (decimals > 0 && (decimals != 3 || *at != point + 4));
}

bool hst_parse_count(const char *text, uint64_t *value, hst_error *error) {
    const char *at = skip_spaces(text);
    hst_u128 total = 0;
    hst_u128 divisor = 1;
    bool sound = take_term(&at, &total, &divisor);
    bool large = total >= TOO_LARGE;
    sound = sound && (large || total % divisor == 0);
    total /= divisor;
    if (sound && (*at == '+' || *at == '-') && strpbrk(text, "^eE") != NULL) {
        const bool adds = *at++ == '+';
        hst_u128 offset = 0;
        sound = take_digits(&at, &offset) > 0 && (adds || offset <= total);
        total = adds ? total + offset : total - offset;
    }
    if (!sound || *skip_spaces(at) != '\0') {
        return HST_FAIL(error, HST_INVALID,
                        "'%.80s' is not a whole number such as 1000, 1_000, 1e6, 10k or 64Ki",
                        text);
    }
    if (large || total > UINT64_MAX) {
        return HST_FAIL(error, HST_INVALID, "'%.80s' is too large: it overflows 64 bits", text);
    }
    *value = (uint64_t)total;
    return true;
}

/* The program never calls setlocale, so strtod reads a point. */
static bool take_real(const char **at, double *value) {
    const char *const start = skip_spaces(*at);
    char *end = NULL;
    *value = strtod(start, &end);
    *at = skip_spaces(end);
    return end != start && strspn(start, "0123456789+-.eE") >= (size_t)(end - start);
}

bool hst_parse_real(const char *text, double *value, hst_error *error) {
    const char *at = text;
    double numerator = 0;
    double denominator = 1;
    bool sound = take_real(&at, &numerator);
    if (sound && *at == '/') {
        at++;
        sound = take_real(&at, &denominator) && denominator != 0;
    }
    if (!sound || *at != '\0' || !isfinite(numerator / denominator)) {
        return HST_FAIL(error, HST_INVALID, "'%.80s' is not a number such as 0.25, 1e-3 or 1/3%s",
                        text, strchr(text, ',') != NULL ? "; write a decimal point" : "");
    }
    *value = numerator / denominator;
    return true;
}

static bool append(hst_list *list, size_t *capacity, uint64_t value, hst_error *error) {
    if (list->count == HST_LIST_LIMIT) {
        return HST_FAIL(error, HST_LIMIT,
                        "the list has more than the limit of %d values; a range such as "
                        "2..1024x2 takes steps by doubling",
                        HST_LIST_LIMIT);
    }
    uint64_t *const values = hst_grow(list->values, capacity, list->count, sizeof *values);
    if (values == NULL) {
        return HST_FAIL_MEMORY(error);
    }
    list->values = values;
    values[list->count++] = value;
    return true;
}

static bool append_range(hst_list *list, size_t *capacity, const char *from, char *to,
                         hst_error *error) {
    uint64_t first = 0;
    uint64_t last = 0;
    uint64_t factor = 0;
    char *const step = strpbrk(to, "xX");
    if (step != NULL) {
        *step = '\0';
    }
    if (!hst_parse_count(from, &first, error) || !hst_parse_count(to, &last, error) ||
        (step != NULL && !hst_parse_count(step + 1, &factor, error))) {
        return false;
    }
    if (first > last) {
        return HST_FAIL(error, HST_INVALID, "the range %" PRIu64 "..%" PRIu64 " runs backwards",
                        first, last);
    }
    if (step != NULL && (factor < 2 || first == 0)) {
        return HST_FAIL(error, HST_INVALID,
                        "a range with a factor starts above 0 and multiplies by 2 or more, as in "
                        "2..1024x2");
    }
    for (hst_u128 value = first; value <= last; value = step != NULL ? value * factor : value + 1) {
        if (!append(list, capacity, (uint64_t)value, error)) {
            return false;
        }
    }
    return true;
}

static bool append_item(hst_list *list, size_t *capacity, char *item, hst_error *error) {
    char *const dots = strstr(item, "..");
    if (dots != NULL) {
        *dots = '\0';
        return append_range(list, capacity, item, dots + 2, error);
    }
    if (list->count > 0 && item[0] == '0' && is_digit(item[1])) {
        return HST_FAIL(error, HST_INVALID,
                        "',%.80s' looks like a thousands separator, but commas part the values "
                        "of a list; write 1_000 or 1k",
                        item);
    }
    uint64_t value = 0;
    return hst_parse_count(item, &value, error) && append(list, capacity, value, error);
}

bool hst_parse_list(const char *text, hst_list *list, hst_error *error) {
    *list = (hst_list){0};
    char *const copy = strdup(text);
    size_t capacity = 0;
    bool ok = copy != NULL || HST_FAIL_MEMORY(error);
    for (char *rest = copy; ok && rest != NULL;) {
        ok = append_item(list, &capacity, hst_unquote(hst_trim(strsep(&rest, ","))), error);
    }
    free(copy);
    if (!ok) {
        free(list->values);
        *list = (hst_list){0};
    }
    return ok;
}

const char *hst_u128_format(hst_u128 value, char digits[HST_U128_DIGITS]) {
    char *at = digits + HST_U128_DIGITS - 1;
    *at = '\0';
    do {
        *--at = (char)('0' + (int)(value % 10));
        value /= 10;
    } while (value != 0);
    return at;
}

bool hst_u128_parse(const char *digits, hst_u128 *value) {
    *value = 0;
    for (const char *at = digits; *at != '\0'; at++) {
        if (!is_digit(*at) || __builtin_mul_overflow(*value, 10U, value) ||
            __builtin_add_overflow(*value, (unsigned)(*at - '0'), value)) {
            return false;
        }
    }
    return *digits != '\0';
}
