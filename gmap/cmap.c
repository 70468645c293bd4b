/* The combinatorial map inside a closed orientable G-map, and the way back.
 *
 * Every involution of such a map leads from one orientation to the other, so the darts of one
 * orientation are closed under beta_i: alpha_0, then alpha_i. Going back, dart d becomes its start
 * 2d and its end 2d + 1. */
#include "gmap/invariants.h"

#include <gpyr/cmap.h>

struct gpyr_cmap {
    const gpyr_map *map;
    uint64_t *odd; /* the darts that the view leaves out */
};

static gpyr_status orient(gpyr_context *context, gpyr_cmap *cmap) {
    if (cmap->map->dimension < 1 || !gpyr_map_is_closed(cmap->map)) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "a combinatorial map needs a closed map of dimension 1 or more");
    }
    gpyr_dart clash = GPYR_NONE;
    GP_TRY(gp_orient_darts(context, cmap->map, &cmap->odd, &clash));
    return clash == GPYR_NONE
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                         "the component of dart %" PRId64 " is not orientable", clash);
}

gpyr_status gpyr_cmap_create(gpyr_context *context, const gpyr_map *map, gpyr_cmap **cmap) {
    gpyr_cmap view = {.map = map};
    gpyr_status status = orient(context, &view);
    gpyr_cmap *made = status == GPYR_OK ? gp_duplicate(context, &view, 1, sizeof view) : NULL;
    if (!made) {
        gp_free(view.odd);
        return status == GPYR_OK ? GPYR_ERROR_MEMORY : status;
    }
    *cmap = made;
    return GPYR_OK;
}

void gpyr_cmap_free(gpyr_cmap *cmap) {
    if (cmap) {
        gp_free(cmap->odd);
        gp_free(cmap);
    }
}

bool gpyr_cmap_has_dart(const gpyr_cmap *cmap, gpyr_dart dart) {
    return gp_has(cmap->map, dart) && !gp_bits_has(cmap->odd, dart);
}

gpyr_dart gpyr_cmap_beta(const gpyr_cmap *cmap, int i, gpyr_dart dart) {
    const gpyr_map *map = cmap->map;
    if (i < 0 || i > map->dimension || !gpyr_cmap_has_dart(cmap, dart)) {
        return GPYR_NONE;
    }
    return gp_alpha(map, i, gp_alpha(map, i == 0 ? 1 : 0, dart));
}

gpyr_dart gpyr_cmap_alpha(const gpyr_cmap *cmap, gpyr_dart dart) {
    return cmap->map->dimension == 2 ? gpyr_cmap_beta(cmap, 2, dart) : GPYR_NONE;
}

gpyr_dart gpyr_cmap_phi(const gpyr_cmap *cmap, gpyr_dart dart) {
    return cmap->map->dimension == 2 ? gpyr_cmap_beta(cmap, 1, dart) : GPYR_NONE;
}

gpyr_dart gpyr_cmap_sigma(const gpyr_cmap *cmap, gpyr_dart dart) {
    return gpyr_cmap_phi(cmap, gpyr_cmap_alpha(cmap, dart));
}

static gpyr_status list_betas(gpyr_context *context, const gpyr_cmap *cmap, gp_links number,
                              gpyr_list *betas, gpyr_list *darts) {
    darts->count = betas->count = 0;
    GPYR_FOR_EACH_DART (d, cmap->map) {
        if (!gp_bits_has(cmap->odd, d)) {
            gp_links_set(number, d, darts->count);
            GP_TRY(gpyr_list_push(context, darts, d));
        }
    }
    for (int i = 1; i <= cmap->map->dimension; i++) {
        for (int64_t d = 0; d < darts->count; d++) {
            const gpyr_dart image = gpyr_cmap_beta(cmap, i, darts->items[d]);
            GP_TRY(gpyr_list_push(context, betas, gp_links_get(number, image)));
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_cmap_to_betas(gpyr_context *context, const gpyr_cmap *cmap, gpyr_list *betas,
                               gpyr_list *origin) {
    gp_links number = {0};
    GP_TRY(gp_links_create(context, cmap->map->limit, cmap->map->count, &number));
    gpyr_list scratch = {0};
    const gpyr_status status = list_betas(context, cmap, number, betas, origin ? origin : &scratch);
    gpyr_list_free(&scratch);
    gp_free(number.items);
    return status;
}

/* Sews the end of each dart to the start of its image under beta_i. */
static gpyr_status link_beta(gpyr_context *context, int i, const int64_t *beta, gpyr_map *map) {
    const int64_t count = map->count / 2;
    for (int64_t d = 0; d < count; d++) {
        gp_link(map, 0, 2 * d, 2 * d + 1);
        gp_link(map, i, 2 * d, 2 * d);
    }
    for (int64_t d = 0; d < count; d++) {
        const int64_t image = beta[d];
        if (image < 0 || image >= count || gp_alpha(map, i, 2 * image) != 2 * image ||
            (i > 1 && beta[image] != d)) {
            return GP_FAIL(context, GPYR_ERROR_INVALID, "beta_%d is not %s at dart %" PRId64, i,
                           i > 1 ? "an involution" : "a permutation", d);
        }
        gp_link(map, i, 2 * d + 1, 2 * image);
    }
    return GPYR_OK;
}

static gpyr_status link_betas(gpyr_context *context, const int64_t *betas, gpyr_map *map) {
    const int64_t count = map->count / 2;
    for (int j = 1; j <= map->dimension; j++) {
        const int64_t *high = betas + (j - 1) * count;
        GP_TRY(link_beta(context, j, high, map));
        for (int i = 1; i + 2 <= j; i++) {
            const int64_t *low = betas + (i - 1) * count;
            for (int64_t d = 0; d < count; d++) {
                if (high[low[high[low[d]]]] != d) {
                    return GP_FAIL(context, GPYR_ERROR_INVALID,
                                   "beta_%d beta_%d is not an involution at dart %" PRId64, i, j,
                                   d);
                }
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_map_from_betas(gpyr_context *context, int dimension, int64_t count,
                                const int64_t *betas, gpyr_map **map) {
    if (dimension < 1 || count < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a combinatorial map has dimension 1 or more and 0 or more darts");
    }
    gpyr_map *made = NULL;
    GP_TRY(gp_map_allocate(context, dimension, 2 * gp_min(count, INT64_MAX / 2), &made));
    const gpyr_status status = count > 0 ? link_betas(context, betas, made) : GPYR_OK;
    if (status != GPYR_OK) {
        gpyr_map_free(made);
        return status;
    }
    *map = made;
    return GPYR_OK;
}
