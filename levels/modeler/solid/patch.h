/* The part of the complex in one block of space, as a working copy with its own numbers.
 *
 * A patch holds every triangle whose box touches the block. The vertices of those that stick out
 * are frozen, and the others stay inside. So what a patch changes can meet nothing that it does not
 * hold, and no patch reads what another writes.
 *
 *   patch.c   loads and stores it
 *   edits.c   proposes changes: collapses, flips and moves
 *   place.c   finds where a vertex should go
 *   change.c  tells whether a change keeps the invariants of complex.h, and makes it */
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
    uint64_t print;   /* of the needles that it crosses, or 0 until that is needed */
} gp_tile;

/* What a pass over the blocks does in each. */
typedef struct gp_pass {
    int64_t side; /* of a block, in voxels */
    int sweeps;   /* of collapses, at most */
    double reach; /* the longest edge to collapse, in mean sides of a voxel, but on a flat */
    bool relaxes; /* it also flips edges and moves vertices */
    bool flats_only;
} gp_pass;

typedef struct gp_patch {
    const gp_scene *scene;
    gp_pass pass;
    double scale[3];  /* the sides of a voxel, with a product of 1 */
    gp_xyz low, high; /* the least and the greatest point of the block */

    uint32_t site_count, tile_count;
    gp_site *sites;
    gp_tile *tiles;
    gp_boxes boxes;
    uint32_t clock; /* the last stamp */
} gp_patch;

/* Fills a patch that has its first five fields with some triangles, which it puts in its own order.
 * Release it after a failure too. */
gpyr_status gp_patch_load(gpyr_context *context, gp_patch *patch, const gp_complex *complex,
                          uint32_t *triangles, int64_t count);
void gp_patch_store(const gp_patch *patch, gp_complex *complex, const uint32_t *triangles);
void gp_patch_release(gp_patch *patch);

/* Does the work of the pass. */
void gp_patch_improve(gp_patch *patch);

/* Puts a tile in the lists of its vertices, or takes it out of them. */
void gp_tile_attach(gp_patch *patch, uint32_t tile);
void gp_tile_detach(gp_patch *patch, uint32_t tile);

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

/* ---- Changes ---- */

enum { GP_MOST_CHANGED = 64 };

/* Some tiles, and what takes the place of the first `kept` of them; the others go. In a collapse or
 * a move, corner 0 of each is the vertex that moves. */
typedef struct gp_change {
    int count, kept;
    uint32_t tile[GP_MOST_CHANGED];
    gp_facet before[GP_MOST_CHANGED], after[GP_MOST_CHANGED];
    uint64_t prints[GP_MOST_CHANGED]; /* of the new ones */
    int suspect;                      /* the one to try first: it failed last */
} gp_change;

/* A voxel centre that one of the new triangles leaves on the wrong side, or too near. */
typedef struct gp_miss {
    int index; /* of the triangle, or GPYR_NONE if that is not what is wrong */
    gp_xyz centre;
    bool behind; /* where it belongs */
} gp_miss;

/* Whether the new triangles cross the needles that the old ones did. */
bool gp_change_fits(gp_patch *patch, gp_change *change, gp_miss *miss);

/* Whether they meet no triangle, and make no sharp fold with any. */
bool gp_change_is_clear(const gp_patch *patch, const gp_change *change);

void gp_change_apply(gp_patch *patch, const gp_change *change);

/* The point near `start` that best keeps the volumes and the planes of the old triangles. */
gp_xyz gp_place(const gp_patch *patch, const gp_change *change, gp_xyz start, unsigned locks);

/* Moves a point so that it mends the misses, of which the last is new. False if that is far. */
bool gp_mend(const gp_change *change, const gp_miss *misses, int count, unsigned locks,
             gp_xyz *point);

#endif
