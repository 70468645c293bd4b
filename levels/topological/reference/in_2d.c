/* The reference route in 2D: Definitions 5 to 7 of Damiand, Bertrand and Fiorio 2004, each as one
 * kernel. The single scan is tested against it. */
#include "levels/topological/reference/reference.h"

static gpyr_dart grid_dart(const gp_route *at, gpyr_dart dart) {
    return gpyr_pyramid_link(at->pyramid, at->pyramid->count - 1, dart, 0);
}

static bool has_degree_two(const gp_route *at, gpyr_dart dart) {
    return gp_degree_is_two(at->top, gp_mark_of(GPYR_REMOVE, 0), dart);
}

static bool is_between_aligned_edges(const gp_route *at, gpyr_dart dart) {
    const gp_lattice *lattice = gp_grid_lattice(at->pyramid->levels[0].map);
    const gp_flag own = gp_flag_of(lattice, grid_dart(at, dart));
    const gp_flag next = gp_flag_of(lattice, grid_dart(at, gp_alpha(at->top, 1, dart)));
    return has_degree_two(at, dart) &&
           gp_step_axis(lattice, own, 0) == gp_step_axis(lattice, next, 0);
}

static bool is_needless(const gp_route *at, gpyr_dart dart) {
    return has_degree_two(at, dart) && !gp_bits_has(at->marked, dart);
}

/* A component whose vertices all have degree two would vanish, so its first is marked. */
static gpyr_status keep_closed_curves(gpyr_context *context, gp_route *at) {
    const gpyr_map *map = at->top;
    uint64_t *seen = gp_bits_create(context, map->limit);
    at->marked = seen ? gp_bits_create(context, map->limit) : NULL;
    gpyr_status status = at->marked ? GPYR_OK : GPYR_ERROR_MEMORY;
    gpyr_list component = {0};
    for (gpyr_dart dart = 0; dart < map->limit && status == GPYR_OK; dart++) {
        if (gp_bits_has(seen, dart)) {
            continue;
        }
        status = gp_orbit_sweep(context, map, gp_all_involutions(map), dart, seen, &component);
        bool is_curve = status == GPYR_OK;
        for (int64_t k = 0; k < component.count && is_curve; k++) {
            is_curve = has_degree_two(at, component.items[k]);
        }
        if (is_curve) {
            status = gp_orbit_sweep(context, map, gp_cell_involutions(map, 0), dart, at->marked,
                                    &component);
        }
    }
    gpyr_list_free(&component);
    gp_free(seen);
    return status;
}

static gpyr_status add_levels(gpyr_context *context, gp_route *at) {
    GP_TRY(gp_route_step(context, at, GPYR_REMOVE, 0, is_between_aligned_edges, "straight"));
    GP_TRY(keep_closed_curves(context, at));
    return gp_route_step(context, at, GPYR_REMOVE, 0, is_needless, "topological");
}

gpyr_status gp_topological_2d_reference(gpyr_context *context, const gpyr_image *labels,
                                        gpyr_pyramid **pyramid) {
    return gp_route_follow(context, labels, add_levels, pyramid);
}
