/* The analytical level's own geometry, after the features of its GeoJSON: each edge and vertex of
 * the regions that are written, once, with its inequalities. */
#include "io/tables/labels.h"
#include "io/vector/level_features.h"
#include "levels/modeler/modeler.h"

enum { LEVEL = GPYR_LEVEL_ANALYTICAL };

typedef struct cells {
    const gp_level_features *what;
    int dimension;
    gpyr_list darts; /* one of each cell */
} cells;

static void put_pointel(gp_printer *out, const char *before, const gpyr_pyramid *pyramid,
                        gpyr_dart dart) {
    gpyr_point at = {0};
    if (out->status == GPYR_OK) {
        out->status = gpyr_pyramid_vertex(out->context, pyramid, LEVEL, dart, &at);
    }
    gp_put_real(out, before, at.x);
    gp_put_real(out, ",", at.y);
}

static void put_cell(gp_printer *out, const void *job, int64_t item) {
    const cells *all = job;
    const gpyr_pyramid *pyramid = all->what->pyramid;
    const gpyr_dart dart = all->darts.items[item];
    gpyr_inequality found[4] = {{0}};
    if (out->status == GPYR_OK) {
        out->status = all->dimension == 0
                          ? gpyr_modeler_vertex_inequalities(out->context, pyramid, dart, found)
                          : gpyr_modeler_edge_inequalities(out->context, pyramid, dart, found);
    }
    gp_put(out, item > 0 ? ",\n" : "\n");
    put_pointel(out, all->dimension == 0 ? "{\"at\":[" : "{\"from\":[", pyramid, dart);
    if (all->dimension == 1) {
        put_pointel(out, "],\"to\":[", pyramid, gp_alpha(pyramid->levels[LEVEL].map, 0, dart));
    }
    for (int k = 0; k < (all->dimension == 0 ? 4 : 2); k++) {
        gp_put_label(out, k == 0 ? "],\"bounds\":[{\"a\":" : ",{\"a\":", (gpyr_label)found[k].a,
                     true);
        gp_put_label(out, ",\"b\":", (gpyr_label)found[k].b, true);
        gp_put_label(out, ",\"c\":", (gpyr_label)found[k].c, true);
        gp_put(out, found[k].strict ? ",\"strict\":true}" : ",\"strict\":false}");
    }
    gp_put(out, "]}");
}

/* The map is closed, so the two involutions of a cell lead around it in turn. */
static gpyr_status list_cells(gpyr_context *context, cells *all, uint64_t *seen) {
    const gpyr_pyramid *pyramid = all->what->pyramid;
    const gpyr_map *map = pyramid->levels[LEVEL].map;
    GPYR_FOR_EACH_DART (first, map) {
        const int64_t region =
            gp_bits_has(seen, first) ? 0 : gpyr_pyramid_dart_region(pyramid, LEVEL, first);
        if (region == 0 ||
            gp_is_omitted(all->what->omitted, gp_region_label(pyramid, LEVEL, region))) {
            continue;
        }
        GP_TRY(gp_list_push(context, &all->darts, first));
        for (gpyr_dart dart = first; !gp_bits_has(seen, dart);) {
            gp_bits_add(seen, dart);
            gp_bits_add(seen, gp_alpha(map, 2, dart));
            dart = gp_alpha(map, 1 - all->dimension, gp_alpha(map, 2, dart));
        }
    }
    return GPYR_OK;
}

static gpyr_status write_cells(gpyr_context *context, FILE *stream, cells all, const char *before) {
    uint64_t *seen = gp_bits_create(context, all.what->pyramid->levels[LEVEL].map->limit);
    gpyr_status status = seen ? list_cells(context, &all, seen) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        (void)fputs(before, stream);
        status = gp_print_items(context, stream, all.darts.count, put_cell, &all);
    }
    gp_free(seen);
    gpyr_list_free(&all.darts);
    return status;
}

gpyr_status gp_write_inequalities(gpyr_context *context, FILE *stream, const void *what) {
    GP_TRY(write_cells(context, stream, (cells){what, .dimension = 1},
                       ",\"inequalities\":{\"edges\":["));
    GP_TRY(write_cells(context, stream, (cells){what, .dimension = 0}, "\n],\"vertices\":["));
    (void)fputs("\n]}", stream);
    return GPYR_OK;
}
