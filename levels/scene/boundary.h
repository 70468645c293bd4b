/* What each bit of the boundary matrix means. Files hold these bytes, so they are fixed for good.
 *
 * There is one byte a pointel, for the cells whose least corner it is. The computed maps read
 * GP_FACET and GP_RIDGE, so gmap/lattice.h gives those their values; all others are given here.
 *
 *     bit  topological, 2D     modeler, 2D         topological, 3D
 *     0    linel to the south  linel to the south  surfel across x
 *     1    linel to the east   linel to the east   surfel across y
 *     2    -                   -                   surfel across z
 *     3    vertex of level 2   -                   linel of level 2 along x
 *     4    vertex of level 3   spot + 1, bit 0     linel of level 2 along y
 *     5    -                   spot + 1, bit 1     linel of level 2 along z
 *     6    -                   spot + 1, bit 2     node
 *     7    -                   spot + 1, bit 3     -
 *
 * The scan sets the facets, which lie between different labels, and the scheme sets the rest. Bits
 * that are unused, or belong to a level that the pyramid lacks, are 0. A modeler whose upper levels
 * are a tiling has facets only. */
#ifndef LEVELS_SCENE_BOUNDARY_H
#define LEVELS_SCENE_BOUNDARY_H

#include "gmap/lattice.h"

/* In 2D, the linels that leave a pointel towards the south and the east. */
enum { GP_SOUTH_LINEL = GP_FACET, GP_EAST_LINEL = GP_FACET << 1 };

/* Topological, 2D. GP_RIDGE marks the junctions and turns. GP_NODE marks the junctions and, on a
 * closed curve without one, its first pointel in scan order. */
enum { GP_NODE = 16 };

/* Topological, 3D. GP_RIDGE << axis marks a linel of level 2, real or fictive. A *node* is a
 * pointel where real edges of level 3 end: one that has other than two real linels or, on a closed
 * curve without such a pointel, the first in scan order. */
enum { GP_FACETS = 7 * GP_FACET, GP_VOLUME_NODE = 64 };

/* Modeler, 2D. A pointel that is a vertex of level 2 holds its *spot*: which of the nine places
 * around it the Euclidean vertex takes. */
enum { GP_VERTEX_BITS = 0xf0 };

static inline uint8_t gp_spot_bits(int spot) {
    return (uint8_t)(16 * (spot + 1));
}

/* Negative if the pointel is not a vertex. */
static inline int gp_spot_of(uint8_t boundary_byte) {
    return boundary_byte / 16 - 1;
}

#endif
