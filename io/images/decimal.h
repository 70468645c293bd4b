/* Decimal numbers in text, read exactly and whatever the locale. */
#ifndef IO_IMAGES_DECIMAL_H
#define IO_IMAGES_DECIMAL_H

#include <gpyr/image.h>

typedef struct gp_decimal {
    /* Whether it is a whole number from -2^63 to 2^64 - 1, however spelt: 7, 7.0 or 0.7e1. */
    bool is_label;
    bool negative;
    gpyr_label label;
    double real; /* the nearest double, label or not */
} gp_decimal;

/* False unless all the text from `at` to `end` is one number, "nan" or "inf". */
bool gp_decimal_parse(const char *at, const char *end, gp_decimal *number);

#endif
