#include "io/text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These paste digits into constants such as 0x04030201, which stands for 1234. */
#define ONES(r)                                                                                    \
    0x00##r, 0x01##r, 0x02##r, 0x03##r, 0x04##r, 0x05##r, 0x06##r, 0x07##r, 0x08##r, 0x09##r
#define TENS(r)                                                                                    \
    ONES(00##r), ONES(01##r), ONES(02##r), ONES(03##r), ONES(04##r), ONES(05##r), ONES(06##r),     \
        ONES(07##r), ONES(08##r), ONES(09##r)
#define HUNDREDS(r)                                                                                \
    TENS(00##r), TENS(01##r), TENS(02##r), TENS(03##r), TENS(04##r), TENS(05##r), TENS(06##r),     \
        TENS(07##r), TENS(08##r), TENS(09##r)

const uint32_t gp_four_digits[10000] = {HUNDREDS(00), HUNDREDS(01), HUNDREDS(02), HUNDREDS(03),
                                        HUNDREDS(04), HUNDREDS(05), HUNDREDS(06), HUNDREDS(07),
                                        HUNDREDS(08), HUNDREDS(09)};

char *gp_put_long(char *at, uint64_t size) {
    int length = 1;
    for (uint64_t power = 10; length < 20 && size >= power; power *= 10) {
        length++;
    }
    char *digit = at + length;
    for (; size >= 100; size /= 100) {
        const unsigned pair = (unsigned)(size % 100);
        *--digit = (char)('0' + pair % 10);
        *--digit = (char)('0' + pair / 10);
    }
    *at = (char)('0' + (unsigned)size / 10);
    digit[-1] = (char)('0' + (unsigned)size % 10);
    return at + length;
}

/* Steele and White's shortest digits, for the sizes of coordinates, where 64 bits are enough: the
 * fraction stops once it is nearer to the value than half the gap to the next double. */
static char *put_short(char *at, double value) {
    const double size = fabs(value);
    if (size != 0 && !(size >= 0x1p-6 && size < 1e15)) {
        return NULL;
    }
    const uint64_t whole = (uint64_t)(int64_t)size;
    at = gp_put_whole(at, signbit(value), whole);
    if ((double)(int64_t)whole == size) {
        return at;
    }
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    const int shift = DBL_MANT_DIG - ((int)(bits >> 52) - 1023);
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
    return at;
}

char *gp_write_real(char *at, double value) {
    char *end = put_short(at, value);
    if (end) {
        return end;
    }
    char local[2 * sizeof(gp_digits)];
    for (int precision = 15; precision <= 17; precision++) {
        (void)snprintf(local, sizeof local, "%.*g", precision, value);
        if (precision == 17 || strtod(local, NULL) == value) {
            break;
        }
    }
    /* Whatever is not a digit, a sign or a letter is the locale's decimal mark. */
    end = at;
    for (const char *c = local; *c; c++) {
        if (strchr("0123456789+-einfa", *c)) {
            *end++ = *c;
        } else if (end == at || end[-1] != '.') {
            *end++ = '.';
        }
    }
    return end;
}

gp_digits gp_format_real(double value) {
    gp_digits digits = {{0}};
    (void)gp_write_real(digits.text, value);
    return digits;
}

gp_digits gp_format_label(gpyr_label label, bool is_signed) {
    const bool negative = is_signed && label > INT64_MAX;
    gp_digits digits = {{0}};
    (void)gp_put_whole(digits.text, negative, negative ? -label : label);
    return digits;
}
