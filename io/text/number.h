/* Numbers as text, whatever the caller's locale. */
#ifndef IO_TEXT_NUMBER_H
#define IO_TEXT_NUMBER_H

#include <gpyr/image.h>

typedef struct gp_digits {
    char text[32];
} gp_digits;

/* Few digits, but all that it takes to read the same double back. */
gp_digits gp_format_real(double value);

/* The same with no NUL, into room for a gp_digits; returns their end. */
char *gp_write_real(char *at, double value);

gp_digits gp_format_label(gpyr_label label, bool is_signed);

/* Writes a sign and digits, with no NUL, and returns their end. */
char *gp_put_whole(char *at, bool negative, uint64_t size);

#endif
