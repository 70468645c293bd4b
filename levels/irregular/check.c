/* Checks that the regions of an irregular pyramid are those that its kernels make.
 *
 * For each step, a union-find joins the regions whose facet the kernel removes, and is held against
 * the layer's `up` both ways: what loses a facet merges, and what merges across a facet is
 * joined. */
#include "levels/irregular/scheme.h"

#define FAULT(context, ...) GP_FAIL(context, GPYR_ERROR_INVALID, __VA_ARGS__)

/* The step from a stage to the next level. */
typedef struct step {
    const gpyr_pyramid *pyramid;
    const gp_stage *stage;
    const uint32_t *up; /* NULL if no regions merge */
    gp_field field;
    uint32_t *groups; /* of the stage's regions */
} step;

static gpyr_dart id_of(const step *s, gpyr_dart dart) {
    return gp_links_follow(s->stage->ids, dart);
}

static gp_mark mark_of(const step *s, gpyr_dart dart) {
    const gpyr_fate fate = gpyr_pyramid_fate(s->pyramid, s->stage->level, id_of(s, dart));
    return gp_mark_of(fate.operation, fate.dimension);
}

static gp_sides sides_of(const step *s, gpyr_dart dart) {
    return gp_field_sides(&s->field,
                          gpyr_pyramid_link(s->pyramid, s->stage->level, id_of(s, dart), 0));
}

static bool merges(const step *s, gp_sides sides) {
    return s->up && gp_sides_merge(sides, s->up);
}

static gpyr_status check_removed_facets(gpyr_context *context, const step *s) {
    const gpyr_map *map = s->stage->map;
    const gp_mark facet = gp_mark_of(GPYR_REMOVE, map->dimension - 1);
    GPYR_FOR_EACH_DART (dart, map) {
        const gp_mark mark = mark_of(s, dart);
        if (mark != facet && mark != gp_mark_of(GPYR_CONTRACT, map->dimension)) {
            continue;
        }
        const gp_sides sides = sides_of(s, dart);
        GP_TRY(gp_follow_mark(context, map->dimension, mark, sides, s->groups, GPYR_ERROR_INVALID));
        if (sides.near != sides.far && !merges(s, sides)) {
            return FAULT(context, "regions %" PRIu32 " and %" PRIu32 " lose a facet but stay apart",
                         sides.near, sides.far);
        }
    }
    return GPYR_OK;
}

/* Regions merge without losing a facet only if a contraction has left them none. */
static gpyr_status check_kept_facets(gpyr_context *context, const step *s) {
    GPYR_FOR_EACH_DART (dart, s->stage->map) {
        const gp_sides sides = dart % 2 == 0 ? sides_of(s, dart) : (gp_sides){0};
        if (merges(s, sides) &&
            gp_forest_find(s->groups, sides.near) != gp_forest_find(s->groups, sides.far)) {
            return FAULT(context, "regions %" PRIu32 " and %" PRIu32 " merge but lose no facet",
                         sides.near, sides.far);
        }
    }
    return GPYR_OK;
}

static gpyr_status check_connected(gpyr_context *context, const step *s) {
    const gp_lattice *lattice = s->field.lattice;
    for (int64_t pointel = 0; pointel < lattice->pointels; pointel++) {
        for (int axis = 0; axis < lattice->dimension; axis++) {
            const uint32_t *here = s->field.regions + pointel;
            const gp_sides sides = {*here, *(here - lattice->stride[axis])};
            if (merges(s, sides)) {
                gp_forest_join(s->groups, sides.near, sides.far);
            }
        }
    }
    const gp_layer *layer = &gp_irregular_of(s->pyramid)->layers[s->stage->level];
    int64_t pieces = 0;
    for (uint32_t region = 1; region <= layer->region_count; region++) {
        pieces += s->groups[region] == region;
    }
    return pieces == layer[1].region_count ? GPYR_OK
                                           : FAULT(context, "regions merge that do not touch");
}

static gpyr_status check_step(gpyr_context *context, step *s) {
    GP_TRY(gp_irregular_field(context, gp_irregular_of(s->pyramid), s->stage->level, &s->field));
    GP_TRY(check_removed_facets(context, s));
    if (!s->up) {
        return GPYR_OK;
    }
    GP_TRY(check_kept_facets(context, s));
    return check_connected(context, s);
}

static gpyr_status check_counts(gpyr_context *context, const gpyr_map *map, const gp_layer *layer) {
    int64_t cells[GPYR_MAX_DIMENSION + 1] = {0};
    GP_TRY(gpyr_map_count_cells(context, map, cells));
    for (int i = 0; i <= map->dimension; i++) {
        if (cells[i] != layer->cells[i]) {
            return FAULT(context, "it has %" PRId64 " %d-cells, not %" PRId64, cells[i], i,
                         layer->cells[i]);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_irregular_check_stage(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     const gp_stage *stage) {
    const gp_layer *layer = &gp_irregular_of(pyramid)->layers[stage->level];
    if (stage->thorough) {
        GP_TRY(check_counts(context, stage->map, layer));
    }
    if (stage->level == pyramid->count - 1) {
        return GPYR_OK;
    }
    step s = {.pyramid = pyramid,
              .stage = stage,
              .up = layer[1].up,
              .groups = gp_forest_create(context, layer->region_count + 1)};
    const gpyr_status status = s.groups ? check_step(context, &s) : GPYR_ERROR_MEMORY;
    gp_field_release(&s.field);
    gp_free(s.groups);
    return status;
}
