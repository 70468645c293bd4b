/* The computed maps of a lattice: the whole grid, and the levels that a boundary matrix describes.
 *
 * In a grid without end, alpha_0 goes to the other end of the first step, alpha_i exchanges steps
 * i-1 and i, and alpha_n reverses the last. An image's grid is what is left of that when the facets
 * beyond the image are removed, so all these maps are walks of Definition 5. */
#include "gmap/lattice.h"

typedef struct view {
    const gp_lattice *lattice;
    const uint8_t *boundary; /* NULL for the whole grid */
    gp_lattice *owned;
} view;

static inline gp_flag endless_alpha(const gp_lattice *lattice, int i, gp_flag flag) {
    const int n = lattice->dimension;
    if (i == n) {
        flag.signs ^= 1;
    } else if (i == 0) {
        const int64_t stride = lattice->stride[gp_step_axis(lattice, flag, 0)];
        flag.pointel += gp_step_is_negative(lattice, flag, 0) ? -stride : stride;
        flag.signs ^= (1U << n) / 2;
    } else {
        const unsigned pair = (flag.signs >> (n - 1 - i)) & 3;
        flag.order = lattice->orders[flag.order].swapped[i];
        flag.signs ^= pair == 1 || pair == 2 ? 3U << (n - 1 - i) : 0;
    }
    return flag;
}

static inline bool facet_is_inside(const gp_lattice *lattice, gp_flag flag, unsigned exits) {
    for (int step = 0; exits && step < lattice->dimension - 1; step++) {
        const int way =
            2 * gp_step_axis(lattice, flag, step) + gp_step_is_negative(lattice, flag, step);
        if ((exits >> way) & 1) {
            return false;
        }
    }
    return true;
}

/* The byte of the cell that the first `steps` steps span. */
static inline uint8_t byte_of(const view *grid, gp_flag flag, int steps) {
    const gp_lattice *lattice = grid->lattice;
    int64_t corner = flag.pointel;
    for (int step = 0; step < steps; step++) {
        if (gp_step_is_negative(lattice, flag, step)) {
            corner -= lattice->stride[gp_step_axis(lattice, flag, step)];
        }
    }
    return grid->boundary[corner];
}

static inline bool has_facet(const view *grid, gp_flag flag, unsigned exits) {
    const int last = grid->lattice->dimension - 1;
    return grid->boundary
               ? byte_of(grid, flag, last) & (GP_FACET << gp_step_axis(grid->lattice, flag, last))
               : facet_is_inside(grid->lattice, flag, exits);
}

static inline bool has_ridge(const view *grid, gp_flag flag) {
    return byte_of(grid, flag, 1) & (GP_RIDGE << gp_step_axis(grid->lattice, flag, 0));
}

/* In one dimension no turn leads round the image, so the outside joins its two ends. */
static gp_flag line_alpha_0(const view *grid, gp_flag flag) {
    const int64_t pointels = grid->lattice->pointels;
    do {
        flag.pointel = (flag.pointel + (flag.signs ? pointels - 1 : 1)) % pointels;
    } while (!has_facet(grid, flag, 0));
    flag.signs ^= 1;
    return flag;
}

/* Levels 0 and 1: alpha_(n-1) turns about the ridge until it meets a facet. */
static inline gp_flag facet_alpha(const view *grid, int i, gp_flag flag) {
    const gp_lattice *lattice = grid->lattice;
    const int n = lattice->dimension;
    if (i != n - 1) {
        return endless_alpha(lattice, i, flag);
    }
    if (n == 1) {
        return line_alpha_0(grid, flag);
    }
    const unsigned exits = grid->boundary ? 0 : gp_pointel_exits(lattice, flag.pointel);
    flag = endless_alpha(lattice, i, flag);
    while (!has_facet(grid, flag, exits)) {
        flag = endless_alpha(lattice, i, endless_alpha(lattice, n, flag));
    }
    return flag;
}

static gpyr_dart facets_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const view *grid = map->state;
    if (i == map->dimension) {
        return dart ^ 1;
    }
    return gp_flag_dart(grid->lattice, facet_alpha(grid, i, gp_flag_of(grid->lattice, dart)));
}

/* Level 2: alpha_(n-2) goes on across the ridges that were removed. */
static gpyr_dart ridges_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const view *grid = map->state;
    gp_flag flag = facet_alpha(grid, i, gp_flag_of(grid->lattice, dart));
    while (i == map->dimension - 2 && !has_ridge(grid, flag)) {
        flag = facet_alpha(grid, i, facet_alpha(grid, i + 1, flag));
    }
    return gp_flag_dart(grid->lattice, flag);
}

