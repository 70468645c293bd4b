/* Facts about the numeric types, and access to arrays of any of them. */
#ifndef GMAP_TYPES_H
#define GMAP_TYPES_H

#include <gpyr/context.h>

/* As NumPy names them. */
extern const char *const gp_type_names[GPYR_FLOAT64 + 1];

static inline bool gp_type_is_valid(gpyr_type type) {
    return (unsigned)type <= GPYR_FLOAT64;
}

static inline bool gp_type_is_float(gpyr_type type) {
    return type == GPYR_FLOAT32 || type == GPYR_FLOAT64;
}

static inline bool gp_type_is_signed(gpyr_type type) {
    return type >= GPYR_INT8;
}

static inline size_t gp_type_size(gpyr_type type) {
    return gp_type_is_float(type) ? (size_t)4 << (type & 1) : (size_t)1 << (type & 3);
}

/* An item of an integer array; a negative one in two's complement. */
static inline uint64_t gp_integer_get(gpyr_type type, const void *items, int64_t index) {
    switch (type) {
    case GPYR_UINT8:
        return ((const uint8_t *)items)[index];
    case GPYR_UINT16:
        return ((const uint16_t *)items)[index];
    case GPYR_UINT32:
        return ((const uint32_t *)items)[index];
    case GPYR_INT8:
        return (uint64_t)((const int8_t *)items)[index];
    case GPYR_INT16:
        return (uint64_t)((const int16_t *)items)[index];
    case GPYR_INT32:
        return (uint64_t)((const int32_t *)items)[index];
    default:
        return ((const uint64_t *)items)[index];
    }
}

/* Sets `count` items of an integer array, from `index` on, to the low bits of `value`. */
static inline void gp_integer_fill(gpyr_type type, void *items, int64_t index, int64_t count,
                                   uint64_t value) {
    const size_t size = gp_type_size(type);
    for (int64_t i = index; i < index + count; i++) {
        if (size == 1) {
            ((uint8_t *)items)[i] = (uint8_t)value;
        } else if (size == 2) {
            ((uint16_t *)items)[i] = (uint16_t)value;
        } else if (size == 4) {
            ((uint32_t *)items)[i] = (uint32_t)value;
        } else {
            ((uint64_t *)items)[i] = value;
        }
    }
}

/* An item of an array of any type. */
static inline double gp_real_get(gpyr_type type, const void *items, int64_t index) {
    if (gp_type_is_float(type)) {
        return type == GPYR_FLOAT32 ? ((const float *)items)[index]
                                    : ((const double *)items)[index];
    }
    const uint64_t bits = gp_integer_get(type, items, index);
    return gp_type_is_signed(type) ? (double)(int64_t)bits : (double)bits;
}

/* Sets an item of an array of floats. */
static inline void gp_real_set(gpyr_type type, void *items, int64_t index, double value) {
    if (type == GPYR_FLOAT32) {
        ((float *)items)[index] = (float)value;
    } else {
        ((double *)items)[index] = value;
    }
}

#endif
