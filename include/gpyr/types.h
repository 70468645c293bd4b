/** @file
 * @ingroup gmap
 * The numeric types of image samples and attribute values.
 */
#ifndef GPYR_TYPES_H
#define GPYR_TYPES_H

#include <gpyr/context.h>

/** A numeric type, in the machine's byte order. */
typedef enum gpyr_type {
    GPYR_UINT8 = 0,   /**< uint8_t */
    GPYR_UINT16 = 1,  /**< uint16_t */
    GPYR_UINT32 = 2,  /**< uint32_t */
    GPYR_UINT64 = 3,  /**< uint64_t */
    GPYR_INT8 = 4,    /**< int8_t */
    GPYR_INT16 = 5,   /**< int16_t */
    GPYR_INT32 = 6,   /**< int32_t */
    GPYR_INT64 = 7,   /**< int64_t */
    GPYR_FLOAT32 = 8, /**< float */
    GPYR_FLOAT64 = 9  /**< double */
} gpyr_type;

#endif
