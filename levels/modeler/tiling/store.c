/* A tiling in a file: its edges, labels and links. Loading sews and fills it again. The links are
 * taken as they stand, and gp_tiling_check() accepts any that the definition allows. */
#include "levels/modeler/store.h"
#include "levels/modeler/tiling/tiling.h"
#include "levels/scene/store.h"

#include <string.h>

static gpyr_type label_type(const gpyr_pyramid *pyramid) {
    return gp_type_is_signed(gp_frame_of(pyramid)->layout.type) ? GPYR_INT64 : GPYR_UINT64;
}

/* The columns of the edges, as the file holds them. */
typedef struct columns {
    gp_xy (*ends)[2];
    uint32_t (*sides)[2];
} columns;

static gpyr_status save_edges(gpyr_context *context, const gp_tiling *tiling, columns *table,
                              gp_store *store) {
    const int64_t count = tiling->edge_count;
    table->ends = gp_alloc(context, count, sizeof *table->ends);
    table->sides = gp_alloc(context, count, sizeof *table->sides);
    if (!table->ends || !table->sides) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t e = 0; e < count; e++) {
        memcpy(table->ends[e], tiling->edges[e].end, sizeof *table->ends);
        memcpy(table->sides[e], tiling->edges[e].side, sizeof *table->sides);
    }
    GP_TRY(gp_write_table(context, store, "tiling/ends", GPYR_FLOAT64, count, 4, table->ends));
    return gp_write_table(context, store, "tiling/sides", GPYR_UINT32, count, 2, table->sides);
}

gpyr_status gp_tiling_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const gp_tiling *tiling = gp_tiling_of(pyramid);
    GP_TRY(gp_modeler_save(context, pyramid, store));
    columns table = {0};
    const gpyr_status status = save_edges(context, tiling, &table, store);
    gp_free(table.ends);
    gp_free(table.sides);
    GP_TRY(status);
    return gp_write_table(context, store, "tiling/labels", label_type(pyramid),
                          tiling->polygon_count + 1, 0, tiling->labels);
}

static gpyr_status load_edges(gpyr_context *context, gp_store *store, columns *table,
                              gp_tiling *tiling) {
    gp_array ends = {.type = GPYR_FLOAT64, .rank = 2, .shape = {GP_ANY_LENGTH, 4}};
    GP_TRY(store->read(context, store, "tiling/ends", &ends));
    table->ends = ends.data;
    const int64_t count = ends.shape[0];
    GP_TRY(gp_read_table(context, store, "tiling/sides", GPYR_UINT32, count, 2, &table->sides));
    tiling->edges = gp_alloc(context, count, sizeof *tiling->edges);
    if (!tiling->edges) {
        return GPYR_ERROR_MEMORY;
    }
    tiling->edge_count = count;
    for (int64_t e = 0; e < count; e++) {
        memcpy(tiling->edges[e].end, table->ends[e], sizeof *table->ends);
        memcpy(tiling->edges[e].side, table->sides[e], sizeof *table->sides);
    }
    return GPYR_OK;
}

/* The outside has 0, and the others a value that a pixel can hold. */
static gpyr_status check_labels(gpyr_context *context, const gp_tiling *tiling, gpyr_type type) {
    for (int64_t polygon = 0; polygon <= tiling->polygon_count; polygon++) {
        const gpyr_label label = tiling->labels[polygon];
        const unsigned bits = 8 * (unsigned)gp_type_size(type);
        const uint64_t offset = gp_type_is_signed(type) ? UINT64_C(1) << (bits - 1) : 0;
        if (polygon == 0 ? label != 0 : (label + offset) >> (bits - 1) > 1) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "tiling/labels[%" PRId64 "] is out of range", polygon);
        }
    }
    return GPYR_OK;
}

static gpyr_status load_upper(gpyr_context *context, gp_store *store, gpyr_pyramid *pyramid,
                              gp_level upper[2]) {
    const int64_t *size = gp_frame_of(pyramid)->lattice->size;
    GP_TRY(gp_euclidean_level(context, size[0], size[1], &upper[1]));
    gp_tiling *tiling = upper[1].map->state;
    columns table = {0};
    const gpyr_status status = load_edges(context, store, &table, tiling);
    gp_free(table.ends);
    gp_free(table.sides);
    GP_TRY(status);
    upper[1].map->count = upper[1].map->limit = 4 * tiling->edge_count;

    gp_array labels = {.type = label_type(pyramid), .rank = 1, .shape = {GP_ANY_LENGTH}};
    GP_TRY(store->read(context, store, "tiling/labels", &labels));
    tiling->labels = labels.data;
    tiling->polygon_count = labels.shape[0] - 1;
    GP_TRY(check_labels(context, tiling, gp_frame_of(pyramid)->layout.type));

    GP_TRY(gp_tiling_verify(context, tiling, &tiling->around));
    GP_TRY(gp_tiling_rasterise(context, tiling, &tiling->owners));
    GP_TRY(gp_analytical_level(context, tiling, &upper[0]));
    GP_TRY(gp_read_links(context, store, "levels/2/down", upper[0].map->limit,
                         pyramid->levels[GPYR_LEVEL_BORDER].map->limit, &upper[0].down));
    GP_TRY(gp_level_index(context, &upper[0]));
    return gp_tiling_make_room(context, pyramid);
}

gpyr_status gp_tiling_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    const gp_scene_plan plan = {.scheme = &gp_modeler_scheme,
                                .state_size = sizeof(gp_modeler),
                                .dimension = 2,
                                .level_count = 4,
                                .first_stored = GPYR_LEVEL_ANALYTICAL,
                                .names = {"pixel", "border"},
                                .downward = true};
    GP_TRY(gp_scene_load(context, store, &plan, pyramid));
    /* Now, since installing a tiling clears the bits that it has no use for. */
    GP_TRY(gp_tiling_check_matrix(context, gp_scene_of(*pyramid)));
    gp_level upper[2] = {0};
    const gpyr_status status = load_upper(context, store, *pyramid, upper);
    if (status != GPYR_OK) {
        gp_level_release(&upper[0]);
        gp_level_release(&upper[1]);
        return status;
    }
    gp_tiling_install(*pyramid, upper);
    GP_TRY(gp_level_confirm(context, store, *pyramid, GPYR_LEVEL_ANALYTICAL));
    return gp_level_confirm(context, store, *pyramid, GPYR_LEVEL_EUCLIDEAN);
}
