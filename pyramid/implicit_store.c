/* The implicit encoding as named arrays, and the form that loaded levels must have in either. */
#include "pyramid/implicit.h"

static const char levels_name[] = "implicit/level";
static const char marks_name[] = "implicit/mark";

static void fill_levels(const void *source, int64_t begin, int64_t end, void *into) {
    const gp_implicit *implicit = source;
    implicit->computed->spell(implicit->state, begin, end, into, NULL);
}

static void fill_marks(const void *source, int64_t begin, int64_t end, void *into) {
    const gp_implicit *implicit = source;
    implicit->computed->spell(implicit->state, begin, end, NULL, into);
}

static gpyr_status save_computed(gpyr_context *context, const gp_implicit *implicit,
                                 gp_store *store) {
    gp_array array = {.type = GPYR_UINT16,
                      .rank = 1,
                      .shape = {implicit->base->limit},
                      .fill = fill_levels,
                      .source = implicit};
    GP_TRY(gp_write_filled(context, store, levels_name, &array));
    array.type = GPYR_UINT8;
    array.fill = fill_marks;
    return gp_write_filled(context, store, marks_name, &array);
}

gpyr_status gp_implicit_save(gpyr_context *context, const gp_implicit *implicit, gp_store *store) {
    const int64_t ids = implicit->base->limit;
    if (implicit->computed) {
        /* Beyond that size, the scheme's own arrays stand for these. */
        return ids <= GPYR_MAX_STORED_DARTS ? save_computed(context, implicit, store) : GPYR_OK;
    }
    GP_TRY(gp_write_table(context, store, levels_name, GPYR_UINT16, ids, 0, implicit->levels));
    return gp_write_table(context, store, marks_name, GPYR_UINT8, ids, 0, implicit->marks);
}

static gpyr_status load_fates(gpyr_context *context, gp_store *store, gpyr_pyramid *pyramid) {
    const gp_implicit model = {.base = pyramid->levels[0].map};
    gp_implicit *implicit = pyramid->implicit = gp_duplicate(context, &model, 1, sizeof model);
    if (!implicit) {
        return GPYR_ERROR_MEMORY;
    }
    const int64_t ids = implicit->base->limit;
    GP_TRY(gp_read_table(context, store, levels_name, GPYR_UINT16, ids, 0, &implicit->levels));
    return gp_read_table(context, store, marks_name, GPYR_UINT8, ids, 0, &implicit->marks);
}

static gpyr_status make_level(gpyr_context *context, const gpyr_pyramid *pyramid, int64_t darts,
                              gpyr_map **map) {
    return gp_implicit_map(context, pyramid->implicit, pyramid->count, darts, map);
}

gpyr_status gp_steps_load(gpyr_context *context, gp_store *store, gpyr_pyramid *pyramid) {
    int count = 0;
    GP_TRY(gp_read_level_count(context, store, &count));
    if (store->has(store, levels_name)) {
        GP_TRY(load_fates(context, store, pyramid));
    }
    for (int index = 1; index < count; index++) {
        const bool between = pyramid->implicit && index < count - 1;
        GP_TRY(gp_level_load(context, store, between ? make_level : NULL, pyramid));
        const gp_level *level = gp_top(pyramid);
        if (between ? !level->map->computed || level->down.items : !gp_level_is_applied(level)) {
            return GP_FAIL(context, GPYR_ERROR_INVALID, "level %d must %s", index,
                           between ? "be computed, and have no links"
                                   : "have no gaps, and links in increasing order");
        }
    }
    return GPYR_OK;
}
