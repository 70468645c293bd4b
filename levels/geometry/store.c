/* The top level's geometry, spelled out for the programs that read a pyramid file. Loading does not
 * need these arrays, and only checks them. */
#include "levels/geometry/store.h"

#include "gmap/orbit_numbers.h"
#include "gmap/paired.h"

#include <string.h>

enum { VERTICES_A_PIECE = 1 << 14 };

typedef struct embedding {
    const gpyr_pyramid *pyramid;
    int level;
    const gpyr_map *map;
    int holder;               /* the level whose map that is */
    gp_orbit_numbers numbers; /* of the vertices */
    gpyr_dart *firsts;        /* by vertex, its smallest dart */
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

static void fill_vertices(const void *source, int64_t begin, int64_t end, void *into) {
    const gp_orbit_numbers numbers = ((const embedding *)source)->numbers;
    if (numbers.shift) {
        gp_spell_pairs(numbers.items, 0, begin, end, into);
    } else {
        memcpy(into, numbers.items + begin, (size_t)(end - begin) * sizeof *numbers.items);
    }
}

/* Darts that alpha_0 to alpha_(n-1) join have one region, so most take it from an earlier one. */
static void fill_regions(const void *source, int64_t begin, int64_t end, void *into) {
    const embedding *job = source;
    const gpyr_map *map = job->map;
    const gp_geometry *geometry = job->pyramid->scheme->geometry;
    uint32_t *regions = into;
    if (geometry->dart_regions &&
        geometry->dart_regions(job->pyramid, job->holder, begin, end, regions)) {
        return;
    }
    memset(regions, 0xff, (size_t)(end - begin) * sizeof *regions);
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        gpyr_dart known = d;
        for (int i = 0; i < map->dimension && known == d; i++) {
            const gpyr_dart other = gp_alpha(map, i, d);
            known = other >= begin && other < d ? other : d;
        }
        regions[d - begin] = known < d
                                 ? regions[known - begin]
                                 : (uint32_t)gpyr_pyramid_dart_region(job->pyramid, job->level, d);
    }
}

static gpyr_status number_vertices(gpyr_context *context, embedding *job) {
    const gpyr_map *map = job->map;
    const unsigned involutions = gp_cell_involutions(map, 0);
    gp_orbit_numbers *numbers = &job->numbers;
    if (gp_is_listed(map)) {
        return gp_number_listed_orbits(context, map, involutions, true, numbers);
    }
    GP_TRY(gp_number_orbits(context, map, involutions, &numbers->items, &numbers->count));
    for (gpyr_dart id = 0; id < map->limit; id++) {
        numbers->items[id] = gp_has(map, id) ? numbers->items[id] : UINT32_MAX;
    }
    return GPYR_OK;
}

static gpyr_status find_vertices(gpyr_context *context, embedding *job) {
    GP_TRY(number_vertices(context, job));
    const gp_orbit_numbers numbers = job->numbers;
    job->firsts = gp_alloc(context, numbers.count, sizeof *job->firsts);
    job->vertices = gp_alloc(context, numbers.count * job->map->dimension, sizeof *job->vertices);
    if (!job->firsts || !job->vertices) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t item = 0, next = 0; next < numbers.count; item++) {
        job->firsts[next] = item << numbers.shift;
        next += numbers.items[item] == next;
    }
    return gp_parallel(context, "placing vertices", numbers.count, VERTICES_A_PIECE, place_vertices,
                       job);
}

/* A stored level has more darts than vertices or regions, so 31 bits hold their numbers. */
static gpyr_status save_arrays(gpyr_context *context, embedding *job, gp_store *store) {
    GP_TRY(find_vertices(context, job));
    GP_TRY(gp_write_table(context, store, gp_name("levels/%d/vertices", job->level).text,
                          GPYR_FLOAT64, job->numbers.count, job->map->dimension, job->vertices));
    gp_array by_dart = {.type = GPYR_INT32,
                        .rank = 1,
                        .shape = {job->map->limit},
                        .fill = fill_vertices,
                        .source = job};
    GP_TRY(gp_write_filled(context, store, gp_name("levels/%d/dart_vertex", job->level).text,
                           &by_dart));
    /* Programs look a `dart_region` up in regions/, which has no rows for a tiling's polygons. */
    const bool tiled = gp_level_kind(job->pyramid, job->level) == GP_MAP_COMPUTED;
    const char *name = tiled ? "dart_polygon" : "dart_region";
    by_dart.fill = fill_regions;
    return gp_write_filled(context, store, gp_name("levels/%d/%s", job->level, name).text,
                           &by_dart);
}

gpyr_status gp_level_embedding_save(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    gp_store *store) {
    const int holder = level - (gp_level_kind(pyramid, level) == GP_MAP_SAME);
    embedding job = {
        .pyramid = pyramid, .level = level, .map = pyramid->levels[holder].map, .holder = holder};
    const gpyr_status status = save_arrays(context, &job, store);
    gp_free(job.numbers.items);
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
