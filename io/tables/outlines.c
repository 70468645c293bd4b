#include "io/tables/outlines.h"

#include "levels/modeler/modeler.h"
#include "levels/regions/measures.h"

#include <gpyr/triangles.h>

typedef struct edge {
    uint32_t sides[2];
    double length;
} edge;

/* The edges whose least dart is in one piece of the ids. */
typedef struct edges {
    edge *items;
    int64_t count, capacity;
} edges;

typedef struct survey {
    const gpyr_pyramid *pyramid;
    int level;
    edges *pieces;
} survey;

static gpyr_status measure_edge(gpyr_context *context, const survey *job, gpyr_dart dart,
                                gpyr_path *path, edges *found) {
    const gpyr_pyramid *pyramid = job->pyramid;
    const gpyr_dart across = gp_alpha(pyramid->levels[job->level].map, 2, dart);
    edge made = {.sides = {(uint32_t)gpyr_pyramid_dart_region(pyramid, job->level, dart),
                           (uint32_t)gpyr_pyramid_dart_region(pyramid, job->level, across)}};
    GP_TRY(gpyr_pyramid_edge_path(context, pyramid, job->level, dart, path));
    for (int64_t i = 1; made.sides[0] != made.sides[1] && i < path->count; i++) {
        const gpyr_point p = path->points[i - 1], q = path->points[i];
        made.length +=
            gp_world_length(&gp_frame_of(pyramid)->metadata, (double[3]){q.x - p.x, q.y - p.y, 0});
    }
    GP_TRY(gp_reserve(context, &found->items, &found->capacity, found->count + 1, sizeof made));
    found->items[found->count++] = made;
    return GPYR_OK;
}

static gpyr_status measure_edges(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const survey *job = user;
    const gpyr_map *map = job->pyramid->levels[job->level].map;
    gpyr_path path = {0};
    gpyr_status status = GPYR_OK;
    for (gpyr_dart d = gp_seek(map, begin, end); status == GPYR_OK && d < end;
         d = gp_seek(map, d + 1, end)) {
        const gpyr_dart far = gp_alpha(map, 0, d);
        if (d <= far && d <= gp_alpha(map, 2, d) && d <= gp_alpha(map, 2, far)) {
            status = measure_edge(context, job, d, &path, &job->pieces[begin / GP_DARTS_A_PIECE]);
        }
    }
    gpyr_path_free(&path);
    return status;
}

/* The lengths are added in order, so that their rounding does not depend on the threads. */
static gpyr_status add_edges(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             double *measures) {
    const int64_t limit = pyramid->levels[level].map->limit;
    const int64_t count = gp_pieces(limit, GP_DARTS_A_PIECE);
    survey job = {pyramid, level, gp_alloc_zeroed(context, count, sizeof(edges))};
    if (!job.pieces) {
        return GPYR_ERROR_MEMORY;
    }
    const gpyr_status status =
        gp_parallel(context, "measuring edges", limit, GP_DARTS_A_PIECE, measure_edges, &job);
    for (const edges *piece = job.pieces; piece < job.pieces + count; piece++) {
        for (int64_t k = 0; k < piece->count; k++) {
            measures[piece->items[k].sides[0]] += piece->items[k].length;
            measures[piece->items[k].sides[1]] += piece->items[k].length;
        }
        gp_free(piece->items);
    }
    gp_free(job.pieces);
    return status;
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
    gpyr_mesh_to_arrays(mesh, points, corners, sides);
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
        return add_edges(context, pyramid, level, *measures);
    }
    gpyr_mesh *mesh = NULL;
    GP_TRY(gpyr_mesh_create(context, pyramid, level, NULL, &mesh));
    const gpyr_status status =
        add_triangles(context, &gp_frame_of(pyramid)->metadata, mesh, *measures);
    gpyr_mesh_free(mesh);
    return status;
}
