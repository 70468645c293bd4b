#include "io/text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *gp_put_whole(char *at, bool negative, uint64_t size) {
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

/* Steele and White's shortest digits, for the sizes of coordinates, where 64 bits are enough: the
 * fraction stops once it is nearer to the value than half the gap to the next double. */
static bool put_short(char *at, double value) {
    const double size = fabs(value);
    if (size != 0 && !(size >= 0x1p-6 && size < 1e15)) {
        return false;
    }
    const uint64_t whole = (uint64_t)size;
    at = gp_put_whole(at, signbit(value), whole);
    if ((double)whole == size) {
        return true;
    }
    const int shift = DBL_MANT_DIG - ilogb(size);
    const uint64_t one = UINT64_C(1) << shift; /* in halves of that gap */
    uint64_t rest = (uint64_t)((size - (double)whole) * (double)one), margin = 1;
    *at++ = '.';
    for (bool down = false, up = false; !down && !up;) {
        const uint64_t digit = rest * 10 >> shift;
        rest = rest * 10 & (one - 1);
        margin *= 10;
        down = rest < margin;
        up = one - rest < margin;
        *at++ = (char)('0' + digit + (up && (!down || 2 * rest > one)));
    }
    return true;
}

gp_digits gp_format_real(double value) {
    gp_digits digits = {{0}};
    if (put_short(digits.text, value)) {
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
    (void)gp_put_whole(digits.text, negative, negative ? -label : label);
    return digits;
}
