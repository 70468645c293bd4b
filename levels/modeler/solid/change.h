/* Local changes to a patch, each of which keeps the invariants of complex.h.
 *
 *   collapse.c  collapses edges
 *   relax.c     flips edges and moves vertices, which smooths the mesh and frees more collapses
 *   fan.c       tries to bring a vertex, with its fan of triangles, to a point
 *   place.c     chooses the point, and mends one that fails
 *   fit.c       tests a change against the voxel centres
 *   clear.c     tests it against the other triangles
 *
 * A change that leaves each triangle in its plane, facing the same way, covers the same points as
 * before and needs neither test. That is how flats and the frame get down to a few triangles. */
#ifndef LEVELS_MODELER_SOLID_CHANGE_H
#define LEVELS_MODELER_SOLID_CHANGE_H

#include "levels/modeler/solid/patch.h"

/* One sweep over the vertices; false if none went. */
bool gp_collapse_edges(gp_patch *patch);

/* One sweep of flips, then one of moves. */
void gp_relax(gp_patch *patch);

enum { GP_MOST_CHANGED = 64 };

/* No change makes a triangle thinner than this, about 6 degrees, unless one already was. */
#define GP_THINNEST (0.17 * 0.17)

/* Some tiles, and what takes the place of the first `kept` of them; the others go. In a collapse or
 * a move, corner 0 of each is the vertex that moves. */
typedef struct gp_change {
    int count, kept;
    int suspect; /* the new triangle to test first: it failed last */
    uint32_t tile[GP_MOST_CHANGED];
    gp_facet before[GP_MOST_CHANGED], after[GP_MOST_CHANGED];
    uint64_t prints[GP_MOST_CHANGED]; /* of the new triangles, or 0 */
} gp_change;

/* Adds the triangles at `v` that lack the vertex `other` or, with `along`, those that have it.
 * False if they are too many, as with the next two. */
bool gp_change_gather(const gp_patch *patch, uint32_t v, uint32_t other, bool along,
                      gp_change *change);

/* Whether a point is in the plane of every old triangle. */
bool gp_change_is_flat(const gp_change *change, gp_xyz point);

void gp_change_apply(gp_patch *patch, const gp_change *change);

/* The neighbours of a vertex, and the number of triangles on the edge to each. */
typedef struct gp_ring {
    int count;
    uint32_t vertex[GP_MOST_CHANGED];
    int degree[GP_MOST_CHANGED];
} gp_ring;

bool gp_find_ring(const gp_patch *patch, uint32_t v, gp_ring *ring);

/* The vertex that a change moves, and the one that it absorbs or GP_NOTHING. */
typedef struct gp_motion {
    uint32_t vertex, absorbed;
    unsigned locks;
    double thinnest; /* the least fatness that the new triangles may have */
} gp_motion;

/* Starts a change with the triangles of a motion, and sets `thinnest`. If the vertex `stays`, only
 * those of the absorbed one change. */
bool gp_gather_fan(const gp_patch *patch, gp_motion *motion, bool stays, gp_change *change);

/* Makes the change with the vertex at a point, or where some `mends` lead from it, if it can. */
bool gp_settle(gp_patch *patch, const gp_motion *motion, gp_xyz point, int mends,
               gp_change *change);

enum { GP_MOST_MENDS = 6 };

/* A voxel centre that one of the new triangles leaves on the wrong side, or too near. */
typedef struct gp_miss {
    gp_xyz centre;
    int index;   /* of the triangle, or GPYR_NONE if that is not what is wrong */
    bool behind; /* where the centre belongs */
} gp_miss;

/* Whether the new triangles cross the needles that the old ones did. */
bool gp_change_fits(gp_patch *patch, gp_change *change, gp_miss *miss);

/* Whether they meet no triangle, and make no sharp fold with any. */
bool gp_change_is_clear(gp_patch *patch, const gp_change *change);

/* The point near `start` that best keeps the volumes and the planes of the old triangles. */
gp_xyz gp_place(const gp_patch *patch, const gp_change *change, gp_xyz start, unsigned locks);

/* For a move: the point towards `middle` at which the fan and its rim bend least. */
gp_xyz gp_fair_place(const gp_patch *patch, const gp_change *change, gp_xyz middle, unsigned locks);

/* Moves a point so that it mends the misses, of which the last is new. False if that is far. */
bool gp_mend(const gp_change *change, const gp_miss *misses, int count, unsigned locks,
             gp_xyz *point);

#endif
