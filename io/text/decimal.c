/* A number is first read as digits and a power of ten, without rounding. Whether it is a label is
 * decided on those, so 1e3 and 1000.0 are labels and all 64 bits of one are kept. */
#include "io/text/decimal.h"

#include "gmap/base.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Digits past the first MAX_DIGITS only say that the number is a little larger. */
enum { MAX_DIGITS = 64, MAX_EXPONENT = 1000000000 };

/* The value is digits * 10^exponent; the digits have no zero at either end. */
typedef struct scientific {
    char digits[MAX_DIGITS + 32];
    int count;
    int64_t exponent;
} scientific;

bool gp_scan_count(const char **text, int64_t *value) {
    const char *start = *text;
    for (*value = 0; gp_is_digit(**text); ++*text) {
        *value = *value > (INT64_MAX - 9) / 10 ? INT64_MAX : *value * 10 + (**text - '0');
    }
    return *text > start;
}

static void add_digit(scientific *value, char digit) {
    if (value->count == MAX_DIGITS) {
        value->exponent++;
        if (digit != '0' && value->digits[MAX_DIGITS - 1] == '0') {
            value->digits[MAX_DIGITS - 1] = '1';
        }
    } else if (value->count > 0 || digit != '0') {
        value->digits[value->count++] = digit;
    }
}

static bool parse_digits(const char **at, const char *end, scientific *value) {
    bool any = false, fraction = false;
    for (; *at < end && (gp_is_digit(**at) || (**at == '.' && !fraction)); ++*at) {
        if (**at == '.') {
            fraction = true;
        } else {
            add_digit(value, **at);
            value->exponent -= fraction;
            any = true;
        }
    }
    for (; value->count > 0 && value->digits[value->count - 1] == '0'; value->count--) {
        value->exponent++;
    }
    return any;
}

/* Whether it is a minus, which word processors write as U+2212. */
static bool parse_sign(const char **at, const char *end) {
    if (end - *at >= 3 && memcmp(*at, "\xe2\x88\x92", 3) == 0) {
        *at += 3;
        return true;
    }
    return *at < end && (**at == '-' || **at == '+') && *(*at)++ == '-';
}

static bool parse_exponent(const char *at, const char *end, scientific *value) {
    if (at == end) {
        return true;
    }
    if (*at != 'e' && *at != 'E') {
        return false;
    }
    at++;
    const bool negative = parse_sign(&at, end);
    int64_t exponent = 0;
    if (at == end || !gp_scan_count(&at, &exponent)) {
        return false;
    }
    value->exponent += (negative ? -1 : 1) * gp_min(exponent, MAX_EXPONENT);
    return at == end;
}

static bool to_integer(const scientific *value, uint64_t *size) {
    *size = 0;
    if (value->count == 0) {
        return true;
    }
    for (int64_t i = 0; i < value->count + value->exponent; i++) {
        const unsigned digit = i < value->count ? (unsigned)(value->digits[i] - '0') : 0;
        if (__builtin_mul_overflow(*size, 10U, size) ||
            __builtin_add_overflow(*size, digit, size)) {
            return false;
        }
    }
    return value->exponent >= 0;
}

/* Without a decimal mark, strtod() reads the same in every locale. */
static double to_real(scientific *value) {
    (void)snprintf(value->digits + value->count, sizeof value->digits - (size_t)value->count,
                   "e%" PRId64, value->exponent);
    return strtod(value->digits, NULL);
}

static bool is_word(const char *at, const char *end, const char *word) {
    return end - at == 3 && (at[0] | ' ') == word[0] && (at[1] | ' ') == word[1] &&
           (at[2] | ' ') == word[2];
}

bool gp_decimal_parse(const char *at, const char *end, gp_decimal *number) {
    const bool minus = parse_sign(&at, end);
    if (is_word(at, end, "nan") || is_word(at, end, "inf")) {
        *number = (gp_decimal){.real = is_word(at, end, "nan") ? NAN
                                       : minus                 ? -INFINITY
                                                               : INFINITY};
        return true;
    }
    scientific value;
    value.count = 0;
    value.exponent = 0;
    if (!parse_digits(&at, end, &value) || !parse_exponent(at, end, &value)) {
        return false;
    }
    uint64_t size = 0;
    const bool whole = to_integer(&value, &size);
    const double real = whole ? (double)size : to_real(&value);
    *number = (gp_decimal){.is_label = whole && (!minus || size <= UINT64_C(1) << 63),
                           .negative = minus && real > 0,
                           .label = minus ? -size : size,
                           .real = minus ? -real : real};
    return true;
}
