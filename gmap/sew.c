/* Sewing and unsewing. alpha_i must commute with the involutions two or more from it, so sewing two
 * darts sews their whole orbits under those, dart for dart. The pairing is found first, and the map
 * is touched only if it fits. */
#include "gmap/change.h"

static gpyr_status pair_darts(gpyr_context *context, gpyr_dart a, gpyr_dart b, gp_pairing *pairing,
                              bool *fits) {
    *fits = a != b && gp_table_get(&pairing->partner, a) == GPYR_NONE &&
            gp_table_get(&pairing->partner, b) == GPYR_NONE;
    if (!*fits) {
        return GPYR_OK;
    }
    GP_TRY(gp_table_put(context, &pairing->partner, a, b));
    GP_TRY(gp_table_put(context, &pairing->partner, b, a));
    GP_TRY(gpyr_list_push(context, &pairing->darts, a));
    return gpyr_list_push(context, &pairing->darts, b);
}

gpyr_status gp_pair_orbits(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                           gpyr_dart a, gpyr_dart b, gp_pairing *pairing, bool *fits) {
    int64_t next = pairing->darts.count;
    GP_TRY(pair_darts(context, a, b, pairing, fits));
    for (; *fits && next < pairing->darts.count; next += 2) {
        for (int j = 0; *fits && j <= map->dimension; j++) {
            if (!(involutions & GPYR_ALPHA(j))) {
                continue;
            }
            a = gp_alpha(map, j, pairing->darts.items[next]);
            b = gp_alpha(map, j, pairing->darts.items[next + 1]);
            if (gp_table_get(&pairing->partner, a) != b) {
                GP_TRY(pair_darts(context, a, b, pairing, fits));
            }
        }
    }
    return GPYR_OK;
}

void gp_pairing_free(gp_pairing *pairing) {
    gp_table_free(&pairing->partner);
    gpyr_list_free(&pairing->darts);
}

/* Those that must commute with alpha_i. */
static unsigned distant_involutions(const gpyr_map *map, int i) {
    return gp_all_involutions(map) & ~(7U << i >> 1);
}

/* `*obstacle` is why the darts cannot be sewn, or NULL. */
static gpyr_status plan_sewing(gpyr_context *context, const gpyr_map *map, int i, gpyr_dart a,
                               gpyr_dart b, gp_pairing *pairing, const char **obstacle) {
    GP_TRY(gp_require_dimension(context, map, i));
    GP_TRY(gp_require_dart(context, map, a));
    GP_TRY(gp_require_dart(context, map, b));
    if (a == b || gp_alpha(map, i, a) != a || gp_alpha(map, i, b) != b) {
        *obstacle = a == b ? "they are the same dart" : "they are not both free";
        return GPYR_OK;
    }
    bool fits = false;
    GP_TRY(gp_pair_orbits(context, map, distant_involutions(map, i), a, b, pairing, &fits));
    *obstacle = fits ? NULL : "their orbits do not match";
    return GPYR_OK;
}

gpyr_status gpyr_map_is_sewable(gpyr_context *context, const gpyr_map *map, int i, gpyr_dart a,
                                gpyr_dart b, bool *sewable) {
    gp_pairing pairing = {0};
    const char *obstacle = NULL;
    const gpyr_status status = plan_sewing(context, map, i, a, b, &pairing, &obstacle);
    gp_pairing_free(&pairing);
    if (status == GPYR_OK) {
        *sewable = !obstacle;
    }
    return status;
}

static gpyr_status sew(gpyr_context *context, gpyr_map *map, int i, gpyr_dart a, gpyr_dart b,
                       gp_pairing *pairing) {
    const char *obstacle = NULL;
    GP_TRY(gp_require_stored(context, map));
    GP_TRY(plan_sewing(context, map, i, a, b, pairing, &obstacle));
    if (obstacle) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "cannot %d-sew darts %" PRId64 " and %" PRId64 ": %s", i, a, b, obstacle);
    }
    const gpyr_list *darts = &pairing->darts;
    GP_TRY(gp_attributes_reserve(context, map, darts->count));
    for (int64_t k = 0; k < darts->count; k += 2) {
        gp_link(map, i, darts->items[k], darts->items[k + 1]);
    }
    gp_attributes_mend(map, darts);
    return GPYR_OK;
}

gpyr_status gpyr_map_sew(gpyr_context *context, gpyr_map *map, int i, gpyr_dart a, gpyr_dart b) {
    gp_pairing pairing = {0};
    const gpyr_status status = sew(context, map, i, a, b, &pairing);
    gp_pairing_free(&pairing);
    return status;
}

static gpyr_status unsew(gpyr_context *context, gpyr_map *map, int i, gpyr_dart dart,
                         gpyr_list *darts) {
    GP_TRY(gp_require_change(context, map, i, dart));
    if (gp_alpha(map, i, dart) == dart) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "cannot %d-unsew dart %" PRId64 ": it is free", i, dart);
    }
    GP_TRY(gpyr_map_orbit(context, map, distant_involutions(map, i), dart, darts));
    for (int64_t k = 0, side = darts->count; k < side; k++) {
        GP_TRY(gpyr_list_push(context, darts, gp_alpha(map, i, darts->items[k])));
    }
    GP_TRY(gp_attributes_reserve(context, map, darts->count));
    for (int64_t k = 0; k < darts->count; k++) {
        gp_link(map, i, darts->items[k], darts->items[k]);
    }
    gp_attributes_mend(map, darts);
    return GPYR_OK;
}

gpyr_status gpyr_map_unsew(gpyr_context *context, gpyr_map *map, int i, gpyr_dart dart) {
    gpyr_list darts = {0};
    const gpyr_status status = unsew(context, map, i, dart, &darts);
    gpyr_list_free(&darts);
    return status;
}
