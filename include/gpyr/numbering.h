/** @file
 * @ingroup gmap
 * The darts of a map numbered from 0 in their order, without gaps, as gpyr_map_copy() and
 * gpyr_map_write_json() number them. A binding that indexes arrays by dart can so hide the ids of a
 * computed level, and never store that level.
 */
#ifndef GPYR_NUMBERING_H
#define GPYR_NUMBERING_H

#include <gpyr/map.h>

/** The number of each dart id. It does not depend on the map once it is made. */
typedef struct gpyr_numbering gpyr_numbering;

/** Numbers the darts. O(1) if their ids have no gaps, else O(dart limit), and 16 bytes for each run
 * of consecutive ids. */
GPYR_API gpyr_status gpyr_numbering_create(gpyr_context *context, const gpyr_map *map,
                                           gpyr_numbering **numbering);

/** Releases a numbering. O(1). */
GPYR_API void gpyr_numbering_free(gpyr_numbering *numbering);

/** Replaces each of `count` numbers by its dart's id, or #GPYR_NONE. O(count log runs). */
GPYR_API void gpyr_numbering_to_ids(const gpyr_numbering *numbering, int64_t *items, int64_t count);

/** Replaces each of `count` ids by its dart's number, or #GPYR_NONE. O(count log runs). */
GPYR_API void gpyr_numbering_to_numbers(const gpyr_numbering *numbering, int64_t *items,
                                        int64_t count);

#endif
