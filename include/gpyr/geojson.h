/** @file
 * @ingroup io
 * GeoJSON: polygons into a modeler, and the regions of any 2D level, or of an image in blocks, out.
 */
#ifndef GPYR_GEOJSON_H
#define GPYR_GEOJSON_H

#include <gpyr/blocks.h>
#include <gpyr/calibration.h>
#include <gpyr/shapes.h>

/** Options of gpyr_modeler_read_geojson(). */
typedef struct gpyr_geojson_read_options {
    /** The property that holds each feature's label or class name; "a.b" is `b` within `a`. If NULL
     * it is the first that some feature has of "label", "classification.name" and "DN", or else the
     * feature's position from 1. An empty name asks for the positions. */
    const char *label_property;
    double snap;          /**< As in #gpyr_shapes. */
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_geojson_read_options;

/** Reads a FeatureCollection, a Feature or a bare geometry, in pixel coordinates, and calls
 * gpyr_modeler_build_from_shapes(), whose errors and cost it has. Points and lines are
 * passed over with a note, and names become labels from 1. It also reads the files of labelme and
 * those of COCO with one image. A malformed file is #GPYR_ERROR_FORMAT, and one that cannot be read
 * #GPYR_ERROR_FILE. gpyr_build() has more options. */
GPYR_API gpyr_status gpyr_modeler_read_geojson(gpyr_context *context, const char *path,
                                               int64_t width, int64_t height,
                                               const gpyr_geojson_read_options *options,
                                               gpyr_pyramid **pyramid);

/** Options of gpyr_pyramid_write_geojson(). */
typedef struct gpyr_geojson_write_options {
    const gpyr_label *omit; /**< Labels whose regions are left out, in any order. */
    int64_t omit_count;     /**< How many there are. */
    /** Use the input's georeference, not pixel coordinates, and name its coordinate system. */
    bool world;
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_geojson_write_options;

/** Writes the polygons of gpyr_polygons_create() atomically: a FeatureCollection that has, for each
 * region in order, a Polygon with the properties "region" and "label", then any name, nodata flag
 * and attributes. Rings turn as RFC 7946 asks, and numbers read back exactly. #GPYR_ERROR_ARGUMENT
 * if the pyramid has no 2D image, or for `world` without a georeference; #GPYR_ERROR_FILE if the
 * file cannot be written. Otherwise the errors and cost of gpyr_polygons_create(). */
GPYR_API gpyr_status gpyr_pyramid_write_geojson(gpyr_context *context, const gpyr_pyramid *pyramid,
                                                int level, const char *path,
                                                const gpyr_geojson_write_options *options);

/** A file that gets the polygons of an image in blocks (<gpyr/blocks.h>), some regions at a time.
 */
typedef struct gpyr_polygon_file gpyr_polygon_file;

/** Options of gpyr_polygon_file_open(). */
typedef struct gpyr_polygon_file_options {
    const gpyr_calibration *calibration; /**< The image's, which is copied; or NULL. */
    bool world;                          /**< Use its affine or spacing, not pixel coordinates. */
    uint64_t reserved[8];                /**< Zeros: room for later fields. */
} gpyr_polygon_file_options;

/** Starts a .gpkg, .geojsonl, .geojson or .shp file. The summary must last until
 * gpyr_polygon_file_close(), and only then does the file appear. #GPYR_ERROR_PRECONDITION unless it
 * is of the whole image; #GPYR_ERROR_ARGUMENT unless that is 2D, or as for
 * gpyr_image_set_calibration(); #GPYR_ERROR_FILE if the file cannot be written. O(n log n) for n
 * names of labels. */
GPYR_API gpyr_status gpyr_polygon_file_open(gpyr_context *context, const gpyr_summary *summary,
                                            const char *path,
                                            const gpyr_polygon_file_options *options,
                                            gpyr_polygon_file **file);

/** Writes the polygons of some regions, in the order of their numbers. `corners` has, in any order,
 * all that the blocks and seams gave for them, with their numbers in the whole image. The polygons
 * are those of the level "straight" of a topological pyramid. #GPYR_ERROR_ARGUMENT if the corners
 * do not enclose their regions; #GPYR_ERROR_FILE. O(n log n) for n corners. */
GPYR_API gpyr_status gpyr_polygon_file_write(gpyr_context *context, gpyr_polygon_file *file,
                                             const gpyr_list *corners);

/** Releases a file, whatever it returns. It takes its place if `keep` is set, and otherwise leaves
 * nothing. #GPYR_ERROR_FILE; #GPYR_ERROR_PRECONDITION for keeping one whose writing failed. At most
 * linear in the file's size. */
GPYR_API gpyr_status gpyr_polygon_file_close(gpyr_context *context, gpyr_polygon_file *file,
                                             bool keep);

#endif
