/* Taking attributes off the levels of an edited pyramid, and putting them back. */
#include "levels/edit/census.h"

#include "levels/edit/borders.h"

#include <string.h>

static void release(gp_parcel *parcel) {
    gp_census_release(&parcel->census);
    gp_free(parcel->values);
    gp_free(parcel->present);
}

void gp_parcels_release(gpyr_editor *editor) {
    for (int64_t k = 0; k < editor->parcel_count; k++) {
        release(&editor->parcels[k]);
    }
    gp_free(editor->parcels);
}

/* Gives a parcel that has its description a census of the level as it is, and no values. */
static gpyr_status survey(gpyr_context *context, const gpyr_pyramid *pyramid, gp_parcel *parcel) {
    GP_TRY(gp_census_take(context, pyramid, parcel->level, parcel->like.spec.dimension,
                          parcel->bearing, &parcel->census));
    const int64_t cells = parcel->census.firsts.count;
    parcel->values = gp_alloc_zeroed(context, cells, parcel->like.value_size);
    parcel->present = parcel->values ? gp_alloc_zeroed(context, cells, sizeof(bool)) : NULL;
    return parcel->present ? GPYR_OK : GPYR_ERROR_MEMORY;
}

/* The parcel for the level as it is now. Release it after a failure too. */
static gpyr_status update(gpyr_context *context, const gpyr_pyramid *pyramid, const gp_parcel *old,
                          gp_parcel *now) {
    *now = (gp_parcel){.like = old->like, .level = old->level, .bearing = old->bearing};
    GP_TRY(survey(context, pyramid, now));
    return gp_parcel_bequeath(context, old, now);
}

static gp_bearing bearing_of(int level, gp_bearing upper) {
    return level >= 2 ? upper : GP_BY_PLACE;
}

static gpyr_status change_bearing(gpyr_context *context, const gpyr_pyramid *pyramid,
                                  gp_parcel *parcel, gp_bearing bearing) {
    gp_parcel now = {0};
    gpyr_status status = update(context, pyramid, parcel, &now);
    gp_census_release(&now.census);
    now.bearing = bearing;
    if (status == GPYR_OK) {
        status = gp_census_take(context, pyramid, now.level, now.like.spec.dimension, bearing,
                                &now.census);
    }
    release(status == GPYR_OK ? parcel : &now);
    *parcel = status == GPYR_OK ? now : *parcel;
    return status;
}

static gpyr_status pack(gpyr_context *context, gpyr_editor *editor, int level, gp_bearing bearing,
                        const gpyr_attribute *attribute) {
    GP_TRY(gp_require_hooks(context, attribute));
    GP_TRY(gp_reserve(context, &editor->parcels, &editor->parcel_capacity, editor->parcel_count + 1,
                      sizeof *editor->parcels));
    gp_parcel made = {.like = {.spec = attribute->spec, .value_size = attribute->value_size},
                      .level = level,
                      .bearing = bearing};
    memcpy(made.like.name, attribute->name, sizeof made.like.name);
    gpyr_status status = survey(context, editor->pyramid, &made);
    if (status == GPYR_OK) {
        status = gpyr_attribute_get_values(context, attribute, &made.census.firsts, made.values,
                                           made.present);
    }
    if (status == GPYR_OK) {
        editor->parcels[editor->parcel_count++] = made;
        editor->pyramid->lent_attributes = true;
    } else {
        release(&made);
    }
    return status;
}

gpyr_status gp_parcels_require_hooks(gpyr_context *context, const gpyr_pyramid *pyramid) {
    for (const gp_level *level = pyramid->levels + 1; level <= gp_top(pyramid); level++) {
        for (const gpyr_attribute *it = gp_first_attribute(level->map); it; it = it->next) {
            GP_TRY(gp_require_hooks(context, it));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_parcels_pack(gpyr_context *context, gpyr_editor *editor, gp_bearing bearing) {
    for (int64_t k = 0; k < editor->parcel_count; k++) {
        gp_parcel *parcel = &editor->parcels[k];
        if (parcel->bearing != bearing_of(parcel->level, bearing)) {
            GP_TRY(change_bearing(context, editor->pyramid, parcel, bearing));
        }
    }
    for (int level = 1; level < editor->pyramid->count; level++) {
        gpyr_map *map = editor->pyramid->levels[level].map;
        for (const gpyr_attribute *it = NULL; (it = gp_first_attribute(map)) != NULL;) {
            GP_TRY(pack(context, editor, level, bearing_of(level, bearing), it));
            gpyr_map_delete_attribute(map, it->name);
        }
    }
    return GPYR_OK;
}

/* One that was added while the editor was open replaces an older one of its name. */
static gpyr_status put_back(gpyr_context *context, const gp_level *stored,
                            const gp_level *renumbered, gp_parcel *parcel, gpyr_map *host) {
    const size_t size = parcel->like.value_size;
    int64_t *darts = parcel->census.firsts.items;
    int64_t count = 0;
    for (int64_t cell = 0; cell < parcel->census.firsts.count; cell++) {
        if (parcel->present[cell]) {
            memmove(parcel->values + (size_t)count * size, parcel->values + (size_t)cell * size,
                    size);
            darts[count++] =
                renumbered ? gp_up(renumbered, gp_down(stored, darts[cell])) : darts[cell];
        }
    }
    parcel->like.spec.name = parcel->like.name;
    gpyr_map_delete_attribute(host, parcel->like.name);
    return gp_attribute_restore(context, host, &parcel->like.spec, count, darts, parcel->values);
}

gpyr_status gp_parcels_unpack(gpyr_context *context, const gpyr_editor *editor,
                              const gp_level *renumbered, gpyr_map hosts[4]) {
    const gp_level *stored = gp_stored_level(editor);
    gpyr_status status = GPYR_OK;
    for (int64_t k = 0; status == GPYR_OK && k < editor->parcel_count; k++) {
        gp_parcel now = {0};
        status = update(context, editor->pyramid, &editor->parcels[k], &now);
        if (status == GPYR_OK) {
            const bool has_new_ids = &editor->pyramid->levels[now.level] >= stored;
            status =
                put_back(context, stored, has_new_ids ? renumbered : NULL, &now, &hosts[now.level]);
        }
        release(&now);
    }
    return status;
}
