/* The modeler's four levels, going down (section 7 of the paper), by the fast route.
 *
 * Shapes become the Euclidean level, whose removals give the analytical one. The edges are then
 * digitised into a boundary matrix, and the pixels painted. The descent owns the levels until the
 * last step hands the upper two to a pyramid, and a step that fails can be taken again. */
#include "levels/modeler/tiling/noding.h"
#include "levels/modeler/tiling/tiling.h"

struct gpyr_descent {
    gp_level levels[4]; /* those with a map have been made */
    gpyr_layout layout;
    /* What the border level is computed from, until the scene has its own. */
    gp_lattice *lattice;
    uint8_t *boundary;
};

static gp_tiling *tiling_of(const gpyr_descent *descent) {
    return descent->levels[GPYR_LEVEL_EUCLIDEAN].map->state;
}

static gpyr_status check_ring(gpyr_context *context, const gpyr_ring *ring, int64_t feature) {
    for (int64_t i = 0; i < ring->count; i++) {
        const gpyr_point at = ring->points[i];
        if (!(fabs(at.x) <= GP_MAX_COORDINATE && fabs(at.y) <= GP_MAX_COORDINATE)) {
            return GP_FAIL(
                context, GPYR_ERROR_ARGUMENT,
                "feature %" PRId64 " has a coordinate that is not between -1e12 and 1e12", feature);
        }
    }
    return GPYR_OK;
}

static gpyr_status check_shapes(gpyr_context *context, const gpyr_shapes *shapes) {
    GP_TRY(GP_CHECK_RESERVED(context, shapes));
    int64_t pixels = 0;
    GP_TRY(gp_shape_check(context, 2, (const int64_t[]){shapes->height, shapes->width}, &pixels));
    if (!(shapes->snap >= 0 && shapes->snap <= 0.25)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the snap distance must be from 0 to 0.25");
    }
    if (shapes->count < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the count of shapes is negative");
    }
    for (int64_t s = 0; s < shapes->count; s++) {
        for (int64_t r = 0; r < shapes->items[s].ring_count; r++) {
            GP_TRY(check_ring(context, &shapes->items[s].rings[r], gp_feature_of(shapes, s + 1)));
        }
    }
    return GPYR_OK;
}

static gpyr_type smallest_type(const gpyr_shapes *shapes) {
    uint64_t bits = 0;
    for (int64_t s = 0; s < shapes->count; s++) {
        const gpyr_label label = shapes->items[s].label;
        bits |= !shapes->signed_labels ? label : (label >> 63 ? ~label : label) << 1;
    }
    const int doublings = (bits > UINT8_MAX) + (bits > UINT16_MAX) + (bits > UINT32_MAX);
    return (gpyr_type)((shapes->signed_labels ? GPYR_INT8 : GPYR_UINT8) + doublings);
}

static gpyr_status make_euclidean(gpyr_context *context, const gpyr_shapes *shapes,
                                  gp_level *level) {
    GP_TRY(gp_euclidean_level(context, shapes->width, shapes->height, level));
    GP_TRY(gp_tiling_cover(context, level->map->state, shapes));
    gpyr_label *labels = gp_alloc_zeroed(context, shapes->count + 2, sizeof *labels);
    if (!labels) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t s = 0; s < shapes->count; s++) {
        labels[s + 1] = shapes->items[s].label;
    }
    const gpyr_status status = gp_tiling_sew(context, level->map, labels);
    gp_free(labels);
    return status;
}

gpyr_status gpyr_descent_create(gpyr_context *context, const gpyr_shapes *shapes,
                                gpyr_descent **descent) {
    GP_TRY(check_shapes(context, shapes));
    gpyr_descent *made = gp_alloc_zeroed(context, 1, sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    made->layout = (gpyr_layout){2, {shapes->height, shapes->width}, smallest_type(shapes), 1};
    const gpyr_status status = make_euclidean(context, shapes, &made->levels[GPYR_LEVEL_EUCLIDEAN]);
    if (status == GPYR_OK) {
        *descent = made;
    } else {
        gpyr_descent_free(made);
    }
    return status;
}

static void drop_border(gpyr_descent *descent) {
    gp_level_release(&descent->levels[GPYR_LEVEL_BORDER]);
    if (descent->boundary) {
        gp_boundary_free(descent->lattice, descent->boundary);
    }
    gp_free(descent->lattice);
    descent->boundary = NULL;
    descent->lattice = NULL;
}

void gpyr_descent_free(gpyr_descent *descent) {
    if (descent) {
        drop_border(descent);
        gp_level_release(&descent->levels[GPYR_LEVEL_ANALYTICAL]);
        gp_level_release(&descent->levels[GPYR_LEVEL_EUCLIDEAN]);
    }
    gp_free(descent);
}

const gpyr_map *gpyr_descent_map(const gpyr_descent *descent, gpyr_modeler_level level) {
    return (unsigned)level < GP_LENGTH(descent->levels) ? descent->levels[level].map : NULL;
}

static gpyr_status require_next(gpyr_context *context, const gpyr_descent *descent, int level) {
    if (descent->levels[level].map || !descent->levels[level + 1].map) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "level %d is not the next on the way down",
                       level);
    }
    return GPYR_OK;
}

