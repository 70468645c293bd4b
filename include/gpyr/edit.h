/** @file
 * @ingroup levels
 * Changing a topological or modeler pyramid in place: merge, split, paint and reshape.
 *
 * A region is always a maximal connected set of equal labels. So an edit that brings two regions of
 * one label into contact makes them one, and an edit that cuts a region gives the parts new ids.
 * While an editor is open a region keeps its id, and no id is used twice. Labels are read as signed
 * if the pyramid's are, and their type is widened when a new one needs it. A pixel is named by its
 * index in scan order. An edit that fails changes nothing. A box or a mask that leaves the image,
 * or a negative radius, is #GPYR_ERROR_ARGUMENT.
 *
 * In 2D an edit costs what it touches. The costs below leave out amortised logarithmic factors and
 * the walk, from junction to junction, along each border that changes. In 3D, and in a modeler that
 * was built or edited from above, they are O(pixels) instead; such a modeler keeps the edges of its
 * polygons that the edit does not touch.
 */
#ifndef GPYR_EDIT_H
#define GPYR_EDIT_H

#include <gpyr/geometry.h>

/** The indexes that make edits of one pyramid local. */
typedef struct gpyr_editor gpyr_editor;

/** A box of pixels. In 2D, `z` and `depth` are ignored. */
typedef struct gpyr_box {
    int64_t x;      /**< The first column. */
    int64_t y;      /**< The first row. */
    int64_t z;      /**< The first slice. */
    int64_t width;  /**< How many columns. */
    int64_t height; /**< How many rows. */
    int64_t depth;  /**< How many slices. */
} gpyr_box;

/** The pixels of an image of one channel that are not zero, laid over the pyramid's image. */
typedef struct gpyr_mask {
    const gpyr_image *image; /**< Of the pyramid's dimension. */
    int64_t x;               /**< The column on which its first pixel lies. */
    int64_t y;               /**< The row. */
    int64_t z;               /**< The slice; ignored in 2D. */
} gpyr_mask;

/** How the pixels of a label are combined with a mask. */
typedef enum gpyr_combination {
    GPYR_UNION = 0,        /**< The mask's pixels take the label. */
    GPYR_INTERSECTION = 1, /**< The label's pixels outside the mask become background. */
    GPYR_DIFFERENCE = 2    /**< The label's pixels inside the mask become background. */
} gpyr_combination;

/** Whether two adjacent pixels stay in one region. It may read the editor, but not edit. */
typedef bool gpyr_together(void *user, int64_t pixel, int64_t other);

/** Opens a pyramid of four levels for editing. The editor belongs to the pyramid, and lasts until
 * gpyr_editor_close() or gpyr_pyramid_free().
 *
 * Meanwhile the pyramid's maps, links, geometry and check work after every edit. In 2D its region
 * numbers are the editor's ids, gpyr_pyramid_region_count() is the highest id ever used, and the
 * calls that need numbers without gaps (saving, comparing, polygons, region tables and pixel lists)
 * return #GPYR_ERROR_PRECONDITION. A 3D pyramid keeps numbering its own regions in scan order.
 *
 * Attributes outlive edits. Those above the base leave their maps at the first edit, which then
 * costs O(pixels), and come back at the close: look them up again then. A cell that no edit has
 * touched keeps its value. Any other merges into the new cell that it overlaps most, and a new cell
 * is split from the old one that it overlaps most, through the hooks or the reducer. Cells that an
 * edit from above moves take their values along.
 *
 * #GPYR_ERROR_ARGUMENT for another scheme or fewer levels; #GPYR_ERROR_PRECONDITION if an editor is
 * open already, levels have been pushed, or an attribute lacks its hooks. O(pixels). */
GPYR_API gpyr_status gpyr_editor_open(gpyr_context *context, gpyr_pyramid *pyramid,
                                      gpyr_editor **editor);

/** Ends the editor, and numbers the regions and darts as a build from the new pixels would;
 * polygons from above keep their numbers. After a failure the editor is still open. O(pixels). */
GPYR_API gpyr_status gpyr_editor_close(gpyr_context *context, gpyr_editor *editor);

/** gpyr_editor_close() that tells the new numbers, with #GPYR_NONE for an id that is unused or
 * gone. `darts` is indexed by the ids of the top level just before the call; the analytical level
 * of a 2D modeler has the same. `regions` is indexed by the editor's ids, and holds the regions of
 * level 1. Either may be NULL. Errors and cost as above. */
GPYR_API gpyr_status gpyr_editor_close_renumbering(gpyr_context *context, gpyr_editor *editor,
                                                   gpyr_list *darts, gpyr_list *regions);

/** Gives region `absorbed` the label of its neighbour `kept`, whose id the union keeps. Does
 * nothing if they are one region. #GPYR_ERROR_PRECONDITION if they are not adjacent. O(length of
 * the borders that go), plus the lesser of the segments of `absorbed` and those of the label of
 * `kept`. */
GPYR_API gpyr_status gpyr_editor_merge(gpyr_context *context, gpyr_editor *editor, int64_t kept,
                                       int64_t absorbed);

/** Merges into a region all that lies in its holes. #GPYR_ERROR_PRECONDITION in 3D. O(length of the
 * borders that go), plus the region's perimeter. */
GPYR_API gpyr_status gpyr_editor_remove_inside(gpyr_context *context, gpyr_editor *editor,
                                               int64_t region);

