/* The borders of a 2D pyramid that is edited locally.
 *
 * An *arc* is a linel with a direction, numbered 4 * pointel + direction. A dart of the stored
 * level is *forward* if its region is on the right of the arc on which it starts. */
#ifndef LEVELS_EDIT_BORDERS_H
#define LEVELS_EDIT_BORDERS_H

#include "levels/edit/state.h"
#include "levels/modeler/modeler.h"
#include "levels/topological/topological.h"

#include <gpyr/edit_regions.h>

typedef int64_t gp_arc;

/* Runs the next statement for each forward dart of a region, which it must leave in the ring. */
#define GP_FOR_EACH_SEGMENT(name, editor, region)                                                  \
    for (gpyr_dart name = (editor)->records[region].dart,                                          \
                   name##_left = (editor)->records[region].segments;                               \
         name##_left > 0; name##_left--, (name) = (editor)->rings[name].next)

/* Runs the next statement for each arc from `first` up to the next vertex. */
#define GP_FOR_EACH_ARC(name, editor, first)                                                       \
    for (gp_arc name = (first); (name) != GPYR_NONE; (name) = gp_arc_after((editor), (name)))

static inline int gp_stored_index(const gpyr_editor *editor) {
    return editor->scheme == GP_SCHEME_MODELER ? GPYR_LEVEL_ANALYTICAL : 3;
}

/* The one stored level. The modeler's top level has the same darts. */
static inline gp_level *gp_stored_level(const gpyr_editor *editor) {
    return &editor->pyramid->levels[gp_stored_index(editor)];
}

static inline uint8_t gp_vertex_bits(const gpyr_editor *editor) {
    return editor->scheme == GP_SCHEME_MODELER ? GP_VERTEX_BITS : GP_NODE;
}

static inline int64_t gp_pointel_stride(const gpyr_editor *editor) {
    return editor->size[0] + 1;
}

static inline unsigned gp_editor_precode(const gpyr_editor *editor, int64_t pointel) {
    return gp_precode(gp_editor_scene(editor)->boundary, gp_pointel_stride(editor), pointel);
}

static inline int gp_arc_direction(gp_arc arc) {
    return (int)(arc & 3);
}

/* The pointel at which an arc ends. */
static inline int64_t gp_arc_end(const gpyr_editor *editor, gp_arc arc) {
    return (arc >> 2) + gp_stride_towards(gp_pointel_stride(editor), gp_arc_direction(arc));
}

static inline gp_arc gp_arc_reverse(const gpyr_editor *editor, gp_arc arc) {
    return 4 * gp_arc_end(editor, arc) + (gp_arc_direction(arc) ^ 1);
}

static inline bool gp_arc_is_border(const gpyr_editor *editor, gp_arc arc) {
    return (gp_editor_precode(editor, arc >> 2) >> gp_arc_direction(arc)) & 1;
}

/* The next arc of a segment; GPYR_NONE at a vertex. */
static inline gp_arc gp_arc_after(const gpyr_editor *editor, gp_arc arc) {
    const int64_t end = gp_arc_end(editor, arc);
    return gp_editor_scene(editor)->boundary[end] & gp_vertex_bits(editor)
               ? GPYR_NONE
               : 4 * end + gp_way_on(gp_editor_precode(editor, end), gp_arc_direction(arc));
}

/* The grid dart on the right of an arc; that on its left differs in the last bit. */
static inline gpyr_dart gp_arc_grid_dart(gp_arc arc) {
    return 2 * arc + (gp_arc_direction(arc) == GP_WEST || gp_arc_direction(arc) == GP_SOUTH);
}

static inline gp_arc gp_dart_arc(const gpyr_editor *editor, gpyr_dart dart) {
    return gp_down(gp_stored_level(editor), dart) >> 1;
}

/* The forward dart that starts on an arc, or GPYR_NONE. */
static inline gpyr_dart gp_arc_dart(const gpyr_editor *editor, gp_arc arc) {
    return gp_table_get(&gp_stored_level(editor)->up, gp_arc_grid_dart(arc));
}

static inline bool gp_is_forward(const gpyr_editor *editor, gpyr_dart dart) {
    const gpyr_dart grid_dart = gp_down(gp_stored_level(editor), dart);
    return gp_arc_grid_dart(grid_dart >> 1) == grid_dart;
}

/* A dart or its image by alpha_0, whichever is forward. */
static inline gpyr_dart gp_forward_dart(const gpyr_editor *editor, gpyr_dart dart) {
    return gp_is_forward(editor, dart) ? dart : gp_row(gp_stored_level(editor)->map, dart)[0];
}

/* alpha_i, then alpha_j. */
static inline gpyr_dart gp_two_steps(const gpyr_editor *editor, gpyr_dart dart, int i, int j) {
    const gpyr_map *map = gp_stored_level(editor)->map;
    return gp_row(map, gp_row(map, dart)[i])[j];
}

/* The pixel on the right of an arc; GPYR_NONE outside the image. */
static inline int64_t gp_arc_pixel(const gpyr_editor *editor, gp_arc arc) {
    const int direction = gp_arc_direction(arc);
    const int64_t stride = gp_pointel_stride(editor);
    const int64_t x = (arc >> 2) % stride - (direction == GP_WEST || direction == GP_SOUTH);
    const int64_t y = (arc >> 2) / stride - (direction == GP_WEST || direction == GP_NORTH);
    const bool inside = x >= 0 && x < editor->size[0] && y >= 0 && y < editor->size[1];
    return inside ? y * editor->size[0] + x : GPYR_NONE;
}

/* The arc that has a pixel on its right and, on its left, the pixel beside it in a direction. */
static inline gp_arc gp_pixel_arc(const gpyr_editor *editor, int64_t pixel, int towards) {
    const int64_t corner = pixel + pixel / editor->size[0];
    const int64_t stride = gp_pointel_stride(editor);
    const gp_arc arcs[] = {[GP_EAST] = 4 * (corner + 1) + GP_SOUTH,
                           [GP_WEST] = 4 * (corner + stride) + GP_NORTH,
                           [GP_SOUTH] = 4 * (corner + stride + 1) + GP_WEST,
                           [GP_NORTH] = 4 * corner + GP_EAST};
    return arcs[towards];
}

/* The region on the right of an arc. */
static inline uint32_t gp_arc_region(const gpyr_editor *editor, gp_arc arc) {
    const int64_t pixel = gp_arc_pixel(editor, arc);
    return pixel == GPYR_NONE ? 0 : gp_region_at(editor, pixel);
}

/* The region on the other side of a forward dart. */
static inline uint32_t gp_region_across(const gpyr_editor *editor, gpyr_dart dart) {
    return gp_arc_region(editor, gp_arc_reverse(editor, gp_dart_arc(editor, dart)));
}

/* rings.c: the forward darts of each region. */

/* Indexes the stored level and puts its darts in their rings, which makes the editor local. */
gpyr_status gp_rings_create(gpyr_context *context, gpyr_editor *editor);

/* After this, `extra` darts can be added to that level, its links and the rings. */
gpyr_status gp_rings_reserve(gpyr_context *context, gpyr_editor *editor, int64_t extra);

void gp_ring_add(gpyr_editor *editor, uint32_t region, gpyr_dart dart);
void gp_ring_remove(gpyr_editor *editor, uint32_t region, gpyr_dart dart);
void gp_rings_transfer(gpyr_editor *editor, gpyr_transfer transfer);
void gp_rings_merge(gpyr_editor *editor, gpyr_merger merger);

/* cells.c: changes of the levels that cannot fail. */

/* Adds or removes the linel of each arc; the computed levels follow. */
void gp_linels_toggle(gpyr_editor *editor, const gpyr_list *arcs);

/* Drops the two darts that start on an arc. */
void gp_darts_drop(gpyr_editor *editor, gp_arc arc);

/* Gives a vertex darts in the directions `has`, where those in `had` are there and the others have
 * been reserved, and links each to the next by alpha_1. */
void gp_vertex_make(gpyr_editor *editor, int64_t pointel, unsigned had, unsigned has);

/* Links by alpha_0 the ends of an edge, given by their forward darts. */
void gp_edge_make(gpyr_editor *editor, gpyr_dart a, gpyr_dart b);

/* gp_borders_change() of a topological map that only loses whole segments. It follows no border
 * but those that become closed curves. */
void gp_segments_remove(gpyr_editor *editor, const gpyr_list *arcs);

/* borders.c */

/* gp_linels_toggle(), with every level above following. A dart is put in the ring of the region
 * that its pixel has now. */
gpyr_status gp_borders_change(gpyr_context *context, gpyr_editor *editor, const gpyr_list *arcs);

/* faces.c */

/* GPYR_ERROR_PRECONDITION unless the editor is local. */
gpyr_status gp_require_local(gpyr_context *context, const gpyr_editor *editor);

/* The same, and GPYR_ERROR_ARGUMENT unless this is a region or, if allowed, the outside. */
gpyr_status gp_require_bordered(gpyr_context *context, const gpyr_editor *editor, int64_t region,
                                bool outside_too);

/* Whether the editor is local and its top level has this dart. */
bool gp_is_border_dart(const gpyr_editor *editor, gpyr_dart dart);

gpyr_status gp_require_border_dart(gpyr_context *context, const gpyr_editor *editor,
                                   gpyr_dart dart);

/* The least arc of a face, which leaves its first pointel in scan order, and that arc's dart. */
typedef struct gp_least_arc {
    gp_arc arc;
    gpyr_dart dart;
} gp_least_arc;

/* Of the face of a forward dart, and of a region's outer boundary. */
gp_least_arc gp_face_least_arc(const gpyr_editor *editor, gpyr_dart first);
gp_least_arc gp_region_least_arc(const gpyr_editor *editor, int64_t region);

/* An outer boundary leaves its corner eastward, and the boundary of a hole southward. */
static inline bool gp_is_hole(gp_least_arc corner) {
    return gp_arc_direction(corner.arc) == GP_SOUTH;
}

/* neighbors.c */

/* A walk over the segments that two regions share, along the shorter of their rings. */
typedef struct gp_common {
    gpyr_dart dart;
    int64_t left, across;
    bool opposite;
} gp_common;

gp_common gp_common_of(const gpyr_editor *editor, int64_t region, int64_t other);

/* The next forward dart on the side of `region`, or GPYR_NONE. */
gpyr_dart gp_next_common(const gpyr_editor *editor, gp_common *common);

/* marks.c */

/* Clears both sides of linels that come or go. */
void gp_marks_clear(gpyr_editor *editor, const gpyr_list *arcs);

/* Gives all arcs of the segment that starts on `first` the marks that any of them has. */
void gp_marks_level(gpyr_editor *editor, gp_arc first);

/* Before the rings of a merger are joined, and after all of them are. */
void gp_marks_spread(gpyr_editor *editor, gpyr_merger merger);
void gp_marks_follow_outer(gpyr_editor *editor, uint32_t region);

#endif
