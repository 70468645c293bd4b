/* The top level's geometry, spelled out for the programs that read a pyramid file. Loading does not
 * need these arrays, and only checks them. */
#include "levels/geometry/store.h"

#include <string.h>

enum { DARTS_PER_PIECE = 1 << 16 };

typedef struct embedding {
    const gpyr_pyramid *pyramid;
    int level;
    const gpyr_map *map;
    uint32_t *by_dart; /* first the vertices, then the regions */
    gpyr_dart *firsts; /* by vertex, its smallest dart */
    double *vertices;
} embedding;

static gpyr_status place_vertices(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const embedding *job = user;
    const int axes = job->map->dimension;
    for (int64_t vertex = begin; vertex < end; vertex++) {
        gpyr_point at;
        GP_TRY(gpyr_pyramid_vertex(context, job->pyramid, job->level, job->firsts[vertex], &at));
        const double coordinates[] = {at.x, at.y, at.z};
        memcpy(job->vertices + vertex * axes, coordinates, (size_t)axes * sizeof(double));
    }
    return GPYR_OK;
}

/* Darts that alpha_0 to alpha_(n-1) join have one region, so most take it from an earlier one. */
static gpyr_status find_regions(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const embedding *job = user;
    const gpyr_map *map = job->map;
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        gpyr_dart known = d;
        for (int i = 0; i < map->dimension && known == d; i++) {
            const gpyr_dart other = gp_alpha(map, i, d);
            known = other >= begin && other < d ? other : d;
        }
        job->by_dart[d] = known < d
                              ? job->by_dart[known]
                              : (uint32_t)gpyr_pyramid_dart_region(job->pyramid, job->level, d);
    }
    return GPYR_OK;
}

static gpyr_status find_vertices(gpyr_context *context, embedding *job, int64_t *count) {
    const gpyr_map *map = job->map;
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, 0), &job->by_dart, count));
    job->firsts = gp_alloc(context, *count, sizeof *job->firsts);
    job->vertices = gp_alloc(context, *count * map->dimension, sizeof *job->vertices);
    if (!job->firsts || !job->vertices) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t next = 0;
    for (gpyr_dart id = 0; id < map->limit; id++) {
        if (map->computed && !gp_has(map, id)) {
            job->by_dart[id] = UINT32_MAX;
        } else if (job->by_dart[id] == next) {
            job->firsts[next++] = id;
        }
    }
    return gp_parallel(context, "placing vertices", *count, DARTS_PER_PIECE, place_vertices, job);
}

/* A stored level has more darts than vertices or regions, so 31 bits hold their numbers. */
static gpyr_status save_arrays(gpyr_context *context, embedding *job, gp_store *store) {
    const int64_t limit = job->map->limit;
    int64_t count = 0;
    GP_TRY(find_vertices(context, job, &count));
    GP_TRY(gp_write_table(context, store, gp_name("levels/%d/vertices", job->level).text,
                          GPYR_FLOAT64, count, job->map->dimension, job->vertices));
    GP_TRY(gp_write_table(context, store, gp_name("levels/%d/dart_vertex", job->level).text,
                          GPYR_INT32, limit, 0, job->by_dart));
    GP_TRY(gp_parallel(context, "finding regions", limit, DARTS_PER_PIECE, find_regions, job));
    /* Programs look a `dart_region` up in regions/, which has no rows for a tiling's polygons. */
    const bool tiled = gp_level_kind(job->pyramid, job->level) == GP_MAP_COMPUTED;
    const char *name = tiled ? "dart_polygon" : "dart_region";
    return gp_write_table(context, store, gp_name("levels/%d/%s", job->level, name).text,
                          GPYR_INT32, limit, 0, job->by_dart);
}

gpyr_status gp_level_embedding_save(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    gp_store *store) {
    const bool same = gp_level_kind(pyramid, level) == GP_MAP_SAME;
    embedding job = {.pyramid = pyramid, .level = level, .map = pyramid->levels[level - same].map};
    const gpyr_status status = save_arrays(context, &job, store);
    gp_free(job.by_dart);
    gp_free(job.firsts);
    gp_free(job.vertices);
    return status;
}

gpyr_status gp_embedding_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const int top = pyramid->count - 1;
    const gp_map_kind kind = gp_level_kind(pyramid, top);
    return (kind == GP_MAP_STORED || kind == GP_MAP_SAME) && gp_top(pyramid)->map->dimension <= 3
               ? gp_level_embedding_save(context, pyramid, top, store)
               : GPYR_OK;
}

gpyr_status gp_embedding_confirm(gpyr_context *context, gp_store *store,
                                 const gpyr_pyramid *pyramid) {
    const int top = pyramid->count - 1;
    const bool saved = store->has(store, gp_name("levels/%d/vertices", top).text) ||
                       store->has(store, gp_name("levels/%d/dart_vertex", top).text) ||
                       store->has(store, gp_name("levels/%d/dart_region", top).text);
    if (!saved || !gp_frame_of(pyramid)) {
        return GPYR_OK;
    }
    gp_verifier verifier = gp_verifier_of(store);
    const gpyr_status status = gp_embedding_save(context, pyramid, &verifier.store);
    if (status == GPYR_ERROR_INVALID) {
        gp_blame(context, "the saved geometry is not that of the top level");
    }
    return status;
}
