/* Definitions 3 and 4 of Damiand and Lienhardt (DGCI 2003): one cell goes, in place. Contraction is
 * removal with alpha_(i-1) and alpha_(i-2) for alpha_(i+1) and alpha_(i+2), hence `step`. */
#include "gmap/change.h"

typedef struct removal {
    gpyr_map *map;
    int i, step;
    gpyr_list cell;      /* C */
    gp_table in_cell;    /* C again, to look darts up */
    gpyr_list survivors; /* B^S = C alpha_i - C */
} removal;

static bool in_cell(const removal *r, gpyr_dart dart) {
    return gp_table_get(&r->in_cell, dart) != GPYR_NONE;
}

/* For all b' in C, b' alpha_(i+1) alpha_(i+2) = b' alpha_(i+2) alpha_(i+1). */
static gpyr_status check_degree(gpyr_context *context, const removal *r) {
    const int near = r->i + r->step;
    const int far = near + r->step;
    for (int64_t k = 0; far >= 0 && far <= r->map->dimension && k < r->cell.count; k++) {
        const uint32_t *row = gp_row(r->map, r->cell.items[k]);
        if (gp_alpha(r->map, far, row[near]) != gp_alpha(r->map, near, row[far])) {
            const gp_mark mark = gp_mark_of(r->step > 0 ? GPYR_REMOVE : GPYR_CONTRACT, r->i);
            return gp_refuse_cell(context, mark, r->cell.items[0], r->cell.items[k], 0);
        }
    }
    return GPYR_OK;
}

static gpyr_status prepare(gpyr_context *context, removal *r, gpyr_dart dart) {
    GP_TRY(gp_require_change(context, r->map, r->i, dart));
    if (r->i + r->step < 0 || r->i + r->step > r->map->dimension) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "cannot %s a %d-cell in dimension %d",
                       r->step > 0 ? "remove" : "contract", r->i, r->map->dimension);
    }
    GP_TRY(gpyr_map_cell(context, r->map, r->i, dart, &r->cell));
    GP_TRY(check_degree(context, r));
    for (int64_t k = 0; k < r->cell.count; k++) {
        GP_TRY(gp_table_put(context, &r->in_cell, r->cell.items[k], k));
    }
    for (int64_t k = 0; k < r->cell.count; k++) {
        const gpyr_dart neighbour = gp_alpha(r->map, r->i, r->cell.items[k]);
        if (!in_cell(r, neighbour)) {
            GP_TRY(gpyr_list_push(context, &r->survivors, neighbour));
        }
    }
    return gp_attributes_reserve(context, r->map, r->survivors.count);
}

/* For all b' in B^S, b' alpha'_i = b' (alpha_i alpha_(i+1))^k alpha_i, with the least k that leads
 * back to B^S. Each walk reads only its own start and C, so it can be written at once. */
static void relink(const removal *r) {
    for (int64_t k = 0; k < r->survivors.count; k++) {
        uint32_t *image = &gp_row(r->map, r->survivors.items[k])[r->i];
        while (in_cell(r, *image)) {
            *image = gp_row(r->map, gp_row(r->map, *image)[r->i + r->step])[r->i];
        }
    }
}

static gpyr_status take_out(gpyr_context *context, gpyr_map *map, int i, int step, gpyr_dart dart) {
    removal r = {.map = map, .i = i, .step = step};
    const gpyr_status status = prepare(context, &r, dart);
    if (status == GPYR_OK) {
        gp_attributes_merge(map, i + step, &r.cell);
        relink(&r);
        while (r.cell.count > 0) {
            gp_map_drop_dart(map, r.cell.items[--r.cell.count]);
        }
        gp_attributes_mend(map, &r.survivors);
    }
    gpyr_list_free(&r.cell);
    gp_table_free(&r.in_cell);
    gpyr_list_free(&r.survivors);
    return status;
}

gpyr_status gpyr_map_remove_cell(gpyr_context *context, gpyr_map *map, int i, gpyr_dart dart) {
    return take_out(context, map, i, +1, dart);
}

gpyr_status gpyr_map_contract_cell(gpyr_context *context, gpyr_map *map, int i, gpyr_dart dart) {
    return take_out(context, map, i, -1, dart);
}
