/* Which surfels are meant to be flat, and are not the steps of something round.
 *
 * A *terrace* is a largest connected set of surfels in one plane between the same regions. A linel
 * of its rim is a *cliff* if the terrace and the wall beyond both reach DEPTH surfels from it. A
 * terrace whose rim is mostly cliffs is a flat. So is each face of a region that is a box, however
 * thin, unless it is a mere speck between several others. */
#include "levels/modeler/solid/complex.h"

enum { DEPTH = 3, CLIFFS_A_STEP = 4 };

/* Whether a surfel's plane goes on for DEPTH surfels from the linel on one of its sides. */
static bool is_deep(const gp_scene *scene, int64_t surfel, int toward, bool far) {
    for (int k = 1; k < DEPTH; k++) {
        surfel += (far ? -3 : 3) * scene->frame.lattice->stride[toward];
        if (surfel < 0 || !(scene->boundary[surfel / 3] & (GP_FACET << surfel % 3))) {
            return false;
        }
    }
    return true;
}

static void survey_rims(const gp_scene *scene, const gp_ranks *surfels, uint32_t *forest,
                        int64_t *votes) {
    GP_FOR_EACH_SURFEL (id, scene) {
        const int axis = (int)(id % 3);
        const uint32_t rank = gp_rank(surfels, id);
        for (int side = 0; side < 4; side++) {
            const int toward = side & 2 ? gp_following(axis) : gp_preceding(axis);
            const gp_hinge hinge = gp_hinge_of(scene, id, toward, side & 1);
            if (hinge.across != GPYR_NONE && hinge.across % 3 == axis) {
                gp_forest_join(forest, rank, gp_rank(surfels, hinge.across));
                continue;
            }
            const bool cliff =
                is_deep(scene, id, toward, side & 1) &&
                (hinge.across == GPYR_NONE ||
                 is_deep(scene, hinge.across, axis, hinge.across / 3 != hinge.linel));
            votes[rank] += cliff ? 1 : -CLIFFS_A_STEP;
        }
    }
}

static gpyr_status mark_terraces(gpyr_context *context, const gp_scene *scene,
                                 const gp_ranks *surfels, uint64_t *flat) {
    const uint32_t count = (uint32_t)scene->facet_count;
    uint32_t *forest = gp_forest_create(context, count);
    int64_t *votes = forest ? gp_alloc_zeroed(context, count, sizeof *votes) : NULL;
    if (votes) {
        survey_rims(scene, surfels, forest, votes);
        for (uint32_t rank = 0; rank < count; rank++) {
            const uint32_t root = gp_forest_find(forest, rank);
            votes[root] += root == rank ? 0 : votes[rank];
        }
        for (uint32_t rank = 0; rank < count; rank++) {
            if (votes[gp_forest_find(forest, rank)] > 0) {
                gp_bits_add(flat, rank);
            }
        }
    }
    const gpyr_status status = votes ? GPYR_OK : GPYR_ERROR_MEMORY;
    gp_free(forest);
    gp_free(votes);
    return status;
}

typedef struct extent {
    uint32_t low[3], high[3];
    uint32_t neighbor; /* the last that was seen, the outside apart */
    bool crowded;      /* it has several */
} extent;

static void measure_regions(const gp_scene *scene, extent *extents) {
    const int64_t *size = scene->frame.lattice->size;
    for (int64_t row = 0; row < size[1] * size[2]; row++) {
        for (int64_t k = scene->row_start[row]; k < scene->row_start[row + 1]; k++) {
            const int64_t end = k + 1 < scene->row_start[row + 1] ? scene->runs[k + 1].x : size[0];
            const int64_t low[3] = {scene->runs[k].x, row % size[1], row / size[1]};
            extent *it = &extents[scene->runs[k].region];
            for (int axis = 0; axis < 3; axis++) {
                it->low[axis] =
                    (uint32_t)(it->high[axis] ? gp_min(it->low[axis], low[axis]) : low[axis]);
                it->high[axis] = (uint32_t)gp_max(it->high[axis], axis ? low[axis] + 1 : end);
            }
        }
    }
}

/* Goes over the faces of a box, to see its neighbours or, given `flat`, to mark its surfels. */
static void visit_box(const gp_scene *scene, const gp_ranks *surfels, extent *box, uint64_t *flat) {
    for (int face = 0; face < 6; face++) {
        const int axis = face / 2;
        const int u = gp_following(axis);
        const int v = gp_preceding(axis);
        int64_t at[3];
        for (at[u] = box->low[u]; at[u] < box->high[u]; at[u]++) {
            for (at[v] = box->low[v]; at[v] < box->high[v]; at[v]++) {
                at[axis] = face & 1 ? box->high[axis] : box->low[axis];
                if (flat) {
                    gp_bits_add(flat, gp_rank(surfels, 3 * gp_pointel_at(scene, at) + axis));
                    continue;
                }
                at[axis] -= !(face & 1);
                const uint32_t region = gp_voxel_region(scene, at);
                box->crowded |= region && box->neighbor && region != box->neighbor;
                box->neighbor = region ? region : box->neighbor;
            }
        }
    }
}

static gpyr_status mark_boxes(gpyr_context *context, const gp_scene *scene, const gp_ranks *surfels,
                              uint64_t *flat) {
    extent *extents = gp_alloc_zeroed(context, scene->region_count + 1, sizeof *extents);
    if (!extents) {
        return GPYR_ERROR_MEMORY;
    }
    measure_regions(scene, extents);
    for (int64_t region = 1; region <= scene->region_count; region++) {
        extent *it = &extents[region];
        int64_t volume = 1;
        for (int axis = 0; axis < 3; axis++) {
            volume *= it->high[axis] - it->low[axis];
        }
        if (volume != scene->regions[region].size) {
            continue;
        }
        if (volume < 8) {
            visit_box(scene, surfels, it, NULL);
        }
        if (!it->crowded) {
            visit_box(scene, surfels, it, flat);
        }
    }
    gp_free(extents);
    return GPYR_OK;
}

gpyr_status gp_find_flats(gpyr_context *context, const gp_scene *scene, const gp_ranks *surfels,
                          uint64_t **flat) {
    *flat = gp_bits_create(context, scene->facet_count);
    GP_TRY(*flat ? mark_terraces(context, scene, surfels, *flat) : GPYR_ERROR_MEMORY);
    return mark_boxes(context, scene, surfels, *flat);
}
