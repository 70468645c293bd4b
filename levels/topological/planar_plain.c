/* The plain route in 2D: Definitions 5 to 7 of Damiand, Bertrand and Fiorio 2004, each as one
 * kernel. The single scan is tested against it. */
#include "levels/topological/topological.h"

typedef struct route {
    const gpyr_image *labels;
    gpyr_pyramid *pyramid;
    const gpyr_map *top;
    uint64_t *kept; /* the darts of level 2 at the one vertex that each closed curve keeps */
} route;

typedef bool rule(const route *at, gpyr_dart dart);

static gpyr_dart grid_dart(const route *at, gpyr_dart dart) {
    return gpyr_pyramid_link(at->pyramid, at->pyramid->count - 1, dart, 0);
}

static bool is_inside_a_region(const route *at, gpyr_dart dart) {
    const gp_lattice *lattice = gp_grid_lattice(at->top);
    const int64_t a = gp_dart_pixel(lattice, dart);
    const int64_t b = gp_dart_pixel(lattice, gp_alpha(at->top, 2, dart));
    const gpyr_type type = at->labels->layout.type;
    return a != GPYR_NONE && b != GPYR_NONE &&
           gp_integer_get(type, at->labels->samples, a) ==
               gp_integer_get(type, at->labels->samples, b);
}

static bool has_degree_two(const route *at, gpyr_dart dart) {
    return gp_degree_is_two(at->top, gp_mark_of(GPYR_REMOVE, 0), dart);
}

static bool is_between_aligned_edges(const route *at, gpyr_dart dart) {
    const gp_lattice *lattice = gp_grid_lattice(at->pyramid->levels[0].map);
    const gp_flag own = gp_flag_of(lattice, grid_dart(at, dart));
    const gp_flag next = gp_flag_of(lattice, grid_dart(at, gp_alpha(at->top, 1, dart)));
    return has_degree_two(at, dart) &&
           gp_step_axis(lattice, own, 0) == gp_step_axis(lattice, next, 0);
}

static bool is_needless(const route *at, gpyr_dart dart) {
    return has_degree_two(at, dart) && !gp_bits_has(at->kept, dart);
}

/* Adds the level that is left when the i-cells that meet a rule are removed. */
static gpyr_status remove_cells(gpyr_context *context, route *at, int i, rule *goes,
                                const char *name) {
    gpyr_kernel *kernel = NULL;
    GP_TRY(gpyr_kernel_create(context, at->top, &kernel));
    gpyr_status status = GPYR_OK;
    GPYR_FOR_EACH_DART (dart, at->top) {
        if (status == GPYR_OK && !kernel->marks[dart] && goes(at, dart)) {
            status = gpyr_kernel_add(context, kernel, GPYR_REMOVE, i, dart);
        }
    }
    if (status == GPYR_OK) {
        status = gpyr_pyramid_push(context, at->pyramid, kernel, name);
    }
    gpyr_kernel_free(kernel);
    at->top = gp_top(at->pyramid)->map;
    return status;
}

/* A component whose vertices all have degree two would vanish, so it keeps its first. */
static gpyr_status keep_closed_curves(gpyr_context *context, route *at) {
    const gpyr_map *map = at->top;
    uint64_t *seen = gp_bits_create(context, map->limit);
    at->kept = seen ? gp_bits_create(context, map->limit) : NULL;
    gpyr_status status = at->kept ? GPYR_OK : GPYR_ERROR_MEMORY;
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
            status = gp_orbit_sweep(context, map, gp_cell_involutions(map, 0), dart, at->kept,
                                    &component);
        }
    }
    gpyr_list_free(&component);
    gp_free(seen);
    return status;
}

static gpyr_status add_levels(gpyr_context *context, route *at) {
    gp_level base = {0};
    GP_TRY(gpyr_map_create_grid(context, 2, at->labels->layout.shape, &base.map));
    GP_TRY(gp_pyramid_add(context, at->pyramid, "pixel", base));
    at->top = base.map;
    GP_TRY(remove_cells(context, at, 1, is_inside_a_region, "linel"));
    GP_TRY(remove_cells(context, at, 0, is_between_aligned_edges, "straight"));
    GP_TRY(keep_closed_curves(context, at));
    return remove_cells(context, at, 0, is_needless, "topological");
}

gpyr_status gp_topological_2d_plain(gpyr_context *context, const gpyr_image *labels,
                                    gpyr_pyramid **pyramid) {
    route at = {.labels = labels};
    GP_TRY(gp_pyramid_start(context, &gp_custom_scheme, NULL, &at.pyramid));
    const gpyr_status status = add_levels(context, &at);
    gp_free(at.kept);
    return gp_hand_over(status, at.pyramid, pyramid);
}
