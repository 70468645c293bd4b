/** @file
 * @ingroup io
 * The tables and the polygons of an image that was summarised in blocks (blocks.h).
 *
 * These take the summary of the whole image, or else give #GPYR_ERROR_PRECONDITION. `like` is NULL,
 * or an image of any size that has the whole one's dimension and calibration.
 */
#ifndef GPYR_BLOCK_OUTPUTS_H
#define GPYR_BLOCK_OUTPUTS_H

#include <gpyr/blocks.h>
#include <gpyr/tables.h>

/** Makes the table that gpyr_table_of_regions() gives for a topological pyramid, without the lists
 * of separate contacts. Linear in the summary's size. */
GPYR_API gpyr_status gpyr_table_of_summary_regions(gpyr_context *context,
                                                   const gpyr_summary *summary,
                                                   const gpyr_image *like, gpyr_table **table);

/** Makes the table that gpyr_table_of_contacts() gives. Linear in the summary's size. */
GPYR_API gpyr_status gpyr_table_of_summary_contacts(gpyr_context *context,
                                                    const gpyr_summary *summary,
                                                    const gpyr_image *like, gpyr_table **table);

/** A file of polygons that is being written. */
typedef struct gpyr_polygon_file gpyr_polygon_file;

/** Starts a .gpkg, .geojsonl, .geojson or .shp file, in pixels or in the `world` of `like`. The
 * summary and `like` must last until it is closed, and only then does it appear.
 * #GPYR_ERROR_ARGUMENT unless the image is 2D; #GPYR_ERROR_FILE. O(1). */
GPYR_API gpyr_status gpyr_polygon_file_open(gpyr_context *context, const gpyr_summary *summary,
                                            const gpyr_image *like, const char *path, bool world,
                                            gpyr_polygon_file **file);

/** Writes the polygons of some regions, in the order of their numbers. `corners` has, in any order,
 * all that the blocks and seams gave for them, with their numbers in the whole image. The polygons
 * are those of the level "straight" of a topological pyramid. #GPYR_ERROR_ARGUMENT if the corners
 * do not enclose their regions; #GPYR_ERROR_FILE. O(n log n) for n corners. */
GPYR_API gpyr_status gpyr_polygon_file_write(gpyr_context *context, gpyr_polygon_file *file,
                                             const gpyr_list *corners);

/** Releases a file, whatever it returns. It takes its place if `keep` is set, and otherwise leaves
 * nothing. #GPYR_ERROR_FILE; #GPYR_ERROR_PRECONDITION for keeping one whose writing failed. */
GPYR_API gpyr_status gpyr_polygon_file_close(gpyr_context *context, gpyr_polygon_file *file,
                                             bool keep);

#endif
