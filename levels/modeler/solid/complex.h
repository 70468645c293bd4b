/* The triangles of all regions as one complex, in which neighbours share theirs.
 *
 * From the staircase on, it keeps these invariants:
 *
 * - It crosses the needle of each surfel once, with the right region on each side, crosses no other
 *   needle, and stays a step away from every voxel centre. So each centre is in its own region.
 * - Two triangles have nothing in common but shared vertices and the edge between two of them.
 * - It is homeomorphic to the border level. An edge with three or four triangles is *real*.
 * - No surface passes twice along one edge between the same two of its own vertices. */
#ifndef LEVELS_MODELER_SOLID_COMPLEX_H
#define LEVELS_MODELER_SOLID_COMPLEX_H

#include "gmap/ranks.h"
#include "levels/modeler/solid/exact.h"
#include "levels/scene/scene.h"

/* What a vertex may do. */
enum {
    GP_LOCKED = 1,   /* << axis: it keeps that coordinate, being on the frame or on a flat */
    GP_LOCKS = 7,    /* all three */
    GP_ON_CURVE = 8, /* it has two real edges, and may only be collapsed along them */
    GP_AT_NODE = 16, /* it has some other number of them but none, and stays */
    GP_REAL = GP_ON_CURVE | GP_AT_NODE,
    GP_TIED = 32 /* a node where two sheets of a region along one real edge become one */
};

typedef struct gp_complex {
    int64_t vertex_count, triangle_count;
    int32_t (*points)[3];
    gp_triangle *triangles;
    uint8_t *roles; /* by vertex, until it is simplified */
} gp_complex;

/* The most triangles: each has 12 darts in a stored map. */
#define GP_MAX_TRIANGLES (INT32_MAX / 12)

static inline gpyr_status gp_refuse_triangles(gpyr_context *context) {
    return GP_FAIL(context, GPYR_ERROR_LIMIT, "the surfaces need more than %d triangles",
                   GP_MAX_TRIANGLES);
}

void gp_complex_release(gp_complex *complex);

static inline gp_facet gp_complex_facet(const gp_complex *complex, int64_t index) {
    gp_facet facet = {.is = complex->triangles[index]};
    for (int k = 0; k < 3; k++) {
        facet.corner[k] = gp_xyz_of(complex->points[facet.is.vertex[k]]);
    }
    facet.normal = gp_normal(facet.corner[0], facet.corner[1], facet.corner[2]);
    return facet;
}

/* A surfel's id is 3 * pointel + axis: its least corner, and the axis across it. */
static inline int64_t gp_pointel_at(const gp_scene *scene, const int64_t at[3]) {
    const int64_t *stride = scene->frame.lattice->stride;
    return at[0] + at[1] * stride[1] + at[2] * stride[2];
}

/* The first surfel from an id on, or 3 * pointels. */
int64_t gp_seek_surfel(const gp_scene *scene, int64_t from);

#define GP_FOR_EACH_SURFEL(id, scene)                                                              \
    for (int64_t id = gp_seek_surfel((scene), 0); (id) < 3 * (scene)->frame.lattice->pointels;     \
         (id) = gp_seek_surfel((scene), (id) + 1))

/* The set of the surfels' ids, whose ranks number them. NULL if memory is short. */
gp_ranks *gp_surfels_rank(gpyr_context *context, const gp_scene *scene);

/* The region of the voxel whose least corner is `at`; 0 outside the image. */
uint32_t gp_voxel_region(const gp_scene *scene, const int64_t at[3]);

/* What meets a surfel along one of its sides, which is towards the axis `toward`. */
typedef struct gp_hinge {
    int64_t linel;  /* the side's least pointel */
    int64_t across; /* the other surfel, or GPYR_NONE if there are several: the linel is real */
} gp_hinge;

gp_hinge gp_hinge_of(const gp_scene *scene, int64_t surfel, int toward, bool far);

/* The surfels of the flats: the faces of boxes and the like. A bit set by rank, for gp_free(). */
gpyr_status gp_find_flats(gpyr_context *context, const gp_scene *scene, const gp_ranks *surfels,
                          uint64_t **flat);

/* Fills a complex of zeros with two triangles a surfel. Release it after a failure too. */
gpyr_status gp_complex_start(gpyr_context *context, const gp_scene *scene, const gp_ranks *surfels,
                             gp_complex *complex);

/* GPYR_ERROR_INVALID unless the vertices are in the image and numbered as the triangles come to
 * them, and each triangle has an area and two regions in their order. */
gpyr_status gp_complex_check_ranges(gpyr_context *context, const gp_scene *scene,
                                    const gp_complex *complex);

/* Makes the triangles few and smooth. */
gpyr_status gp_complex_simplify(gpyr_context *context, const gp_scene *scene, gp_complex *complex);

#endif
