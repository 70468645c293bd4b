/* The upper half of a modeler that was built or edited from above.
 *
 * A tiling is the frame cut into polygons by straight edges. The Euclidean and analytical levels
 * are computed from it and share its dart ids; the Euclidean map owns it. The two levels below are
 * those of the scene, as in any modeler. */
#ifndef LEVELS_MODELER_TILING_TILING_H
#define LEVELS_MODELER_TILING_TILING_H

#include "levels/modeler/tiling/buckets.h"
#include "levels/modeler/tiling/digitise.h"
#include "levels/modeler/tiling/sweep.h"
#include "pyramid/store.h"

#include <gpyr/shapes.h>

typedef struct gp_tiling {
    int64_t width, height;

    gp_edge *edges;
    int64_t edge_count;
    uint32_t *around; /* by dart, alpha_1 */

    gpyr_label *labels; /* by polygon, from 0, the outside */
    int64_t polygon_count;

    uint64_t *kept; /* by end of an edge, or dart / 2: whether the analytical level has it */
    int64_t kept_darts;

    uint32_t *owners;              /* by pixel, its polygon */
    gp_buckets buckets;            /* made by the first edit */
    struct gp_tiling_index *index; /* NULL until a question needs it */
} gp_tiling;

/* For whoever changes or releases a tiling. */
void gp_tiling_forget_index(gp_tiling *tiling);

/* Whether the polygon of a dart holds the pixel of a grid dart, or both are outside. */
static inline bool gp_holds_pixel(const gp_tiling *tiling, const gp_lattice *lattice,
                                  gpyr_dart dart, gpyr_dart grid_dart) {
    const int64_t pixel = gp_dart_pixel(lattice, grid_dart);
    return (pixel == GPYR_NONE ? 0 : tiling->owners[pixel]) == gp_dart_side(tiling->edges, dart);
}

static inline bool gp_has_tiling(const gpyr_pyramid *pyramid) {
    const gp_modeler *modeler = gp_modeler_of(pyramid);
    return modeler && modeler->embedding;
}

static inline gp_tiling *gp_tiling_of(const gpyr_pyramid *pyramid) {
    return pyramid->levels[GPYR_LEVEL_EUCLIDEAN].map->state;
}

static inline bool gp_in_frame(const gp_tiling *tiling, gp_xy point) {
    return point.x >= 0 && point.x <= (double)tiling->width && point.y >= 0 &&
           point.y <= (double)tiling->height;
}

/* Of an edge whose ends are in the frame. */
static inline bool gp_along_frame(const gp_tiling *tiling, const gp_edge *edge) {
    const gp_xy a = edge->end[0];
    const gp_xy b = edge->end[1];
    return (a.x == b.x && (a.x == 0 || a.x == (double)tiling->width)) ||
           (a.y == b.y && (a.y == 0 || a.y == (double)tiling->height));
}

/* The Euclidean level of an empty tiling. */
gpyr_status gp_euclidean_level(gpyr_context *context, int64_t width, int64_t height,
                               gp_level *level);

/* Gives an empty tiling its edges, with the shapes, from 1, on their sides; the shape after the
 * last is what they leave uncovered. */
gpyr_status gp_tiling_cover(gpyr_context *context, gp_tiling *tiling, const gpyr_shapes *shapes);

/* Sews the edges of a Euclidean level and makes each face a polygon. Their sides come as indexes
 * into `labels`, with 0 for the outside. */
gpyr_status gp_tiling_sew(gpyr_context *context, gpyr_map *euclidean, const gpyr_label *labels);

/* GPYR_ERROR_INVALID unless the edges, whatever they hold, cut the frame into the polygons that
 * they name. Gives their alpha_1, which the caller frees. */
gpyr_status gp_tiling_verify(gpyr_context *context, const gp_tiling *tiling, uint32_t **around);

/* The analytical level of a sewn tiling, not yet linked. Release it after a failure too. */
gpyr_status gp_analytical_level(gpyr_context *context, gp_tiling *tiling, gp_level *level);

/* Whether the analytical level should have the vertex of a dart. */
bool gp_vertex_stays(const gp_tiling *tiling, gpyr_dart dart);

/* Brings `kept` up to date at both ends of an edge. */
void gp_tiling_simplify(gp_tiling *tiling, int64_t edge);

/* The polygon of each pixel, from the edges. The caller frees them. */
gpyr_status gp_tiling_rasterise(gpyr_context *context, const gp_tiling *tiling, uint32_t **owners);

/* Sets the owners, and numbers the polygons in the order of their first pixels. */
gpyr_status gp_tiling_fill(gpyr_context *context, gp_tiling *tiling);

/* Gives each pixel of an image its owner's label. */
void gp_tiling_paint(const gp_tiling *tiling, const uint32_t *owners, gpyr_image *image);

/* The dart of the border level that a dart can survive as: that of the first linel of its edge, if
 * the linel is a border and the dart's polygon has the pixel beside it. Else GPYR_NONE. Where a
 * polygon passes there more than once, the first dart to ask is linked. */
gpyr_dart gp_border_dart(const gp_tiling *tiling, const gp_lattice *lattice, const gpyr_map *border,
                         gpyr_dart dart);

/* Links a dart that has no link, if it survives. The level's table has room. */
void gp_tiling_link(const gp_lattice *lattice, const gpyr_map *border, gp_level *analytical,
                    gpyr_dart dart);

/* Links a whole analytical level, or fails and changes nothing. */
gpyr_status gp_tiling_link_all(gpyr_context *context, const gp_lattice *lattice,
                               const gpyr_map *border, gp_level *analytical);

/* Makes and links `upper[0]`, given in `upper[1]` a Euclidean level with its owners, and the two
 * lower levels in a pyramid. */
gpyr_status gp_tiling_complete(gpyr_context *context, const gpyr_pyramid *pyramid,
                               gp_level upper[2]);

/* Both upper levels of a tiling with the Euclidean geometry of a modeler built from below. Release
 * them after a failure too. */
gpyr_status gp_tiling_adopt(gpyr_context *context, const gpyr_pyramid *pyramid, gp_level upper[2]);

/* Adds two empty levels to the lower ones. */
gpyr_status gp_tiling_make_room(gpyr_context *context, gpyr_pyramid *pyramid);

/* Puts a tiling's levels in the place of a pyramid's upper ones, and leaves `upper` empty. */
void gp_tiling_install(gpyr_pyramid *pyramid, gp_level upper[2]);

/* For the scheme, and its loader. */
extern const struct gp_digitiser gp_tiling_digitiser;
gpyr_status gp_tiling_check_matrix(gpyr_context *context, const gp_scene *scene);
gpyr_status gp_tiling_check_source(gpyr_context *context, const gpyr_pyramid *pyramid);
gpyr_status gp_tiling_check(gpyr_context *context, const gpyr_pyramid *pyramid);
gpyr_status gp_tiling_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);
gpyr_status gp_tiling_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid);

#endif
