#include "io/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

gp_digits gp_format_real(double value) {
    char local[2 * sizeof(gp_digits)];
    for (int precision = 15; precision <= 17; precision++) {
        (void)snprintf(local, sizeof local, "%.*g", precision, value);
        if (strtod(local, NULL) == value) {
            break;
        }
    }
    /* Whatever is not a digit, a sign or a letter is the locale's decimal mark. */
    gp_digits digits = {{0}};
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
    gp_digits digits;
    (void)snprintf(digits.text, sizeof digits.text, "%s%" PRIu64, negative ? "-" : "",
                   negative ? -label : label);
    return digits;
}
