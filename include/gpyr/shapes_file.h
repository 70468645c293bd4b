/** @file
 * @ingroup io
 * Reading polygons from GeoJSON.
 */
#ifndef GPYR_SHAPES_FILE_H
#define GPYR_SHAPES_FILE_H

#include <gpyr/shapes.h>

/** Options of gpyr_modeler_read_geojson(). */
typedef struct gpyr_shapes_options {
    /** The property that holds each feature's label, an integer. If NULL it is "label", or, where
     * no feature has that, the feature's position from 1. */
    const char *label_property;
    double snap; /**< As in #gpyr_shapes. */
} gpyr_shapes_options;

/** Reads a FeatureCollection, a Feature or a bare geometry, in pixel coordinates, and calls
 * gpyr_modeler_build_from_shapes(), whose errors and cost it has. Geometries are Polygon,
 * MultiPolygon, a GeometryCollection of those, or null; anything else is #GPYR_ERROR_FORMAT. */
GPYR_API gpyr_status gpyr_modeler_read_geojson(gpyr_context *context, const char *path,
                                               int64_t width, int64_t height,
                                               const gpyr_shapes_options *options,
                                               gpyr_pyramid **pyramid);

#endif
