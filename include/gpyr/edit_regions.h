/** @file
 * @ingroup levels
 * Boundaries, neighbours and marks of the regions of a 2D pyramid that is being edited.
 *
 * After section 6 of Braquelaire, "Representing and Segmenting 2D Images by Means of Planar Maps
 * with Discrete Embeddings", LNCS 3434, 2005. Darts are those of the top level, and are valid until
 * the next edit; a *segment* is an edge of that level. The darts that these functions list have
 * their region on the right, as seen with y pointing down, and stand for the paper's darts.
 *
 * Everything is read from the map when it is asked for. In 3D, and in a modeler that was built or
 * edited from above, these functions return #GPYR_ERROR_PRECONDITION, #GPYR_NONE or 0.
 */
#ifndef GPYR_EDIT_REGIONS_H
#define GPYR_EDIT_REGIONS_H

#include <gpyr/edit.h>

/** How a neighbour lies. The outside is no region's neighbour. */
typedef enum gpyr_neighboring {
    GPYR_NEIGHBOR_ANY = 0,    /**< In any way. */
    GPYR_NEIGHBOR_DIRECT = 1, /**< The two outer boundaries share a segment. */
    GPYR_NEIGHBOR_INNER = 2,  /**< In a hole of the region. */
    GPYR_NEIGHBOR_OUTER = 3   /**< The region is in one of its holes. */
} gpyr_neighboring;

/** A face: one closed boundary of a region. */
typedef struct gpyr_face {
    gpyr_dart dart; /**< Its canonical dart, the same from whichever dart it is asked for. */
    int64_t region; /**< The region that it bounds; 0 for the outside. */
    bool hole;      /**< Whether it is an infinite face: the boundary of a hole of the region. */
} gpyr_face;

/** Lists the rows of a region in scan order, as pairs: the first pixel of a span, then the last.
 * O(perimeter log perimeter). */
GPYR_API gpyr_status gpyr_editor_domain(gpyr_context *context, const gpyr_editor *editor,
                                        int64_t region, gpyr_list *spans);

/** Lists the canonical dart of each face of a region: the outer boundary, then the holes in scan
 * order. The outside has one face, a hole. O(perimeter). */
GPYR_API gpyr_status gpyr_editor_boundary(gpyr_context *context, const gpyr_editor *editor,
                                          int64_t region, gpyr_list *faces);

/** The canonical dart of a region's outer boundary. O(perimeter). */
GPYR_API gpyr_dart gpyr_editor_outer_boundary(const gpyr_editor *editor, int64_t region);

/** Lists a dart of `region` for each segment that it shares with `other`, which may be the outside.
 * O(segments of the one that has fewer). */
GPYR_API gpyr_status gpyr_editor_common_boundary(gpyr_context *context, const gpyr_editor *editor,
                                                 int64_t region, int64_t other, gpyr_list *darts);

/** The closed polyline of a dart's face, from the dart's vertex back to it, with a point at each
 * turn. O(its length). */
GPYR_API gpyr_status gpyr_editor_face_path(gpyr_context *context, const gpyr_editor *editor,
                                           gpyr_dart dart, gpyr_path *path);

/** The polyline of a dart's segment along the linels, with a point at each turn. O(its length). */
GPYR_API gpyr_status gpyr_editor_segment_path(gpyr_context *context, const gpyr_editor *editor,
                                              gpyr_dart dart, gpyr_path *path);

/** The number of linels in a dart's segment. O(that number). */
GPYR_API int64_t gpyr_editor_segment_length(const gpyr_editor *editor, gpyr_dart dart);

/** The opposite dart of the segment: alpha_0, then alpha_2. O(1). */
GPYR_API gpyr_dart gpyr_editor_alpha(const gpyr_editor *editor, gpyr_dart dart);

/** The next dart around the vertex: alpha_2, then alpha_1. O(1). */
GPYR_API gpyr_dart gpyr_editor_sigma(const gpyr_editor *editor, gpyr_dart dart);

