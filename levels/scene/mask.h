/* Reading the boundary matrix 64 pointels at a time, so that scans skip what is uniform. */
#ifndef LEVELS_SCENE_MASK_H
#define LEVELS_SCENE_MASK_H

#include "gmap/clones.h"
#include "gmap/sets.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { GP_MASK_WIDTH = 64 };

/* Eight bytes, the first in the lowest bits. */
static inline uint64_t gp_word(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* gp_mask() in plain C, eight bytes to a word. */
static inline uint64_t gp_mask_by_words(const uint8_t *bytes, uint8_t bits) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t mask = 0;
    for (int i = 0; i < GP_MASK_WIDTH; i += 8) {
        const uint64_t word = gp_word(bytes + i) & ones * bits;
        const uint64_t is_set = ((((word & ones * 127) + ones * 127) | word) >> 7) & ones;
        mask |= (is_set * UINT64_C(0x0102040810204080)) >> 56 << i;
    }
    return mask;
}

/* Bit i is set if bytes[i] has one of `bits`. Every x86-64 has SSE2. */
static inline uint64_t gp_mask(const uint8_t *bytes, uint8_t bits) {
#ifdef __SSE2__
    uint64_t clear = 0;
#pragma GCC unroll 4
    for (int i = 0; i < GP_MASK_WIDTH; i += 16) {
        const __m128i kept = _mm_loadu_si128((const void *)(bytes + i)) & _mm_set1_epi8((char)bits);
        clear |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(kept, _mm_setzero_si128())) << i;
    }
    return ~clear;
#else
    return gp_mask_by_words(bytes, bits);
#endif
}

/* The lowest `count` bits, or all of them. */
static inline uint64_t gp_first_bits(int64_t count) {
    return count < GP_MASK_WIDTH ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

/* How many bits of a mask are set from bit 0 to bit i, both included. */
static inline int gp_bits_through(uint64_t mask, int i) {
    return gp_popcount(mask << (GP_MASK_WIDTH - 1 - i));
}

#endif
