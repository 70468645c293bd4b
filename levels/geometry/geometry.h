/* What a scheme that builds on an image provides, behind <gpyr/geometry.h>. */
#ifndef LEVELS_GEOMETRY_GEOMETRY_H
#define LEVELS_GEOMETRY_GEOMETRY_H

#include "levels/image/image.h"
#include "pyramid/pyramid.h"

#include <gpyr/geometry.h>

/* Which scheme a pyramid has, in whatever dimension and however it was made. */
typedef enum gp_scheme_kind {
    GP_SCHEME_CUSTOM,
    GP_SCHEME_TOPOLOGICAL,
    GP_SCHEME_MODELER,
    GP_SCHEME_IRREGULAR
} gp_scheme_kind;

struct gpyr_mesh;

/* Levels, darts and pixels are checked before these are called. */
typedef struct gp_geometry {
    gp_scheme_kind kind;
    int64_t (*region_count)(const gpyr_pyramid *pyramid, int level);
    int64_t (*pixel_region)(const gpyr_pyramid *pyramid, int level, int64_t pixel);
    gpyr_status (*draw)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image);
    /* Appends to an empty path. */
    gpyr_status (*edge_path)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path);
    /* The index of a region's first pixel. */
    int64_t (*first_pixel)(const gpyr_pyramid *pyramid, int level, int64_t region);

    /* The rest may be NULL. Without these two, the answer is that of the dart's id in the base. */
    int64_t (*dart_region)(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);
    gpyr_point (*vertex)(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);
    /* Without it, regions have no labels. */
    gpyr_label (*label)(const gpyr_pyramid *pyramid, int level, int64_t region);
    /* `pixel_region` of a whole row along x, and quicker. The pyramid is not being edited. */
    void (*row_regions)(const gpyr_pyramid *pyramid, int level, int64_t row, uint32_t *regions);
    /* The regions of the darts in [begin, end) at once; false on a level where it cannot. */
    bool (*dart_regions)(const gpyr_pyramid *pyramid, int level, gpyr_dart begin, gpyr_dart end,
                         uint32_t *regions);
    /* The level whose cells of dimension n-1 are exactly the borders of this level's regions, or
     * GPYR_NONE if there is none. */
    int (*outline_level)(const gpyr_pyramid *pyramid, int level);
    /* The triangles of the regions in a bit set, as levels/mesh/mesh.h says. Without it, a 3D level
     * has two for each surfel. */
    gpyr_status (*mesh)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        const uint64_t *chosen, struct gpyr_mesh *mesh);
    /* Why a level has no regions, or NULL if it has. Only `vertex` and `edge_path` answer there. */
    const char *(*lacks_regions)(const gpyr_pyramid *pyramid, int level);
} gp_geometry;

static inline gp_scheme_kind gp_scheme_kind_of(const gpyr_pyramid *pyramid) {
    return pyramid->scheme->geometry ? pyramid->scheme->geometry->kind : GP_SCHEME_CUSTOM;
}

/* NULL if the pyramid has no image. */
static inline gp_frame *gp_frame_of(const gpyr_pyramid *pyramid) {
    return pyramid->scheme->geometry ? pyramid->state : NULL;
}

/* GPYR_ERROR_ARGUMENT unless the pyramid has an image and this level; GPYR_ERROR_PRECONDITION if
 * that has no regions. */
gpyr_status gp_require_image_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level);

/* Whether a pyramid has regions with labels; an irregular pyramid's have none. */
bool gp_has_labels(const gpyr_pyramid *pyramid);

/* The label of a region of a level or, where regions have none, its number. */
gpyr_label gp_region_label(const gpyr_pyramid *pyramid, int level, int64_t region);

/* gpyr_pyramid_vertex() of a dart that is known to have coordinates. */
gpyr_point gp_vertex_point(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);

gpyr_point gp_pointel_point(const gp_lattice *lattice, int64_t pointel);

static inline gpyr_status gp_path_push(gpyr_context *context, gpyr_path *path, gpyr_point point) {
    if (path->count == path->capacity) {
        GP_TRY(gp_reserve(context, &path->points, &path->capacity, path->count + 1, sizeof point));
    }
    path->points[path->count++] = point;
    return GPYR_OK;
}

#endif
