/* Numbers in the bytes of a binary file, whatever their alignment and the machine's byte order. */
#ifndef IO_FILE_BITS_H
#define IO_FILE_BITS_H

#include <stdbool.h>
#include <stdint.h>

/* An unsigned number of up to eight bytes. */
static inline uint64_t gp_take_bits(const char *at, int size, bool big_endian) {
    uint64_t bits = 0;
    for (int k = 0; k < size; k++) {
        bits |= (uint64_t)(unsigned char)at[k] << 8 * (big_endian ? size - 1 - k : k);
    }
    return bits;
}

/* The float that has these 32 bits. */
static inline double gp_float_of(uint64_t bits) {
    const union {
        uint32_t bits;
        float real;
    } both = {(uint32_t)bits};
    return both.real;
}

#endif
