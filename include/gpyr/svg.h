/** @file
 * @ingroup io
 * Pictures of 2D levels, and of maps of dimension 1 or 2, as SVG. In all of them y points down.
 *
 * Darts are drawn as in Damiand and Lienhardt, DGCI 2003: each is a segment, two that alpha_0 joins
 * share a small bar, two that alpha_1 joins share a dot, and two that alpha_2 joins run side by
 * side. A kernel's darts carry an empty square (removed vertex), a circle (removed edge), a disk
 * (contracted edge) or a filled square (contracted face), and the survivors next to them a cross.
 */
#ifndef GPYR_SVG_H
#define GPYR_SVG_H

#include <gpyr/geometry.h>
#include <gpyr/replay.h>

/** What a picture of a level shows. */
typedef enum gpyr_svg_view {
    GPYR_VIEW_REGIONS = 0, /**< Each region filled with a colour that depends on its label. */
    GPYR_VIEW_DARTS = 1    /**< Darts and involutions, over pale regions. */
} gpyr_svg_view;

/** Options of gpyr_pyramid_write_svg(). */
typedef struct gpyr_svg_options {
    gpyr_svg_view view;        /**< What to show. */
    double scale;              /**< SVG pixels to one of the image; 0 to choose. */
    const char *title;         /**< The document's title, in UTF-8, or NULL. */
    const gpyr_label *omit;    /**< Labels whose regions are not filled, in any order. */
    int64_t omit_count;        /**< How many there are. */
    const gpyr_kernel *kernel; /**< Dart view: a kernel of the level's map to mark, or NULL. */
    bool next_step;            /**< Dart view: without a kernel, mark the step to the next level. */
    bool numbered;             /**< Dart view: write each dart's id beside it. */
    uint64_t reserved[8];      /**< Zeros: room for later fields. */
} gpyr_svg_options;

/** Writes a picture of a level atomically. One with coordinates (<gpyr/cells.h>) in place of an
 * image is seen along its thinnest axis, with y up. #GPYR_ERROR_ARGUMENT if it has neither those
 * nor a 2D image (for the dart view, a grid as its base will do), the kernel is another map's or
 * the scale is not in 0 to 1e6; #GPYR_ERROR_FILE if the file cannot be written; and the errors of
 * gpyr_polygons_create(). Linear in the darts of the level and the length of its edges. */
GPYR_API gpyr_status gpyr_pyramid_write_svg(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int level, const char *path,
                                            const gpyr_svg_options *options);

/** Where a dart of a bare map lies. Darts of one vertex should agree on `x` and `y`, and darts that
 * alpha_2 joins on everything. Sizes suit edges about 1 long. */
typedef struct gpyr_placement {
    double x; /**< Its vertex, to the right. */
    double y; /**< Its vertex, downwards. */
    /** Its edge is a cubic Bezier curve whose control point at this end is (x + dx, y + dy); zeros
     * at both ends give a straight edge. A loop needs both, pointing different ways, and is about
     * half as large as they are long. A dart that is free by alpha_0 ends at that point. */
    double dx;
    double dy; /**< See `dx`. */
} gpyr_placement;

/** Options of gpyr_map_write_svg(). */
typedef struct gpyr_map_svg_options {
    double scale;              /**< SVG pixels to a unit; 0 to choose. */
    const char *title;         /**< The document's title, in UTF-8, or NULL. */
    const gpyr_kernel *kernel; /**< A kernel of the map to mark, or NULL. */
    /** Draw what the kernel leaves, in the same frame. An edge runs through the vertices that were
     * removed from it, cells that merge meet halfway, and survivors keep their numbers. */
    bool applied;
    bool numbered;          /**< Write each dart's number beside it. */
    const int64_t *numbers; /**< By dart, its number, negative for none; NULL for its id. */
    uint64_t reserved[8];   /**< Zeros: room for later fields. */
} gpyr_map_svg_options;

/** Writes the dart view of a map of dimension 1 or 2 atomically, given a placement for each id
 * below its dart limit. The side of its edge on which a dart lies follows from the involutions.
 * #GPYR_ERROR_ARGUMENT for another dimension, another map's kernel, `applied` without a kernel, a
 * scale that is not in 0 to 1e6 or a coordinate beyond 1e12; #GPYR_ERROR_FILE if the file cannot be
 * written. O(dart limit). */
GPYR_API gpyr_status gpyr_map_write_svg(gpyr_context *context, const gpyr_map *map,
                                        const gpyr_placement *placements, const char *path,
                                        const gpyr_map_svg_options *options);

/** gpyr_map_write_svg() of the map on which a step of a replay works, with the step's kernel marked
 * unless the options name another. Has the errors and the cost of that. */
GPYR_API gpyr_status gpyr_replay_write_svg(gpyr_context *context, const gpyr_replay *replay,
                                           gpyr_replay_step step, const char *path,
                                           const gpyr_map_svg_options *options);

#endif
