/* The borders of an image as a map in a third of the room.
 *
 * Its darts come in pairs d and d ^ 1, the two sides of one facet, which alpha_n exchanges. The
 * involutions up to alpha_(n-2) commute with that, so each needs one entry for a pair. And
 * alpha_(n-1) stays at the pointel, whose darts are neighbours, so a byte holds how far it goes. */
#ifndef GMAP_PAIRED_H
#define GMAP_PAIRED_H

#include "gmap/map.h"

typedef struct gp_paired {
    uint32_t *far[2]; /* by pair, alpha_0 and alpha_(n-2) of its even dart */
    int8_t *turn;     /* by dart d, alpha_(n-1)(d) - d */
} gp_paired;

/* A map of dimension 2 or 3, whose `arrays` the caller fills in. Release it after a failure too. */
gpyr_status gp_paired_create(gpyr_context *context, int dimension, int64_t count, gpyr_map **map,
                             gp_paired *arrays);

/* Its links to ids below `limit`. The caller sets one for each pair: that of the even dart. */
gpyr_status gp_paired_links(gpyr_context *context, const gpyr_map *map, int64_t limit,
                            gp_links *links);

bool gp_is_paired(const gpyr_map *map);

/* Stores a paired map and its links in place, so that they can change. Any other is left alone. */
gpyr_status gp_paired_unpack(gpyr_context *context, gpyr_map *map, gp_links *links);

/* Whether the involutions are listed, in either form, rather than computed from something else. */
static inline bool gp_is_listed(const gpyr_map *map) {
    return !map->computed || gp_is_paired(map);
}

/* The rows of a listed map for the ids in [begin, end): its own, or else written to `room`. */
const uint32_t *gp_listed_rows(const gpyr_map *map, gpyr_dart begin, gpyr_dart end, uint32_t *room);

/* The map with each pair as one item. For the pairs in [begin, end), writes four entries each: the
 * pairs that alpha_0, alpha_(n-2) and, from either dart, alpha_(n-1) lead to. */
void gp_paired_neighbors(const gpyr_map *map, int64_t begin, int64_t end, uint32_t *rows);

/* alpha_i of a paired map for the ids in [begin, end). */
void gp_paired_column(const gpyr_map *map, int i, gpyr_dart begin, gpyr_dart end, uint32_t *into);

/* The same for what has an entry for each pair: that of its even dart, and with the bits of `flip`
 * turned, that of its odd one. */
void gp_spell_pairs(const uint32_t *entries, uint32_t flip, gpyr_dart begin, gpyr_dart end,
                    uint32_t *into);

/* alpha_i(dart) = other and alpha_i(dart ^ 1) = other ^ 1, for i <= n - 2. */
static inline void gp_paired_set(gp_paired arrays, int i, uint32_t dart, uint32_t other) {
    arrays.far[i][dart >> 1] = other ^ (dart & 1);
}

#endif
