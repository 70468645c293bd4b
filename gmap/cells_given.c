/* A caller's indexed cells, checked. */
#include "gmap/cells.h"

#include <math.h>

static gpyr_status take_sizes(gpyr_context *context, const gpyr_cells *given, gp_cells *cells) {
    cells->starts = gp_alloc_zeroed(context, given->count + 1, sizeof *cells->starts);
    if (!cells->starts) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t cell = 0; cell < given->count; cell++) {
        const int64_t size = given->sizes ? given->sizes[cell] : given->size;
        if (size < 3 || size > INT32_MAX) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "cell %" PRId64 " cannot have %" PRId64 " corners", cell, size);
        }
        cells->starts[cell + 1] = cells->starts[cell] + size;
    }
    return GPYR_OK;
}

static gpyr_status take_corners(gpyr_context *context, const gpyr_cells *given, gp_cells *cells) {
    cells->corners = gp_alloc(context, cells->starts[cells->count], sizeof *cells->corners);
    if (!cells->corners) {
        return GPYR_ERROR_MEMORY;
    }
    const int64_t limit = given->points ? given->point_count : INT32_MAX;
    for (int64_t cell = 0; cell < cells->count; cell++) {
        for (int64_t k = cells->starts[cell]; k < cells->starts[cell + 1]; k++) {
            const int64_t vertex = given->corners[k];
            if (vertex < 0 || vertex >= limit) {
                return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                               "cell %" PRId64 " has vertex %" PRId64
                               ", which is not from 0 to %" PRId64,
                               cell, vertex, limit - 1);
            }
            cells->corners[k] = (uint32_t)vertex;
            cells->point_count = gp_max(cells->point_count, vertex + 1);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_cells_take(gpyr_context *context, const gpyr_cells *given, gp_cells *cells) {
    GP_TRY(GP_CHECK_RESERVED(context, given));
    if (!given || given->count < 0 || (given->count > 0 && !given->corners) ||
        given->point_count < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no list of cells");
    }
    if (given->count > INT32_MAX || given->point_count > INT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "a mesh has at most %d cells and vertices",
                       INT32_MAX);
    }
    *cells = (gp_cells){.count = given->count, .points = given->points};
    GP_TRY(take_sizes(context, given, cells));
    GP_TRY(take_corners(context, given, cells));
    for (int64_t k = 0; cells->points && k < 3 * cells->point_count; k++) {
        if (!isfinite(cells->points[k])) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "vertex %" PRId64 " is not finite", k / 3);
        }
    }
    return GPYR_OK;
}

static gpyr_status make_map(gpyr_context *context, int dimension, const gpyr_cells *given,
                            gpyr_map **map) {
    gp_cells cells = {0};
    gpyr_status status = gp_cells_take(context, given, &cells);
    if (status == GPYR_OK) {
        status = gp_map_from_cells(context, dimension, &cells, map);
    }
    gp_free(cells.corners);
    gp_free(cells.starts);
    return status;
}

gpyr_status gpyr_map_from_faces(gpyr_context *context, const gpyr_cells *faces, gpyr_map **map) {
    return make_map(context, 2, faces, map);
}

gpyr_status gpyr_map_from_volumes(gpyr_context *context, const gpyr_cells *volumes,
                                  gpyr_map **map) {
    return make_map(context, 3, volumes, map);
}