/** Splits a region into the sets of pixels that `together` connects. It is asked once about each
 * adjacent pair. The part with the first pixel keeps the id and the label, and the others get
 * labels that are not in use. `parts`, unless NULL, receives all of them in scan order. O(its
 * pixels). */
GPYR_API gpyr_status gpyr_editor_split(gpyr_context *context, gpyr_editor *editor, int64_t region,
                                       gpyr_together *together, void *user, gpyr_list *parts);

/** Cuts regions along a polyline of horizontal and vertical lines between pointels; stretches that
 * separate nothing are left out. Of each region that is cut, the part with the most pixels, or the
 * first of those, keeps the id and the label. The others get labels that are not in use, and
 * `parts`, unless NULL, receives them. #GPYR_ERROR_ARGUMENT for any other polyline,
 * #GPYR_ERROR_PRECONDITION in 3D. O(length of the contour + pixels of the new parts), plus a search
 * around each stretch that separates nothing. */
GPYR_API gpyr_status gpyr_editor_insert_contour(gpyr_context *context, gpyr_editor *editor,
                                                const gpyr_path *contour, gpyr_list *parts);

/** Gives a label to a box, which must lie in the image and not be empty. Where regions are joined,
 * the lowest id stays; where one is cut, its largest part keeps the id. O(pixels of the box and of
 * the smaller parts), plus a search around the holes that the box connects. */
GPYR_API gpyr_status gpyr_editor_paint(gpyr_context *context, gpyr_editor *editor,
                                       const gpyr_box *box, gpyr_label label);

/** gpyr_editor_paint() of any pixels of the image. */
GPYR_API gpyr_status gpyr_editor_paint_pixels(gpyr_context *context, gpyr_editor *editor,
                                              const gpyr_list *pixels, gpyr_label label);

/** Paints with a label every pixel within `radius` face steps of it. The cost of that painting,
 * plus the label's perimeter. */
GPYR_API gpyr_status gpyr_editor_dilate(gpyr_context *context, gpyr_editor *editor,
                                        gpyr_label label, int64_t radius);

/** Gives each pixel of a label that is within `radius` face steps of another label the nearest such
 * label, the lowest if several tie. The image's frame does not erode. Cost as for dilation. */
GPYR_API gpyr_status gpyr_editor_erode(gpyr_context *context, gpyr_editor *editor, gpyr_label label,
                                       int64_t radius);

/** Replaces the pixels of a label by their union, intersection or difference with a mask, which
 * must lie in the image. The cost of that painting, plus the mask's pixels or, for an intersection,
 * the label's. */
GPYR_API gpyr_status gpyr_editor_combine(gpyr_context *context, gpyr_editor *editor,
                                         gpyr_combination combination, const gpyr_mask *mask,
                                         gpyr_label label, gpyr_label background);

/** Edits a modeler from above: moves the Euclidean vertex nearest to `from`, and the other three
 * levels follow. Neighbours share their vertices, so they stretch and shrink with what moves.
 *
 * #GPYR_ERROR_ARGUMENT if no vertex is within one pixel, or the pyramid is not a modeler's.
 * #GPYR_ERROR_PRECONDITION if edges would cross or touch, if a polygon would turn inside out or
 * land in another, or if the frame would change: a vertex on it may only slide along it.
 *
 * It costs the pixels and edges of the box around the edges that move, before and after. The first
 * edit from above of a modeler that was built from pixels costs O(pixels); it numbers the darts of
 * the two upper levels anew, and gives them regions as in <gpyr/shapes.h>. */
GPYR_API gpyr_status gpyr_editor_move_vertex(gpyr_context *context, gpyr_editor *editor,
                                             gpyr_point from, gpyr_point to);

/** Transforms the polygon that holds the point `at`, with all that lies in its holes: (x, y) goes
 * to (m[0] x + m[1] y + m[2], m[3] x + m[4] y + m[5]). #GPYR_ERROR_ARGUMENT if the point is outside
 * the image or the matrix is singular. Otherwise as gpyr_editor_move_vertex(). */
GPYR_API gpyr_status gpyr_editor_transform(gpyr_context *context, gpyr_editor *editor,
                                           gpyr_point at, const double m[6]);

/** The region that holds a point; 0 outside the image. O(log regions). */
GPYR_API int64_t gpyr_editor_find_region(const gpyr_editor *editor, gpyr_point point);

/** Whether a point lies in a region. O(log regions). */
GPYR_API bool gpyr_editor_contains(const gpyr_editor *editor, int64_t region, gpyr_point point);

/** The number of regions, the outside apart. O(1). */
GPYR_API int64_t gpyr_editor_region_count(const gpyr_editor *editor);

/** Lists the regions in increasing order, the outside apart. O(ids ever used). */
GPYR_API gpyr_status gpyr_editor_regions(gpyr_context *context, const gpyr_editor *editor,
                                         gpyr_list *regions);

/** The pixels of a region; #GPYR_NONE if there is no such region, or no longer. O(1). */
GPYR_API int64_t gpyr_editor_region_size(const gpyr_editor *editor, int64_t region);

/** The label of a region; 0 if there is no such region. O(1). */
GPYR_API gpyr_label gpyr_editor_region_label(const gpyr_editor *editor, int64_t region);

#endif
