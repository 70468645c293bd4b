/** @file
 * @ingroup levels
 * What `gpyr info` prints of a pyramid. gpyr_info_load() reads it from a file without loading
 * the rest.
 */
#ifndef GPYR_INFO_H
#define GPYR_INFO_H

#include <gpyr/calibration.h>

/** An attribute on the cells of a level, without its values. */
typedef struct gpyr_attribute_info {
    const char *name;     /**< The user's name for it. */
    const char *reducer;  /**< As from gpyr_attribute_reducer_name(). */
    int dimension;        /**< That of its cells. */
    gpyr_type type;       /**< That of its values. */
    int components;       /**< Values on a cell. */
    uint64_t reserved[4]; /**< Zeros: room for later fields. */
} gpyr_attribute_info;

/** A level in numbers. */
typedef struct gpyr_level_info {
    const char *name;                      /**< Such as "pixel". */
    int64_t darts;                         /**< How many. */
    int64_t cells[GPYR_MAX_DIMENSION + 1]; /**< How many of each dimension. */
    int64_t regions;                       /**< How many, or #GPYR_NONE if it has none. */
    const gpyr_attribute_info *attributes; /**< In the order of gpyr_map_attribute_at(). */
    int attribute_count;                   /**< How many. */
    uint64_t reserved[4];                  /**< Zeros: room for later fields. */
} gpyr_level_info;

/** A pyramid in numbers. Only the library makes one. */
typedef struct gpyr_info {
    const char *scheme;            /**< As from gpyr_pyramid_scheme(). */
    int dimension;                 /**< That of its maps. */
    int level_count;               /**< How many. */
    const gpyr_level_info *levels; /**< From the base up. */
    const gpyr_layout *layout;     /**< Of its image, or NULL if it has none. */
    gpyr_calibration calibration;  /**< Of its image; all unknown if it has none. */
    uint64_t reserved[8];          /**< Zeros: room for later fields. */
} gpyr_info;

/** Counts a pyramid's darts, cells and regions. The result does not depend on it afterwards. Costs
 * as gpyr_pyramid_count_cells() on each level. */
GPYR_API gpyr_status gpyr_info_create(gpyr_context *context, const gpyr_pyramid *pyramid,
                                      gpyr_info **info);

/** Releases the info, and all that it points to. Linear in the levels and attributes. */
GPYR_API void gpyr_info_free(gpyr_info *info);

#endif
