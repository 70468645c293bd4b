#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns the end of the digits. */
static char *put_whole(char *at, bool negative, uint64_t size) {
    *at = '-';
    at += negative;
    int length = 1;
    for (uint64_t rest = size; rest >= 10; rest /= 10) {
        length++;
    }
    for (int i = length - 1; i >= 0; i--, size /= 10) {
        at[i] = (char)('0' + size % 10);
    }
    return at + length;
}

/* Most coordinates are small multiples of 1/256, whose exact digits are few and quick to find. */
static bool put_dyadic(char *at, double value) {
    const double scaled = fabs(value) * 256;
    if (!(scaled < 0x1p40) || (double)(int64_t)scaled != scaled) {
        return false;
    }
    const uint64_t size = (uint64_t)scaled;
    at = put_whole(at, signbit(value), size / 256);
    if (size % 256 != 0) {
        *at++ = '.';
    }
    for (uint64_t rest = size % 256; rest != 0; rest = rest * 10 % 256) {
        *at++ = (char)('0' + rest * 10 / 256);
    }
    return true;
}

gp_digits gp_format_real(double value) {
    gp_digits digits = {{0}};
    if (put_dyadic(digits.text, value)) {
        return digits;
    }
    char local[2 * sizeof(gp_digits)];
    for (int precision = 15; precision <= 17; precision++) {
        (void)snprintf(local, sizeof local, "%.*g", precision, value);
        if (precision == 17 || strtod(local, NULL) == value) {
            break;
        }
    }
    /* Whatever is not a digit, a sign or a letter is the locale's decimal mark. */
    size_t length = 0;
    for (const char *c = local; *c; c++) {
        if (strchr("0123456789+-einfa", *c)) {
            digits.text[length++] = *c;
        } else if (length == 0 || digits.text[length - 1] != '.') {
            digits.text[length++] = '.';
        }
    }
    return digits;
}

gp_digits gp_format_label(gpyr_label label, bool is_signed) {
    const bool negative = is_signed && label > INT64_MAX;
    gp_digits digits = {{0}};
    (void)put_whole(digits.text, negative, negative ? -label : label);
    return digits;
}
