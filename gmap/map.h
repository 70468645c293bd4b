/* The inside of a map, with accessors that trust their arguments. */
#ifndef GMAP_MAP_H
#define GMAP_MAP_H

#include "gmap/sets.h"

#include <gpyr/map.h>

/* How a computed map answers. */
typedef struct gp_map_class {
    gpyr_dart (*alpha)(const gpyr_map *map, int i, gpyr_dart dart);
    bool (*has)(const gpyr_map *map, gpyr_dart id); /* 0 <= id < limit */
    /* The first dart in [from, end), or `end`. */
    gpyr_dart (*seek)(const gpyr_map *map, gpyr_dart from, gpyr_dart end);
    /* Optional: gp_map_store() without attributes, where asking dart by dart would be slow. The
     * caller releases the results, after a failure too. */
    gpyr_status (*store)(gpyr_context *context, const gpyr_map *map, gpyr_map **stored,
                         gp_links *origin);
    void (*release)(void *state); /* optional */
} gp_map_class;

/* The grain of parallel loops over dart ids; a multiple of 64, so pieces share no word of a set. */
enum { GP_DARTS_A_PIECE = 1 << 16 };

/* In the first entry of an unused id; the other bits chain the unused ids. */
#define GP_HOLE UINT32_C(0x80000000)

struct gpyr_map {
    int dimension;
    int64_t count; /* darts */
    int64_t limit; /* ids in use or in holes */

    /* A stored map: alpha_i(d) is alpha[d * (dimension + 1) + i]. */
    uint32_t *alpha;
    int64_t capacity;
    int64_t first_hole; /* GPYR_NONE if ids have no gaps */

    /* A computed map; `computed` is NULL in a stored one. */
    const gp_map_class *computed;
    void *state;

    struct gp_attributes *attributes; /* NULL if there are none */
};

/* A stored map of `count` darts whose involutions the caller fills in. */
gpyr_status gp_map_allocate(gpyr_context *context, int dimension, int64_t count, gpyr_map **map);

/* A computed map. It takes `state` over only on success. */
gpyr_status gp_map_compute(gpyr_context *context, int dimension, int64_t count, int64_t limit,
                           const gp_map_class *computed, void *state, gpyr_map **map);

/* The same with a copy of the `size` bytes of `state`, which the class must release. */
gpyr_status gp_map_compute_from(gpyr_context *context, int dimension, int64_t count, int64_t limit,
                                const gp_map_class *computed, const void *state, size_t size,
                                gpyr_map **map);

/* gpyr_map_copy(), with compact links; `origin` may be NULL. */
gpyr_status gp_map_store(gpyr_context *context, const gpyr_map *map, gpyr_map **stored,
                         gp_links *origin);

/* After this, gp_map_take_dart() can be called `extra` times. */
gpyr_status gp_map_reserve(gpyr_context *context, gpyr_map *map, int64_t extra);

/* A new free dart, in a hole if there is one. Attributes are the caller's concern. */
gpyr_dart gp_map_take_dart(gpyr_map *map);

/* Turns a dart into a hole. The darts that point to it are the caller's concern. */
void gp_map_drop_dart(gpyr_map *map, gpyr_dart dart);

/* GPYR_ERROR_ARGUMENT unless the map has the dart, has alpha_i, or is stored. */
gpyr_status gp_require_dart(gpyr_context *context, const gpyr_map *map, gpyr_dart dart);
gpyr_status gp_require_dimension(gpyr_context *context, const gpyr_map *map, int i);
gpyr_status gp_require_stored(gpyr_context *context, const gpyr_map *map);

/* GPYR_ERROR_LIMIT if a stored map cannot have so many darts. */
gpyr_status gp_require_storable(gpyr_context *context, int64_t count);

/* Definition 1 at the darts of [begin, end), which it counts. */
gpyr_status gp_check_darts(gpyr_context *context, const gpyr_map *map, gpyr_dart begin,
                           gpyr_dart end, int64_t *count);

/* The involutions of a stored dart. */
static inline uint32_t *gp_row(const gpyr_map *map, gpyr_dart dart) {
    return map->alpha + dart * (map->dimension + 1);
}

static inline gpyr_dart gp_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return map->computed ? map->computed->alpha(map, i, dart) : gp_row(map, dart)[i];
}

/* Pairs two darts of a stored map by alpha_i, and nothing else. */
static inline void gp_link(gpyr_map *map, int i, gpyr_dart a, gpyr_dart b) {
    gp_row(map, a)[i] = (uint32_t)b;
    gp_row(map, b)[i] = (uint32_t)a;
}

static inline bool gp_has(const gpyr_map *map, gpyr_dart id) {
    return id >= 0 && id < map->limit &&
           (map->computed ? map->computed->has(map, id) : !(gp_row(map, id)[0] & GP_HOLE));
}

/* The first dart in [from, end), or `end`:
 * for (d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)). */
static inline gpyr_dart gp_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    if (map->computed) {
        return from < end ? map->computed->seek(map, from, end) : end;
    }
    while (map->first_hole != GPYR_NONE && from < end && (gp_row(map, from)[0] & GP_HOLE)) {
        from++;
    }
    return from;
}

static inline unsigned gp_all_involutions(const gpyr_map *map) {
    return GPYR_ALPHA(map->dimension + 1) - 1;
}

/* The involutions whose orbits are the i-cells (Definition 2). */
static inline unsigned gp_cell_involutions(const gpyr_map *map, int i) {
    return gp_all_involutions(map) & ~GPYR_ALPHA(i);
}

/* Lists the orbit of a dart that is not in the bit set `seen`, and adds its darts to the set. */
gpyr_status gp_orbit_sweep(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                           gpyr_dart dart, uint64_t *seen, gpyr_list *darts);

/* Numbers the orbits from 0 in the order of their smallest darts: `*numbers` is a new array
 * indexed by dart. */
gpyr_status gp_number_orbits(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                             uint32_t **numbers, int64_t *count);

#endif
