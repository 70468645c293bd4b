/* The part of the complex in one block of space, as a working copy with its own numbers.
 *
 * A patch holds every triangle whose box touches the block. The vertices of those that stick out
 * are frozen, and the others stay inside. So what a patch changes can meet nothing that it does not
 * hold, and no patch reads what another writes. change.h says how it changes. */
#ifndef LEVELS_MODELER_SOLID_PATCH_H
#define LEVELS_MODELER_SOLID_PATCH_H

#include "levels/modeler/solid/boxes.h"

#define GP_NOTHING UINT32_MAX

typedef struct gp_site {
    int32_t at[3];
    uint32_t first; /* of its corners, each of which is 4 * tile + k */
    uint32_t home;  /* its number in the complex */
    uint32_t stamp; /* scratch */
    uint8_t role;
    bool frozen;
    bool changed; /* in this sweep */
} gp_site;

typedef struct gp_tile {
    gp_triangle is;   /* vertex[0] is GP_NOTHING once it is gone */
    uint32_t next[3]; /* by corner, the next at that vertex */
    uint32_t stamp;   /* scratch */
    uint64_t print;   /* of the needles that it crosses, or 0 until that is needed */
} gp_tile;

/* What a pass over the blocks does in each. */
typedef struct gp_pass {
    int64_t side; /* of a block, in voxels */
    int sweeps;   /* of collapses, at most */
    double reach; /* the longest edge to collapse, in mean sides of a voxel, but on a flat */
    int relaxes;  /* sweeps of flips and moves */
    bool flats_only;
} gp_pass;

typedef struct gp_patch {
    const gp_scene *scene;
    gp_pass pass;
    double scale[3];  /* the sides of a voxel, with a product of 1 */
    gp_xyz low, high; /* the least and the greatest point of the block */
    uint64_t seed;    /* of the patch's own random numbers */

    uint32_t site_count, tile_count;
    gp_site *sites;
    gp_tile *tiles;
    gp_boxes boxes;
    uint32_t clock; /* the last stamp */
} gp_patch;

/* Fills a patch, of which the block is set, with some triangles, and puts those in its own order.
 * Release it after a failure too. */
gpyr_status gp_patch_load(gpyr_context *context, gp_patch *patch, const gp_complex *complex,
                          uint32_t *triangles, int64_t count);
void gp_patch_store(const gp_patch *patch, gp_complex *complex, const uint32_t *triangles);
void gp_patch_release(gp_patch *patch);

/* Gives a tile another triangle, or with NULL none. Its vertices may be moved afterwards. */
void gp_tile_replace(gp_patch *patch, uint32_t tile, const gp_facet *facet, uint64_t print);

/* The number of triangles on an edge. */
int gp_edge_degree(const gp_patch *patch, uint32_t u, uint32_t v);

/* The triangle that runs from v to u, starting at v; false if that edge is real. */
bool gp_facet_across(const gp_patch *patch, uint32_t u, uint32_t v, gp_facet *facet);

/* Whether the pass may edit a vertex. */
static inline bool gp_is_free(const gp_patch *patch, uint32_t v) {
    const gp_site *site = &patch->sites[v];
    return !site->frozen && site->first != GP_NOTHING &&
           (!patch->pass.flats_only || site->role & GP_LOCKS);
}

/* The two other vertices of a corner's triangle. */
static inline uint32_t gp_vertex_after(const gp_patch *patch, uint32_t corner) {
    return patch->tiles[corner / 4].is.vertex[gp_following((int)(corner % 4))];
}

static inline uint32_t gp_vertex_before(const gp_patch *patch, uint32_t corner) {
    return patch->tiles[corner / 4].is.vertex[gp_preceding((int)(corner % 4))];
}

static inline uint32_t gp_next_corner(const gp_patch *patch, uint32_t corner) {
    return patch->tiles[corner / 4].next[corner % 4];
}

/* The triangle of a corner, starting from that corner. */
static inline gp_facet gp_patch_facet(const gp_patch *patch, uint32_t corner) {
    const gp_triangle *is = &patch->tiles[corner / 4].is;
    const int k = (int)(corner % 4);
    gp_facet facet;
    facet.is =
        (gp_triangle){{is->vertex[k], is->vertex[gp_following(k)], is->vertex[gp_preceding(k)]},
                      {is->region[0], is->region[1]}};
    for (int i = 0; i < 3; i++) {
        facet.corner[i] = gp_xyz_of(patch->sites[facet.is.vertex[i]].at);
    }
    facet.normal = gp_normal(facet.corner[0], facet.corner[1], facet.corner[2]);
    return facet;
}

/* ---- Shapes, which are judged in the world's proportions and need not be exact ---- */

typedef struct gp_real {
    double at[3];
} gp_real;

static inline double gp_real_dot(gp_real a, gp_real b) {
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline gp_real gp_world_vector(const gp_patch *patch, gp_xyz a) {
    const double *s = patch->scale;
    return (gp_real){{(double)a.at[0] * s[0], (double)a.at[1] * s[1], (double)a.at[2] * s[2]}};
}

static inline gp_real gp_world_normal(const gp_patch *patch, gp_xyz n) {
    const double *s = patch->scale;
    return (gp_real){{(double)n.at[0] * (s[1] * s[2]), (double)n.at[1] * (s[0] * s[2]),
                      (double)n.at[2] * (s[0] * s[1])}};
}

static inline double gp_squared_length(const gp_patch *patch, gp_xyz a, gp_xyz b) {
    const gp_real d = gp_world_vector(patch, gp_minus(a, b));
    return gp_real_dot(d, d);
}

/* The square of a measure that is 1 for an equilateral triangle and 0 for a degenerate one. */
static inline double gp_fatness(const gp_patch *patch, const gp_facet *facet) {
    const gp_xyz *p = facet->corner;
    const gp_real normal = gp_world_normal(patch, facet->normal);
    const double sides = gp_squared_length(patch, p[0], p[1]) +
                         gp_squared_length(patch, p[1], p[2]) +
                         gp_squared_length(patch, p[2], p[0]);
    return sides > 0 ? 12 * gp_real_dot(normal, normal) / (sides * sides) : 0;
}

#endif
