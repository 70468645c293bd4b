/* Hashes in which every bit depends on all of the input, so that they can stand for it. */
#ifndef GMAP_HASH_H
#define GMAP_HASH_H

#include "gmap/base.h"

#include <string.h>

/* Of the coordinates of a point. The two zeros hash alike, as they compare. */
static inline uint64_t gp_hash_reals(const double *reals, int count) {
    uint64_t hash = 0;
    for (int k = 0; k < count; k++) {
        uint64_t state = 0;
        memcpy(&state, &(double){reals[k] + 0.0}, sizeof state);
        state ^= hash;
        hash = gp_random(&state);
    }
    return hash;
}

#endif