/** The next dart around the face: alpha, then sigma. O(1). */
GPYR_API gpyr_dart gpyr_editor_phi(const gpyr_editor *editor, gpyr_dart dart);

/** The face of a dart. O(its length). */
GPYR_API gpyr_face gpyr_editor_face(const gpyr_editor *editor, gpyr_dart dart);

/** The parent of a region in the inclusion tree; 0 at the top. O(length of the faces between the
 * region and the top of its connected component). */
GPYR_API int64_t gpyr_editor_parent(const gpyr_editor *editor, int64_t region);

/** Lists the children of a region, or of the outside, in increasing order. O(perimeter + their
 * segments). */
GPYR_API gpyr_status gpyr_editor_children(gpyr_context *context, const gpyr_editor *editor,
                                          int64_t region, gpyr_list *children);

/** Lists, in increasing order, the regions in a region's holes at any depth. Cost as for
 * gpyr_editor_children(). */
GPYR_API gpyr_status gpyr_editor_inner_regions(gpyr_context *context, const gpyr_editor *editor,
                                               int64_t region, gpyr_list *regions);

/** Lists, in increasing order, the neighbours across a segment that has none of `marks` on either
 * side. O(segments of the region); with a mode, also its perimeter and gpyr_editor_parent(). */
GPYR_API gpyr_status gpyr_editor_neighbors(gpyr_context *context, const gpyr_editor *editor,
                                           int64_t region, gpyr_neighboring mode, uint8_t marks,
                                           gpyr_list *neighbors);

/** Finds one of gpyr_editor_neighbors(), or #GPYR_NONE. With #GPYR_NEIGHBOR_ANY it stops at the
 * first segment that will do. */
GPYR_API gpyr_status gpyr_editor_any_neighbor(gpyr_context *context, const gpyr_editor *editor,
                                              int64_t region, gpyr_neighboring mode, uint8_t marks,
                                              int64_t *neighbor);

/** Whether `other` is a neighbour of `region` in this mode. The cost of
 * gpyr_editor_common_boundary(); with a mode, also that of the two faces that meet. */
GPYR_API bool gpyr_editor_are_neighbors(const gpyr_editor *editor, int64_t region, int64_t other,
                                        gpyr_neighboring mode);

/** The eight marks of a dart, which it shares with its image by alpha_0. When a segment is cut both
 * halves keep its marks, when two are joined the whole has the marks of both, and a new one has
 * none. O(1). */
GPYR_API uint8_t gpyr_editor_marks(const gpyr_editor *editor, gpyr_dart dart);

/** Sets marks on one dart, or clears them if `on` is false. O(length of its segment). The first
 * call that marks anything allocates four bytes a pixel. */
GPYR_API gpyr_status gpyr_editor_mark_dart(gpyr_context *context, gpyr_editor *editor,
                                           gpyr_dart dart, uint8_t marks, bool on);

/** Sets or clears marks on the region's side of all its segments. They spread to what the region
 * absorbs, until it loses a pixel or one of its darts is unmarked. O(perimeter). */
GPYR_API gpyr_status gpyr_editor_mark_boundary(gpyr_context *context, gpyr_editor *editor,
                                               int64_t region, uint8_t marks, bool on);

/** The same for the outer boundary: after a merge the marks are on the new outer boundary, and on
 * none of the region's holes. O(perimeter), now and at each such merge. */
GPYR_API gpyr_status gpyr_editor_mark_outer_boundary(gpyr_context *context, gpyr_editor *editor,
                                                     int64_t region, uint8_t marks, bool on);

/** Sets or clears marks on both sides of gpyr_editor_common_boundary(), at its cost plus its
 * length. */
GPYR_API gpyr_status gpyr_editor_mark_common_boundary(gpyr_context *context, gpyr_editor *editor,
                                                      int64_t region, int64_t other, uint8_t marks,
                                                      bool on);

/** Sets or clears marks on every dart. O(length of all borders + ids ever used). */
GPYR_API gpyr_status gpyr_editor_mark_all(gpyr_context *context, gpyr_editor *editor, uint8_t marks,
                                          bool on);

#endif
