#include "io/tables/outlines.h"

#include "levels/modeler/modeler.h"
#include "levels/regions/measures.h"

#include <gpyr/triangles.h>

/* An edge is measured from the least of its darts. */
static gpyr_status add_edges(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_path *path, double *measures) {
    const gpyr_map *map = pyramid->levels[level].map;
    const gp_metadata *metadata = &gp_frame_of(pyramid)->metadata;
    for (gpyr_dart d = gp_seek(map, 0, map->limit); d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        const gpyr_dart far = gp_alpha(map, 0, d), across = gp_alpha(map, 2, d);
        if (far < d || across < d || gp_alpha(map, 2, far) < d) {
            continue;
        }
        const int64_t a = gpyr_pyramid_dart_region(pyramid, level, d);
        const int64_t b = gpyr_pyramid_dart_region(pyramid, level, across);
        GP_TRY(gpyr_pyramid_edge_path(context, pyramid, level, d, path));
        for (int64_t i = 1; a != b && i < path->count; i++) {
            const gpyr_point p = path->points[i - 1], q = path->points[i];
            const double length = gp_world_length(metadata, (double[3]){q.x - p.x, q.y - p.y, 0});
            measures[a] += length;
            measures[b] += length;
        }
    }
    return GPYR_OK;
}

static gpyr_status add_triangles(gpyr_context *context, const gp_metadata *metadata,
                                 const gpyr_mesh *mesh, double *measures) {
    const int64_t count = gpyr_mesh_triangle_count(mesh);
    double *points = gp_alloc(context, gpyr_mesh_point_count(mesh), 3 * sizeof *points);
    int64_t *corners = points ? gp_alloc(context, count, 5 * sizeof *corners) : NULL;
    if (!corners) {
        gp_free(points);
        return GPYR_ERROR_MEMORY;
    }
    int64_t *sides = corners + 3 * count;
    gpyr_mesh_get(mesh, points, corners, sides);
    for (int64_t t = 0; t < count; t++) {
        double u[3], v[3];
        for (int axis = 0; axis < 3; axis++) {
            const double origin = points[3 * corners[3 * t] + axis];
            u[axis] = points[3 * corners[3 * t + 1] + axis] - origin;
            v[axis] = points[3 * corners[3 * t + 2] + axis] - origin;
        }
        measures[sides[2 * t]] += gp_world_area(metadata, u, v) / 2;
    }
    gp_free(points);
    gp_free(corners);
    return GPYR_OK;
}

/* The regions of polygons that were given are not those of their pixels. */
static bool has_given_polygons(const gpyr_pyramid *pyramid) {
    const gp_modeler *flat = gp_modeler_of(pyramid);
    return flat && flat->embedding;
}

int gp_top_with_regions_of(const gpyr_pyramid *pyramid, int level) {
    const bool same = gp_scheme_kind_of(pyramid) == GP_SCHEME_MODELER &&
                      !has_given_polygons(pyramid) && pyramid->count <= GPYR_LEVEL_EUCLIDEAN + 1;
    return same ? pyramid->count - 1 : level;
}

gpyr_status gp_measure_outlines(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                double **measures) {
    if (gp_scheme_kind_of(pyramid) != GP_SCHEME_MODELER ||
        level < (has_given_polygons(pyramid) ? GPYR_LEVEL_EUCLIDEAN : GPYR_LEVEL_ANALYTICAL)) {
        return GPYR_OK;
    }
    *measures =
        gp_alloc_zeroed(context, gpyr_pyramid_region_count(pyramid, level) + 1, sizeof **measures);
    if (!*measures) {
        return GPYR_ERROR_MEMORY;
    }
    if (gpyr_pyramid_dimension(pyramid) == 2) {
        gpyr_path path = {0};
        const gpyr_status status = add_edges(context, pyramid, level, &path, *measures);
        gpyr_path_free(&path);
        return status;
    }
    gpyr_mesh *mesh = NULL;
    GP_TRY(gpyr_mesh_create(context, pyramid, level, NULL, &mesh));
    const gpyr_status status =
        add_triangles(context, &gp_frame_of(pyramid)->metadata, mesh, *measures);
    gpyr_mesh_free(mesh);
    return status;
}
