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

/* For gp_put_whole(). */
char *gp_put_long(char *at, uint64_t size);

/* Writes a sign and digits, with no NUL, into room for a gp_digits, and returns their end. Up to
 * eight digits are halved and halved again side by side in a word, so no branch hangs on how many
 * they are. */
static inline char *gp_put_whole(char *at, bool negative, uint64_t size) {
    *at = '-';
    at += negative;
    if (size >= 100000000 || __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) {
        return gp_put_long(at, size);
    }
    const uint64_t fours = (uint32_t)size / 10000 | (uint64_t)((uint32_t)size % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x7f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    const uint64_t digits = tens | (twos - 10 * tens) << 8;
    const int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    const uint64_t text = (digits | UINT64_C(0x3030303030303030)) >> 8 * zeros;
    memcpy(at, &text, sizeof text);
    return at + 8 - zeros;
}

#endif
