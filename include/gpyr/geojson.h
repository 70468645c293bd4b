/** @file
 * @ingroup io
 * The regions of a 2D level as GeoJSON.
 */
#ifndef GPYR_GEOJSON_H
#define GPYR_GEOJSON_H

#include <gpyr/polygon.h>

/** Options of gpyr_pyramid_write_geojson(). */
typedef struct gpyr_geojson_options {
    const gpyr_label *omit; /**< Labels whose regions are left out, in any order. */
    int64_t omit_count;     /**< How many there are. */
    /** Use the input's georeference, not pixel coordinates, and name its coordinate system. */
    bool world;
} gpyr_geojson_options;

/** Writes the polygons of gpyr_polygons_create() atomically: a FeatureCollection that has, for each
 * region in order, a Polygon with the properties "region" and "label". Rings turn as RFC 7946 asks,
 * and numbers read back exactly. #GPYR_ERROR_ARGUMENT if the pyramid has no 2D image, or for
 * `world` without a georeference; #GPYR_ERROR_FILE if the file cannot be written. The cost of
 * gpyr_polygons_create(). */
GPYR_API gpyr_status gpyr_pyramid_write_geojson(gpyr_context *context, const gpyr_pyramid *pyramid,
                                                int level, const char *path,
                                                const gpyr_geojson_options *options);

#endif
