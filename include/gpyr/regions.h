/** @file
 * @ingroup levels
 * The table of a level's regions: their sizes, their nesting, their contacts and their surfaces.
 *
 * It can be made of any pyramid that is built on an image, in any dimension.
 */
#ifndef GPYR_REGIONS_H
#define GPYR_REGIONS_H

#include <gpyr/geometry.h>

/** A table of regions. It does not depend on the pyramid once it is made. */
typedef struct gpyr_regions gpyr_regions;

/** One connected piece of the boundary between two regions: an edge of the 2D topological map, a
 * face of the 3D one. */
typedef struct gpyr_contact {
    int64_t neighbor; /**< The region on the other side, which may be 0. */
    int64_t size;     /**< Its length in linels, its area in surfels, and so on. */
} gpyr_contact;

/** A row of the table. Its arrays belong to the table. */
typedef struct gpyr_region {
    gpyr_label label; /**< Its label or, in an irregular pyramid, its number. */
    int64_t size;     /**< Its pixels. */

    const int64_t *start; /**< Its bounding box: the least index on each axis, slowest first. */
    const int64_t *stop;  /**< One more than the greatest index on each axis. */

    int64_t parent;          /**< The region in a hole or cavity of which it lies, or 0. */
    const int64_t *children; /**< Those whose parent it is, in increasing order. */
    int64_t child_count;     /**< How many there are. */

    const gpyr_contact *contacts; /**< Its contacts, by neighbour and then in scan order. */
    int64_t contact_count;        /**< How many there are. */

    const int64_t *surfaces; /**< The Euler characteristic of each surface, the outer first. */
    int64_t surface_count;   /**< In 3D, how many surfaces bound it; else 0. */
    int64_t tunnels;         /**< In 3D, the sum of the genera of its surfaces; else 0. */
    int64_t cavities;        /**< Its holes in 2D, its cavities in 3D and above. */
} gpyr_region;

/** Makes the table of a level, from the regions of its pixels. #GPYR_ERROR_ARGUMENT if the pyramid
 * has no image; #GPYR_ERROR_PRECONDITION while a 2D editor is open; #GPYR_ERROR_LIMIT if the
 * borders have 2^32 facets or more. O(pixels) in time and scratch memory.
 */
GPYR_API gpyr_status gpyr_regions_create(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, gpyr_regions **regions);

/** Releases a table. O(1). */
GPYR_API void gpyr_regions_free(gpyr_regions *regions);

/** The number of regions, the outside apart. O(1). */
GPYR_API int64_t gpyr_regions_count(const gpyr_regions *regions);

/** Whether the labels are to be read as int64_t. O(1). */
GPYR_API bool gpyr_regions_has_signed_labels(const gpyr_regions *regions);

/** The row of a region, from 0 to the count. Region 0, the outside, has label 0, size 0, an empty
 * box, the parent #GPYR_NONE and no outer surface. O(1). */
GPYR_API const gpyr_region *gpyr_regions_get(const gpyr_regions *regions, int64_t region);

#endif
