/* The first two levels of the reference routes, and the step from one level to the next. */
#include "levels/topological/reference/reference.h"

gpyr_status gp_route_step(gpyr_context *context, gp_route *at, gpyr_operation operation, int i,
                          gp_route_test *goes, const char *name) {
    gpyr_kernel *kernel = NULL;
    GP_TRY(gpyr_kernel_create(context, at->top, &kernel));
    gpyr_status status = GPYR_OK;
    GPYR_FOR_EACH_DART (dart, at->top) {
        if (status == GPYR_OK && !kernel->marks[dart] && goes(at, dart)) {
            status = gpyr_kernel_add(context, kernel, operation, i, dart);
        }
    }
    if (status == GPYR_OK) {
        status = gpyr_pyramid_push(context, at->pyramid, kernel, name);
    }
    gpyr_kernel_free(kernel);
    at->top = gp_top(at->pyramid)->map;
    return status;
}

static bool is_inside_a_region(const gp_route *at, gpyr_dart dart) {
    const gp_lattice *lattice = gp_grid_lattice(at->top);
    const int64_t a = gp_dart_pixel(lattice, dart);
    const int64_t b = gp_dart_pixel(lattice, gp_alpha(at->top, lattice->dimension, dart));
    const gpyr_type type = at->labels->layout.type;
    return a != GPYR_NONE && b != GPYR_NONE &&
           gp_integer_get(type, at->labels->samples, a) ==
               gp_integer_get(type, at->labels->samples, b);
}

static gpyr_status add_first_levels(gpyr_context *context, gp_route *at) {
    const int n = at->labels->layout.dimension;
    gp_level base = {0};
    GP_TRY(gpyr_map_create_grid(context, n, at->labels->layout.shape, &base.map));
    GP_TRY(gp_pyramid_add(context, at->pyramid, n == 2 ? "pixel" : "voxel", base));
    at->top = base.map;
    return gp_route_step(context, at, GPYR_REMOVE, n - 1, is_inside_a_region,
                         n == 2 ? "linel" : "surfel");
}

gpyr_status gp_route_follow(gpyr_context *context, const gpyr_image *labels,
                            gpyr_status (*finish)(gpyr_context *context, gp_route *at),
                            gpyr_pyramid **pyramid) {
    gp_route at = {.labels = labels};
    GP_TRY(gp_pyramid_start(context, &gp_custom_scheme, NULL, &at.pyramid));
    gpyr_status status = add_first_levels(context, &at);
    if (status == GPYR_OK) {
        status = finish(context, &at);
    }
    gp_free(at.marked);
    return gp_hand_over(status, at.pyramid, pyramid);
}
