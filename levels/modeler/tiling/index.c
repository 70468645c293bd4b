/* Few programs climb from pixels to polygons, so the index is made when one first does, and an edit
 * throws it away. */
#include "levels/modeler/tiling/index.h"

static void release(gp_tiling_index *index) {
    if (index) {
        gp_table_free(&index->vertices);
        gp_table_free(&index->linels);
        gp_free(index->polygons);
        gp_free(index->starts);
        gp_free(index->runs);
    }
    gp_free(index);
}

void gp_tiling_forget_index(gp_tiling *tiling) {
    release(tiling->index);
    tiling->index = NULL;
}

static bool leads_forward(gpyr_dart grid_dart) {
    return !(grid_dart & 2);
}

gpyr_dart gp_index_linel(const gp_tiling_index *index, const gpyr_map *grid, gpyr_dart grid_dart) {
    if (leads_forward(grid_dart)) {
        return gp_table_get(&index->linels, grid_dart);
    }
    const gpyr_dart opposite = gp_table_get(&index->linels, gp_alpha(grid, 0, grid_dart));
    return opposite == GPYR_NONE ? GPYR_NONE : opposite ^ 2;
}

/* Backwards, so that the least dart has the last word. */
static gpyr_status list_darts(gpyr_context *context, const gp_tiling *tiling,
                              const gp_lattice *lattice, gp_tiling_index *index) {
    for (gpyr_dart dart = 4 * tiling->edge_count - 1; dart >= 0; dart--) {
        if (!gp_bits_has(tiling->kept, dart >> 1)) {
            continue;
        }
        gp_trace trace = gp_trace_start(tiling->edges, dart);
        index->polygons[gp_dart_side(tiling->edges, dart)] = (uint32_t)dart;
        GP_TRY(gp_table_put(context, &index->vertices, gp_pointel_of(lattice, trace.at), dart));
        for (gpyr_dart linel; (linel = gp_trace_dart(&trace, lattice, dart)) != GPYR_NONE;) {
            if (leads_forward(linel) && gp_holds_pixel(tiling, lattice, dart, linel)) {
                GP_TRY(gp_table_put(context, &index->linels, linel, dart));
            }
        }
    }
    return GPYR_OK;
}

/* A counting sort. While it counts, `starts` is shifted by two, and while it fills, by one. */
static gpyr_status list_runs(gpyr_context *context, const gp_tiling *tiling,
                             gp_tiling_index *index) {
    const int64_t pixels = tiling->width * tiling->height;
    const uint32_t *owners = tiling->owners;
    for (int64_t pixel = 0; pixel < pixels; pixel++) {
        index->starts[owners[pixel] + 2] += pixel == 0 || owners[pixel] != owners[pixel - 1];
    }
    for (int64_t polygon = 0; polygon <= tiling->polygon_count; polygon++) {
        index->starts[polygon + 2] += index->starts[polygon + 1];
    }
    index->runs = gp_alloc(context, index->starts[tiling->polygon_count + 2], sizeof *index->runs);
    for (int64_t first = 0, end = 0; index->runs && first < pixels; first = end) {
        while (end < pixels && owners[end] == owners[first]) {
            end++;
        }
        index->runs[index->starts[owners[first] + 1]++] = (gp_pixel_run){first, end};
    }
    return index->runs ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status fill(gpyr_context *context, const gpyr_pyramid *pyramid,
                        gp_tiling_index *index) {
    const gp_tiling *tiling = gp_tiling_of(pyramid);
    index->polygons = gp_alloc_zeroed(context, tiling->polygon_count + 1, sizeof *index->polygons);
    index->starts = gp_alloc_zeroed(context, tiling->polygon_count + 3, sizeof *index->starts);
    if (!index->polygons || !index->starts) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(list_darts(context, tiling, gp_frame_of(pyramid)->lattice, index));
    return list_runs(context, tiling, index);
}

gpyr_status gp_tiling_index_of(gpyr_context *context, const gpyr_pyramid *pyramid,
                               const gp_tiling_index **index) {
    gp_tiling *tiling = gp_tiling_of(pyramid);
    gp_tiling_index *found = __atomic_load_n(&tiling->index, __ATOMIC_ACQUIRE);
    if (!found) {
        gp_tiling_index *made = gp_alloc_zeroed(context, 1, sizeof *made);
        const gpyr_status status = made ? fill(context, pyramid, made) : GPYR_ERROR_MEMORY;
        if (status == GPYR_OK && __atomic_compare_exchange_n(&tiling->index, &found, made, false,
                                                             __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)) {
            found = made;
        } else {
            release(made);
        }
        GP_TRY(status);
    }
    *index = found;
    return GPYR_OK;
}