/* Whether a pointel may have darts: a cheap test that passes over the insides of regions. */
static inline bool is_near_border(const view *grid, int64_t pointel) {
    const uint8_t *at = grid->boundary + pointel;
    const int64_t y = grid->lattice->stride[1];
    const int64_t z = grid->lattice->stride[2];
    return (at[0] | at[-1] | at[-y] | at[-y - 1] | at[-z] | at[-z - 1] | at[-z - y]) &
           (7 * GP_FACET);
}

static inline gpyr_dart seek(const view *grid, bool ridges, gpyr_dart from, gpyr_dart end) {
    const gp_lattice *lattice = grid->lattice;
    gp_flag flag = gp_flag_of(lattice, from);
    for (; flag.pointel * lattice->flags < end; flag = (gp_flag){flag.pointel + 1, 0, 0}) {
        if (grid->boundary && !is_near_border(grid, flag.pointel)) {
            continue;
        }
        const unsigned exits = grid->boundary ? 0 : gp_pointel_exits(lattice, flag.pointel);
        for (; flag.order < lattice->order_count; flag.order++, flag.signs = 0) {
            /* The last sign is the side of the facet, and both sides exist or neither. */
            for (; flag.signs >> lattice->dimension == 0; flag.signs = (flag.signs | 1) + 1) {
                if (has_facet(grid, flag, exits) && (!ridges || has_ridge(grid, flag))) {
                    return gp_min(gp_flag_dart(lattice, flag), end);
                }
            }
        }
    }
    return end;
}

static gpyr_dart facets_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return seek(map->state, false, from, end);
}

static gpyr_dart ridges_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return seek(map->state, true, from, end);
}

static bool facets_has(const gpyr_map *map, gpyr_dart id) {
    const view *grid = map->state;
    const gp_flag flag = gp_flag_of(grid->lattice, id);
    return has_facet(grid, flag,
                     grid->boundary ? 0 : gp_pointel_exits(grid->lattice, flag.pointel));
}

static bool ridges_has(const gpyr_map *map, gpyr_dart id) {
    const view *grid = map->state;
    const gp_flag flag = gp_flag_of(grid->lattice, id);
    return has_facet(grid, flag, 0) && has_ridge(grid, flag);
}

static void release(void *state) {
    gp_free(((view *)state)->owned);
    gp_free(state);
}

static const gp_map_class facets_map = {
    .alpha = facets_alpha, .has = facets_has, .seek = facets_seek, .release = release};
static const gp_map_class ridges_map = {
    .alpha = ridges_alpha, .has = ridges_has, .seek = ridges_seek, .release = release};

/* Each facet has flags / n darts. */
static int64_t grid_dart_count(const gp_lattice *lattice) {
    int64_t cells[GPYR_MAX_DIMENSION + 1];
    gp_grid_count_cells(lattice, cells);
    return cells[lattice->dimension - 1] * (lattice->flags / lattice->dimension);
}

gpyr_status gp_lattice_map(gpyr_context *context, const gp_lattice *lattice,
                           const uint8_t *boundary, int level, int64_t count, gpyr_map **map) {
    if (lattice->dimension == 2 && level > 0) {
        return gp_plane_map(context, lattice, boundary, level, count, map);
    }
    const view model = {.lattice = lattice, .boundary = level > 0 ? boundary : NULL};
    return gp_map_compute_from(context, lattice->dimension,
                               level > 0 ? count : grid_dart_count(lattice),
                               lattice->pointels * lattice->flags,
                               level > 1 ? &ridges_map : &facets_map, &model, sizeof model, map);
}

const gp_lattice *gp_grid_lattice(const gpyr_map *map) {
    const view *grid = map->computed == &facets_map ? map->state : NULL;
    return grid && !grid->boundary ? grid->lattice : NULL;
}

gpyr_status gpyr_map_create_grid(gpyr_context *context, int dimension, const int64_t *shape,
                                 gpyr_map **map) {
    gp_lattice *lattice = NULL;
    GP_TRY(gp_lattice_create(context, dimension, shape, &lattice));
    const gpyr_status status = gp_lattice_map(context, lattice, NULL, 0, 0, map);
    if (status == GPYR_OK) {
        ((view *)(*map)->state)->owned = lattice;
    } else {
        gp_free(lattice);
    }
    return status;
}
