/* What a file holds of a modeler for other programs, so that they read all modelers alike: the
 * inequalities, the labels of the polygons, and whatever maps and vertices are otherwise computed.
 * Loading does not need these arrays, and only checks them. */
#include "levels/modeler/store.h"

#include "levels/scene/store.h"

#include <string.h>

typedef struct lines {
    const gpyr_pyramid *pyramid;
    gpyr_list edges; /* by their smallest darts */
    int64_t *rows;
} lines;

/* Taken from the edge's own pointel, the coefficients are small, and deflate well. */
static gpyr_status find_lines(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const lines *job = user;
    for (int64_t edge = begin; edge < end; edge++) {
        const gpyr_dart dart = job->edges.items[edge];
        gpyr_inequality bounds[2];
        gpyr_point at;
        GP_TRY(gpyr_modeler_edge_inequalities(context, job->pyramid, dart, bounds));
        GP_TRY(gpyr_pyramid_vertex(context, job->pyramid, GPYR_LEVEL_ANALYTICAL, dart, &at));
        gp_line_of(bounds, (gp_vector){(int64_t)at.x, (int64_t)at.y}, job->rows + 3 * edge);
    }
    return GPYR_OK;
}

/* Packs values in place into the narrowest type that holds them all, of at least 16 bits. */
static gpyr_type narrow(int64_t *values, int64_t count) {
    int64_t bits = 0;
    for (int64_t k = 0; k < count; k++) {
        bits |= values[k] < 0 ? ~values[k] : values[k];
    }
    const gpyr_type type = bits > INT32_MAX   ? GPYR_INT64
                           : bits > INT16_MAX ? GPYR_INT32
                                              : GPYR_INT16;
    for (int64_t k = 0; k < count; k++) {
        const int64_t value = values[k];
        const int32_t middle = (int32_t)value;
        const int16_t small = (int16_t)value;
        if (type == GPYR_INT16) {
            memcpy((char *)values + 2 * k, &small, sizeof small);
        } else if (type == GPYR_INT32) {
            memcpy((char *)values + 4 * k, &middle, sizeof middle);
        }
    }
    return type;
}

static gpyr_status save_lines(gpyr_context *context, lines *job, gp_store *store) {
    const gpyr_map *map = job->pyramid->levels[GPYR_LEVEL_ANALYTICAL].map;
    GPYR_FOR_EACH_DART (dart, map) {
        const gpyr_dart far = gp_alpha(map, 0, dart);
        if (dart < far && dart < gp_alpha(map, 2, dart) && dart < gp_alpha(map, 2, far)) {
            GP_TRY(gp_list_push(context, &job->edges, dart));
        }
    }
    const int64_t count = job->edges.count;
    job->rows = gp_alloc(context, 3 * count, sizeof *job->rows);
    if (!job->rows) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "finding inequalities", count, 1 << 14, find_lines, job));
    return gp_write_table(context, store, "levels/2/inequalities", narrow(job->rows, 3 * count),
                          count, 3, job->rows);
}

static gpyr_status save_labels(gpyr_context *context, const gpyr_pyramid *pyramid,
                               gp_store *store) {
    const gpyr_type type = gp_frame_of(pyramid)->layout.type;
    const int64_t rows = gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_EUCLIDEAN) + 1;
    void *labels = gp_alloc_zeroed(context, rows, gp_type_size(type));
    if (!labels) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t row = 1; row < rows; row++) {
        gp_integer_fill(type, labels, row, 1, gp_region_label(pyramid, GPYR_LEVEL_EUCLIDEAN, row));
    }
    const gpyr_status status =
        gp_write_table(context, store, "levels/3/region_label", type, rows, 0, labels);
    gp_free(labels);
    return status;
}

static gpyr_status save_alpha(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gp_store *store) {
    const gpyr_map *map = pyramid->levels[level].map;
    int32_t *rows = gp_alloc(context, 3 * map->limit, sizeof *rows);
    if (!rows) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < 3 * map->limit; k++) {
        rows[k] = gp_has(map, k / 3) ? (int32_t)gp_alpha(map, (int)(k % 3), k / 3) : GPYR_NONE;
    }
    const gpyr_status status = gp_write_table(
        context, store, gp_name("levels/%d/alpha", level).text, GPYR_INT32, map->limit, 3, rows);
    gp_free(rows);
    return status;
}

static gpyr_status spell_out(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    if (pyramid->count <= GPYR_LEVEL_ANALYTICAL) {
        return GPYR_OK;
    }
    lines job = {.pyramid = pyramid};
    const gpyr_status status = save_lines(context, &job, store);
    gpyr_list_free(&job.edges);
    gp_free(job.rows);
    if (status != GPYR_OK || pyramid->count <= GPYR_LEVEL_EUCLIDEAN) {
        return status;
    }
    if (gp_level_kind(pyramid, GPYR_LEVEL_EUCLIDEAN) == GP_MAP_COMPUTED) {
        GP_TRY(save_alpha(context, pyramid, GPYR_LEVEL_ANALYTICAL, store));
        GP_TRY(save_alpha(context, pyramid, GPYR_LEVEL_EUCLIDEAN, store));
        GP_TRY(gp_level_embedding_save(context, pyramid, GPYR_LEVEL_EUCLIDEAN, store));
    }
    return save_labels(context, pyramid, store);
}

gpyr_status gp_modeler_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    GP_TRY(gp_scene_save(context, pyramid, store));
    return spell_out(context, pyramid, store);
}

gpyr_status gp_modeler_confirm(gpyr_context *context, gp_store *store,
                               const gpyr_pyramid *pyramid) {
    gp_verifier verifier = gp_verifier_of(store);
    return store->version > 1 && gp_modeler_of(pyramid)
               ? spell_out(context, pyramid, &verifier.store)
               : GPYR_OK;
}