gpyr_status gpyr_descent_to_analytical(gpyr_context *context, gpyr_descent *descent) {
    GP_TRY(require_next(context, descent, GPYR_LEVEL_ANALYTICAL));
    return gp_analytical_level(context, tiling_of(descent),
                               &descent->levels[GPYR_LEVEL_ANALYTICAL]);
}

/* Whether a linel has different labels on its sides, or is on the frame. */
static bool separates(const gp_tiling *tiling, const gp_lattice *lattice, gpyr_dart grid_dart) {
    const int64_t a = gp_dart_pixel(lattice, grid_dart);
    const int64_t b = gp_dart_pixel(lattice, grid_dart ^ 1);
    return a == GPYR_NONE || b == GPYR_NONE ||
           tiling->labels[tiling->owners[a]] != tiling->labels[tiling->owners[b]];
}

/* Marks the linels of an edge that lie between different labels, and returns how many are new. No
 * cell is contracted here: this is the map that the operations in reference/ leave. */
static int64_t digitise_edge(const gpyr_descent *descent, int64_t edge) {
    const gp_tiling *tiling = tiling_of(descent);
    const gp_lattice *lattice = descent->lattice;
    gp_trace trace = gp_trace_start(tiling->edges, 4 * edge);
    int64_t added = 0;
    for (gpyr_dart dart; (dart = gp_trace_dart(&trace, lattice, 0)) != GPYR_NONE;) {
        const int64_t pointel = gp_min(dart / 8, gp_pointel_of(lattice, trace.at));
        const uint8_t bit = dart % 8 / 2 < GP_SOUTH ? GP_EAST_LINEL : GP_SOUTH_LINEL;
        if (!(descent->boundary[pointel] & bit) && separates(tiling, lattice, dart)) {
            descent->boundary[pointel] |= bit;
            added++;
        }
    }
    return added;
}

static gpyr_status make_border(gpyr_context *context, gpyr_descent *descent) {
    gp_tiling *tiling = tiling_of(descent);
    GP_TRY(tiling->owners ? GPYR_OK : gp_tiling_fill(context, tiling));
    GP_TRY(gp_lattice_create(context, 2, descent->layout.shape, &descent->lattice));
    descent->boundary = gp_boundary_create(context, descent->lattice);
    if (!descent->boundary) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t linels = 0;
    for (int64_t edge = 0; edge < tiling->edge_count; edge++) {
        if (edge % 4096 == 0) {
            GP_TRY(gp_progress(context, "making the border", edge, tiling->edge_count));
        }
        linels += digitise_edge(descent, edge);
    }
    gp_level *border = &descent->levels[GPYR_LEVEL_BORDER];
    GP_TRY(
        gp_lattice_map(context, descent->lattice, descent->boundary, 1, 4 * linels, &border->map));
    return gp_tiling_link_all(context, descent->lattice, border->map, border + 1);
}

gpyr_status gpyr_descent_to_border(gpyr_context *context, gpyr_descent *descent) {
    GP_TRY(require_next(context, descent, GPYR_LEVEL_BORDER));
    const gpyr_status status = make_border(context, descent);
    if (status != GPYR_OK) {
        drop_border(descent);
    }
    return status;
}

/* The two lower levels, and room for the upper ones. */
static gpyr_status make_base(gpyr_context *context, const gpyr_descent *descent,
                             gpyr_pyramid **pyramid) {
    gpyr_image *image = NULL;
    GP_TRY(gpyr_image_create(context, &descent->layout, &image));
    gp_tiling_paint(tiling_of(descent), tiling_of(descent)->owners, image);
    const gpyr_status status = gp_modeler_start(context, image, pyramid);
    gpyr_image_free(image);
    GP_TRY(status);
    GP_TRY(gp_modeler_add_border(context, *pyramid));
    GP_TRY(gp_plane_find_parents(context, gp_scene_of(*pyramid)));
    return gp_tiling_make_room(context, *pyramid);
}

gpyr_status gpyr_descent_to_pixel(gpyr_context *context, gpyr_descent *descent,
                                  gpyr_pyramid **pyramid) {
    GP_TRY(require_next(context, descent, GPYR_LEVEL_PIXEL));
    gpyr_pyramid *made = NULL;
    const gpyr_status status = make_base(context, descent, &made);
    if (status != GPYR_OK) {
        gpyr_pyramid_free(made);
        return status;
    }
    drop_border(descent);
    gp_tiling_install(made, &descent->levels[GPYR_LEVEL_ANALYTICAL]);
    *pyramid = made;
    return GPYR_OK;
}

static gpyr_status descend(gpyr_context *context, gpyr_descent *descent, gpyr_pyramid **pyramid) {
    GP_TRY(gpyr_descent_to_analytical(context, descent));
    GP_TRY(gpyr_descent_to_border(context, descent));
    return gpyr_descent_to_pixel(context, descent, pyramid);
}

gpyr_status gpyr_modeler_build_from_shapes(gpyr_context *context, const gpyr_shapes *shapes,
                                           gpyr_pyramid **pyramid) {
    gpyr_descent *descent = NULL;
    GP_TRY(gpyr_descent_create(context, shapes, &descent));
    const gpyr_status status = descend(context, descent, pyramid);
    gpyr_descent_free(descent);
    return status;
}
