/* Whole components: from arrays, as darts, polygons and simplices, and their deletion. */
#include "gmap/change.h"

static gpyr_status fill_involutions(gpyr_context *context, const int64_t *alpha, gpyr_map *map) {
    for (int i = 0; i <= map->dimension; i++) {
        for (gpyr_dart d = 0; d < map->count; d++) {
            const int64_t image = alpha[i * map->count + d];
            if (image < 0 || image >= map->count) {
                return GP_FAIL(context, GPYR_ERROR_INVALID,
                               "alpha_%d takes dart %" PRId64 " to %" PRId64
                               ", but darts run from 0 to %" PRId64,
                               i, d, image, map->count - 1);
            }
            gp_row(map, d)[i] = (uint32_t)image;
        }
    }
    return gpyr_map_check(context, map);
}

gpyr_status gpyr_map_from_involutions(gpyr_context *context, int dimension, int64_t count,
                                      const int64_t *alpha, gpyr_map **map) {
    if (count < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the number of darts is negative");
    }
    gpyr_map *made = NULL;
    GP_TRY(gp_map_allocate(context, dimension, count, &made));
    const gpyr_status status = fill_involutions(context, alpha, made);
    if (status != GPYR_OK) {
        gpyr_map_free(made);
        return status;
    }
    *map = made;
    return GPYR_OK;
}

gpyr_status gp_add_darts(gpyr_context *context, gpyr_map *map, int64_t count, int64_t seeds,
                         gpyr_list *darts) {
    GP_TRY(gp_map_reserve(context, map, count));
    GP_TRY(gp_attributes_reserve(context, map, seeds));
    GP_TRY(gp_reserve(context, &darts->items, &darts->capacity, count, sizeof *darts->items));
    for (darts->count = 0; darts->count < count; darts->count++) {
        darts->items[darts->count] = gp_map_take_dart(map);
    }
    return GPYR_OK;
}

/* Sews new darts into a shape of the given size. */
typedef void shaper(gpyr_map *map, const gpyr_list *darts, int size);

static gpyr_status add_shape(gpyr_context *context, gpyr_map *map, int64_t count, shaper *shape,
                             int size, gpyr_dart *dart) {
    GP_TRY(gp_require_stored(context, map));
    gpyr_list darts = {0};
    GP_TRY(gp_add_darts(context, map, count, 0, &darts));
    shape(map, &darts, size);
    if (dart) {
        *dart = darts.items[0];
    }
    gpyr_list_free(&darts);
    return GPYR_OK;
}

static void shape_polygon(gpyr_map *map, const gpyr_list *darts, int size) {
    (void)size;
    for (int64_t k = 0; k < darts->count; k++) {
        gp_link(map, (int)(k % 2), darts->items[k], darts->items[(k + 1) % darts->count]);
    }
}

/* A dart of a k-simplex is an order of its k + 1 vertices, numbered by its Lehmer code, and alpha_i
 * exchanges places i and i + 1. That changes only those two digits of the code. */
static void shape_simplex(gpyr_map *map, const gpyr_list *darts, int k) {
    int64_t weight = darts->count;
    for (int i = 0; i < k; i++) {
        weight /= k + 1 - i;
        const int64_t next_weight = weight / (k - i);
        for (int64_t code = 0; code < darts->count; code++) {
            const int64_t digit = code / weight % (k + 1 - i);
            const int64_t next = code / next_weight % (k - i);
            if (digit <= next) {
                const int64_t other =
                    code + (next + 1 - digit) * weight + (digit - next) * next_weight;
                gp_link(map, i, darts->items[code], darts->items[other]);
            }
        }
    }
}

gpyr_status gpyr_map_add_dart(gpyr_context *context, gpyr_map *map, gpyr_dart *dart) {
    return gpyr_map_add_simplex(context, map, 0, dart);
}

gpyr_status gpyr_map_add_polygon(gpyr_context *context, gpyr_map *map, int64_t sides,
                                 gpyr_dart *dart) {
    if (map->dimension < 1 || sides < 1) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a polygon needs at least one side and a map of dimension 1 or more");
    }
    const int64_t count = 2 * gp_min(sides, INT64_MAX / 2);
    return add_shape(context, map, count, shape_polygon, 0, dart);
}

gpyr_status gpyr_map_add_simplex(gpyr_context *context, gpyr_map *map, int k, gpyr_dart *dart) {
    if (k < 0 || k > map->dimension + 1) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a map of dimension %d takes simplices of dimension 0 to %d, not %d",
                       map->dimension, map->dimension + 1, k);
    }
    int64_t count = 1;
    for (int factor = 2; factor <= k + 1; factor++) {
        count *= factor;
    }
    return add_shape(context, map, count, shape_simplex, k, dart);
}

gpyr_status gpyr_map_delete_component(gpyr_context *context, gpyr_map *map, gpyr_dart dart) {
    GP_TRY(gp_require_stored(context, map));
    gpyr_list darts = {0};
    const gpyr_status status = gpyr_map_orbit(context, map, gp_all_involutions(map), dart, &darts);
    while (status == GPYR_OK && darts.count > 0) {
        gp_map_drop_dart(map, darts.items[--darts.count]);
    }
    gpyr_list_free(&darts);
    return status;
}
