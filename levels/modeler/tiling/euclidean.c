/* The Euclidean level of a tiling: its map, and its faces grouped into polygons.
 *
 * Only alpha_1 is stored; the other involutions flip a bit of the dart. A polygon with holes is
 * several faces, which the map does not relate. So union-find joins the sides of edges that follow
 * one another at a vertex, and those that face each other in the sweep: each class is a polygon. */
#include "levels/modeler/tiling/tiling.h"

static gpyr_dart tiling_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const gp_tiling *tiling = map->state;
    return i == 1 ? tiling->around[dart] : dart ^ (i == 0 ? 2 : 1);
}

static bool tiling_has(const gpyr_map *map, gpyr_dart id) {
    return id < map->limit;
}

static gpyr_dart tiling_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return from < map->limit ? from : end;
}

static void tiling_release(void *state) {
    gp_tiling *tiling = state;
    gp_free(tiling->edges);
    gp_free(tiling->around);
    gp_free(tiling->labels);
    gp_free(tiling->kept);
    gp_free(tiling->owners);
    gp_tiling_forget_index(tiling);
    gp_buckets_release(&tiling->buckets);
    gp_free(tiling);
}

static const gp_map_class euclidean_map = {
    .alpha = tiling_alpha, .has = tiling_has, .seek = tiling_seek, .release = tiling_release};

gpyr_status gp_euclidean_level(gpyr_context *context, int64_t width, int64_t height,
                               gp_level *level) {
    const gp_tiling empty = {.width = width, .height = height};
    *level = (gp_level){.downward = true};
    return gp_map_compute_from(context, 2, 0, 0, &euclidean_map, &empty, sizeof empty, &level->map);
}

/* The connected areas between the edges. Area 0 is the one around them all. */
typedef struct areas {
    gp_sweep sweep;
    uint32_t *forest; /* over area 0 and the sides of the edges */
    uint32_t count;   /* area 0 apart */
} areas;

static uint32_t item_of(int64_t dart) {
    return dart == GP_NO_DART ? 0 : (uint32_t)(1 + (dart >> 2) * 2 + (dart & 1));
}

static uint32_t area_of(const areas *found, int64_t dart) {
    return found->forest[item_of(dart)];
}

/* Leaves in the forest the number of each item's area. */
static gpyr_status find_areas(gpyr_context *context, const gp_tiling *tiling, areas *found) {
    const int64_t count = tiling->edge_count;
    GP_TRY(gp_sweep_edges(context, tiling->edges, count, &found->sweep));
    uint32_t *forest = found->forest = gp_forest_create(context, 2 * count + 1);
    if (!forest) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t dart = 0; dart < 4 * count; dart++) {
        gp_forest_join(forest, item_of(dart), item_of(found->sweep.around[dart]));
    }
    for (const gp_start *start = found->sweep.starts; start < found->sweep.starts + count;
         start++) {
        gp_forest_join(forest, item_of(start->dart), item_of(start->facing));
    }
    /* An item's parent comes before it, and so has its number already. */
    for (uint32_t item = 1; item <= 2 * count; item++) {
        forest[item] = forest[item] == item ? ++found->count : forest[forest[item]];
    }
    return GPYR_OK;
}

/* Hands alpha_1 over if all went well. */
static gpyr_status finish(gpyr_status status, areas *found, uint32_t **around) {
    if (status == GPYR_OK) {
        *around = found->sweep.around;
        found->sweep.around = NULL;
    }
    gp_sweep_release(&found->sweep);
    gp_free(found->forest);
    return status;
}

static gpyr_status name_polygons(gpyr_context *context, gp_tiling *tiling, const gpyr_label *labels,
                                 areas *found) {
    GP_TRY(find_areas(context, tiling, found));
    tiling->labels = gp_alloc_zeroed(context, found->count + 1, sizeof *labels);
    if (!tiling->labels) {
        return GPYR_ERROR_MEMORY;
    }
    tiling->polygon_count = found->count;
    for (int64_t e = 0; e < tiling->edge_count; e++) {
        for (int i = 0; i < 2; i++) {
            uint32_t *side = &tiling->edges[e].side[i];
            tiling->labels[area_of(found, 4 * e + i)] = labels[*side];
            *side = area_of(found, 4 * e + i);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_tiling_sew(gpyr_context *context, gpyr_map *euclidean, const gpyr_label *labels) {
    gp_tiling *tiling = euclidean->state;
    euclidean->count = euclidean->limit = 4 * tiling->edge_count;
    areas found = {0};
    return finish(name_polygons(context, tiling, labels, &found), &found, &tiling->around);
}

/* What is wrong with an edge taken by itself, or NULL. */
static const char *fault_of_edge(const gp_tiling *tiling, const gp_edge *edge) {
    for (int i = 0; i < 2; i++) {
        const gp_xy at = edge->end[i];
        if (!gp_in_frame(tiling, at) || !gp_same_point(at, (gp_xy){gp_tidy(at.x), gp_tidy(at.y)})) {
            return "has an end that is not a point of the image";
        }
        if (edge->side[i] > tiling->polygon_count || edge->side[i] == edge->side[!i]) {
            return "does not lie between two polygons";
        }
        if (edge->side[i] == 0 && !gp_along_frame(tiling, edge)) {
            return "bounds the outside, but is not on the frame";
        }
    }
    return NULL;
}

/* Whether areas and polygons correspond one to one. `polygons` is zeroed scratch by area, and
 * `taken` by polygon. */
static bool areas_are_polygons(const gp_tiling *tiling, const areas *found, uint32_t *polygons,
                               uint64_t *taken) {
    gp_bits_add(taken, 0);
    for (int64_t dart = 0; dart < 4 * tiling->edge_count; dart++) {
        const uint32_t area = area_of(found, dart);
        const uint32_t polygon = gp_dart_side(tiling->edges, dart);
        if (area > 0 && polygons[area] == 0 && !gp_bits_has(taken, polygon)) {
            polygons[area] = polygon;
            gp_bits_add(taken, polygon);
        }
        if (polygons[area] != polygon || (area == 0) != (polygon == 0)) {
            return false;
        }
    }
    return found->count > 0 && found->count == tiling->polygon_count;
}

static gpyr_status verify(gpyr_context *context, const gp_tiling *tiling, areas *found) {
    for (int64_t e = 0; e < tiling->edge_count; e++) {
        const char *fault = fault_of_edge(tiling, &tiling->edges[e]);
        if (fault) {
            return GP_FAIL(context, GPYR_ERROR_INVALID, "edge %" PRId64 " %s", e, fault);
        }
    }
    const gpyr_status swept = find_areas(context, tiling, found);
    GP_TRY(swept == GPYR_ERROR_PRECONDITION ? GPYR_ERROR_INVALID : swept);
    uint32_t *polygons = gp_alloc_zeroed(context, found->count + 1, sizeof *polygons);
    uint64_t *taken = gp_bits_create(context, tiling->polygon_count + 1);
    gpyr_status status = polygons && taken ? GPYR_OK : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK && !areas_are_polygons(tiling, found, polygons, taken)) {
        status = GP_FAIL(context, GPYR_ERROR_INVALID,
                         "the polygons are not those that the edges enclose");
    }
    gp_free(polygons);
    gp_free(taken);
    return status;
}

gpyr_status gp_tiling_verify(gpyr_context *context, const gp_tiling *tiling, uint32_t **around) {
    areas found = {0};
    const gpyr_status status = finish(verify(context, tiling, &found), &found, around);
    if (status == GPYR_ERROR_INVALID) {
        gp_blame(context, "euclidean level");
    }
    return status;
}
