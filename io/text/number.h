/* Numbers as text, whatever the caller's locale. */
#ifndef IO_TEXT_NUMBER_H
#define IO_TEXT_NUMBER_H

#include <gpyr/image.h>
#include <string.h>

typedef struct gp_digits {
    char text[32];
} gp_digits;

/* Few digits, but all that it takes to read the same double back. */
gp_digits gp_format_real(double value);

/* The same with no NUL, into room for a gp_digits; returns their end. */
char *gp_write_real(char *at, double value);

gp_digits gp_format_label(gpyr_label label, bool is_signed);

/* For gp_put_whole(). The table has the four digits of a number as bytes, the first the lowest. */
char *gp_put_long(char *at, uint64_t size);
extern const uint32_t gp_four_digits[10000];

/* The rest write with no NUL, into room for a gp_digits, and return the end of the text. */

/* Up to eight digits lie side by side in a word, so no branch hangs on how many they are. */
static inline char *gp_put_whole(char *at, bool negative, uint64_t size) {
    if (__builtin_expect(negative, false)) {
        *at++ = '-';
    }
    if (__builtin_expect(size >= 100000000, false) || __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) {
        return gp_put_long(at, size);
    }
    const uint32_t high = (uint32_t)size / 10000, low = (uint32_t)size - 10000 * high;
    const uint64_t digits = gp_four_digits[high] | (uint64_t)gp_four_digits[low] << 32;
    const unsigned zeros = (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56) & 56;
    const uint64_t text = (digits | UINT64_C(0x3030303030303030)) >> zeros;
    memcpy(at, &text, sizeof text);
    return at + 8 - zeros / 8;
}

static inline char *gp_write_signed(char *at, int64_t value) {
    return value < 0 ? gp_put_whole(at, true, -(uint64_t)value)
                     : gp_put_whole(at, false, (uint64_t)value);
}

/* gp_write_real() with 0 for -0, and quick for whole numbers, which most coordinates are. */
static inline char *gp_write_value(char *at, double value) {
    return value >= 0 && value < 1e8 && (double)(int)value == value
               ? gp_put_whole(at, false, (unsigned)(int)value)
               : gp_write_real(at, value + 0.0);
}

#endif
