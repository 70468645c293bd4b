/* The tree, the cuts and the saliency of a pyramid, all read from its list of merges. */
#include "levels/irregular/graph/facets.h"
#include "levels/irregular/scheme.h"

#include <gpyr/hierarchy.h>

/* `groups` is a fresh union-find of the leaves from 1, and `nodes` the node of each of its roots.
 */
static void grow_tree(const gp_irregular *state, int level, uint32_t *groups, uint32_t *nodes,
                      int64_t *parents, double *costs, int64_t *sizes) {
    const gp_merges *merges = &state->merges;
    const int64_t leaves = state->layers[level].region_count, below = gp_merges_below(state, level);
    const int64_t count = leaves + gp_merges_below(state, state->count - 1) - below;
    for (int64_t node = 0; node < count; node++) {
        const int64_t k = below + node - leaves;
        if (parents) {
            parents[node] = node;
        }
        if (costs) {
            costs[node] = node < leaves ? 0 : merges->costs[k];
        }
        if (sizes) {
            sizes[node] = node < leaves;
        }
        uint32_t roots[2] = {(uint32_t)node + 1, (uint32_t)node + 1};
        for (int side = 0; side < 2 && node >= leaves; side++) {
            roots[side] =
                gp_forest_find(groups, gp_pixel_region(state, level, merges->pixels[2 * k + side]));
            if (parents) {
                parents[nodes[roots[side]]] = node;
            }
            if (sizes) {
                sizes[node] += sizes[nodes[roots[side]]];
            }
        }
        gp_forest_join(groups, roots[0], roots[1]);
        nodes[gp_min(roots[0], roots[1])] = (uint32_t)node;
    }
}

gpyr_status gpyr_irregular_tree(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                int64_t *parents, double *costs, int64_t *sizes) {
    GP_TRY(gp_require_irregular(context, pyramid, "a tree of merges"));
    GP_TRY(gp_require_level(context, pyramid, level));
    const gp_irregular *state = gp_irregular_of(pyramid);
    uint32_t *groups = gp_forest_create(context, state->layers[level].region_count + 1);
    uint32_t *nodes =
        gp_alloc_zeroed(context, state->layers[level].region_count + 1, sizeof *nodes);
    const bool ready = groups && nodes;
    if (ready) {
        grow_tree(state, level, groups, nodes, parents, costs, sizes);
    }
    gp_free(groups);
    gp_free(nodes);
    return ready ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status require_cut(gpyr_context *context, const gpyr_pyramid *pyramid,
                               int64_t regions) {
    GP_TRY(gp_require_irregular(context, pyramid, "cuts"));
    const gp_irregular *state = gp_irregular_of(pyramid);
    const int64_t least = gp_top_layer(state)->region_count, most = state->image->pixels;
    return regions >= least && regions <= most
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "there is no cut at %" PRId64 "; the cuts have %" PRId64 " to %" PRId64
                         " regions",
                         regions, least, most);
}

gpyr_status gpyr_irregular_draw_cut(gpyr_context *context, const gpyr_pyramid *pyramid,
                                    int64_t regions, gpyr_image **image) {
    GP_TRY(require_cut(context, pyramid, regions));
    const gp_irregular *state = gp_irregular_of(pyramid);
    const int64_t pixels = state->image->pixels;
    return gp_irregular_draw(context, state,
                             gp_merges_regions(context, &state->merges, pixels, pixels - regions),
                             image);
}

gpyr_status gpyr_irregular_cut(gpyr_context *context, const gpyr_pyramid *pyramid, int64_t regions,
                               gpyr_pyramid **cut) {
    GP_TRY(require_cut(context, pyramid, regions));
    const gp_irregular *state = gp_irregular_of(pyramid);
    return gp_irregular_replay(context, state, state->image->pixels - regions, cut);
}

/* Writes a facet's value on it and on its faces, where it is the greatest yet. The digits of `face`
 * in base 3 are the steps along the axes that the facet spans. */
static void raise_faces(double *sample, const int64_t *stride, int n, int across, double value) {
    int faces = 1;
    for (int axis = 1; axis < n; axis++) {
        faces *= 3;
    }
    for (int face = 0; face < faces; face++) {
        int64_t at = 0;
        for (int axis = 0, digits = face; axis < n; axis++) {
            if (axis != across) {
                at += (digits % 3 - 1) * stride[axis];
                digits /= 3;
            }
        }
        sample[at] = fmax(sample[at], value);
    }
}

static void draw_saliency(const gp_irregular *state, gp_kin *kin, double *samples) {
    const gp_lattice *lattice = state->frame.lattice;
    const gp_merges *merges = &state->merges;
    const int n = lattice->dimension;
    for (int64_t k = 0; k < gp_merges_below(state, state->count - 1); k++) {
        gp_kin_join(kin, merges->pixels[2 * k], merges->pixels[2 * k + 1], merges->costs[k],
                    (uint32_t)k + 1);
    }
    int64_t stride[GPYR_MAX_DIMENSION] = {1};
    for (int axis = 1; axis < n; axis++) {
        stride[axis] = stride[axis - 1] * (2 * lattice->size[axis - 1] + 1);
    }
    for (gp_grid_facet f = gp_facets_of(lattice); gp_facet_next(&f);) {
        int64_t at = stride[f.axis];
        for (int axis = 0; axis < n; axis++) {
            at += (2 * f.position[axis] + 1) * stride[axis];
        }
        const double value = gp_kin_saliency(kin, (uint32_t)f.a, (uint32_t)f.b);
        if (value > 0) {
            raise_faces(samples + at, stride, n, f.axis, value);
        }
    }
}

gpyr_status gpyr_irregular_draw_saliency(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         gpyr_image **image) {
    GP_TRY(gp_require_irregular(context, pyramid, "a saliency map"));
    const gp_irregular *state = gp_irregular_of(pyramid);
    gpyr_layout layout = {.dimension = state->frame.layout.dimension, .type = GPYR_FLOAT64};
    for (int axis = 0; axis < layout.dimension; axis++) {
        layout.shape[axis] = 2 * state->frame.layout.shape[axis] + 1;
    }
    gp_kin *kin = gp_kin_create(context, state->image->pixels);
    const gpyr_status status = kin ? gpyr_image_create(context, &layout, image) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        draw_saliency(state, kin, (*image)->samples);
    }
    gp_free(kin);
    return status;
}
