/* Decimal numbers in text, read exactly and whatever the locale. */
#ifndef IO_TEXT_DECIMAL_H
#define IO_TEXT_DECIMAL_H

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

/* Unlike isdigit() and isspace(), these ignore the locale. */
static inline bool gp_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool gp_is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Reads digits, stopping the value at INT64_MAX; false if there are none. */
bool gp_scan_count(const char **text, int64_t *value);

#endif
