/** @file
 * @ingroup gmap
 * Marks: one bit for each dart. They lie outside the map, so there can be any number of them, and
 * threads that share a map can each have their own.
 */
#ifndef GPYR_MARKS_H
#define GPYR_MARKS_H

#include <gpyr/map.h>

/** A set of darts of one map. */
typedef struct gpyr_marks gpyr_marks;

/** Makes an empty set. It borrows `map`, which must outlive it and may change meanwhile; the id of
 * a deleted dart stays marked until the set is cleared. O(dart limit), and one bit for each id. */
GPYR_API gpyr_status gpyr_marks_create(gpyr_context *context, const gpyr_map *map,
                                       gpyr_marks **marks);

/** Releases a set. O(1). */
GPYR_API void gpyr_marks_free(gpyr_marks *marks);

/** Marks or unmarks the orbit of a dart under a set of involutions (see #GPYR_ALPHA); the empty
 * set, 0, stands for the dart alone. O(size of the orbit). */
GPYR_API gpyr_status gpyr_marks_set(gpyr_context *context, gpyr_marks *marks, unsigned involutions,
                                    gpyr_dart dart, bool marked);

/** Whether a dart is marked. O(1). */
GPYR_API bool gpyr_marks_has(const gpyr_marks *marks, gpyr_dart dart);

/** The number of marked darts. O(1). */
GPYR_API int64_t gpyr_marks_count(const gpyr_marks *marks);

/** Unmarks every dart. O(dart limit). */
GPYR_API void gpyr_marks_clear(gpyr_marks *marks);

#endif
