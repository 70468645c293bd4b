/* Which i-cells can be removed, one after another, without changing the homology. Contraction is
 * the same in the dual, so involutions are numbered here from n down when cells are contracted.
 *
 * In the barycentric subdivision, removing a cell shrinks the segments from its centre to those of
 * the (i+1)-cells on its two sides, and all the segments parallel to them. That keeps the homotopy
 * type if the segments form no cycle. They join orbits under <alpha_j, ..., alpha_i>, so there is
 * one forest to keep for each j <= i; all other orbits are quotients of these.
 *
 * A cell *dangles* if its two sides meet along a part of its boundary. It can then be pushed in
 * from there, provided that both this part and the rest are acyclic. */
#ifndef GMAP_COLLAPSE_H
#define GMAP_COLLAPSE_H

#include "gmap/kernel.h"

/* Union-find that can be undone, over orbits. */
typedef struct gp_orbit_forest {
    uint32_t *orbit_of; /* by dart */
    int32_t *nodes;     /* a parent, or in a root the complement of 2 * rank + whether it is open */
} gp_orbit_forest;

/* Start from the first four fields, and call gp_collapse_prepare(). */
typedef struct gp_collapse {
    const gpyr_map *map;
    bool dual;
    int i;
    gpyr_list cell; /* the candidate's darts */

    uint32_t *neighbour; /* by dart: alpha_i, as the cells that have gone leave it */
    uint32_t *place;     /* by dart of the candidate: its index in `cell` */
    gp_orbit_forest forests[GPYR_MAX_DIMENSION];
    gpyr_list undo, orbit;
    uint32_t *scratch;
    int64_t scratch_capacity;
} gp_collapse;

gpyr_status gp_collapse_prepare(gpyr_context *context, gp_collapse *c);
void gp_collapse_free(gp_collapse *c);

/* Tells whether the candidate, of degree two, can go, and if so records that it has in the forests.
 * `neighbour` is the caller's to update. */
gpyr_status gp_collapse_try(gpyr_context *context, gp_collapse *c, bool *goes);

/* The map's own number for alpha_j. */
static inline int gp_collapse_index(const gp_collapse *c, int j) {
    return c->dual ? c->map->dimension - j : j;
}

static inline gpyr_dart gp_collapse_alpha(const gp_collapse *c, int j, gpyr_dart dart) {
    return gp_alpha(c->map, gp_collapse_index(c, j), dart);
}

static inline bool gp_collapse_dangles(const gp_collapse *c, gpyr_dart dart) {
    return c->neighbour[dart] == gp_collapse_alpha(c, c->i + 1, dart);
}

#endif
