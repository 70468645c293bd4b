/* Added levels in files. They are saved like any stored level, and one note says where they start.
 * The scheme's loader is shown that note as the number of levels. */
#include "levels/geometry/sequel.h"

#include "levels/geometry/store.h"
#include "pyramid/implicit.h"

#include <string.h>

static const char own_count_name[] = "scheme_level_count";

gpyr_status gp_sequel_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    GP_TRY(gp_write_integer(context, store, own_count_name, view.count));
    GP_TRY(view.scheme->save(context, &view, store));
    return gp_embedding_save(context, pyramid, store);
}

static gp_store *whole_of(gp_store *store) {
    return ((gp_own_store *)store)->whole;
}

static const char *renamed(gp_store *whole, const char *name) {
    return strcmp(name, "level_count") == 0 && whole->version != 1 &&
                   whole->has(whole, own_count_name)
               ? own_count_name
               : name;
}

static bool has(gp_store *store, const char *name) {
    return whole_of(store)->has(whole_of(store), name);
}

static gpyr_status describe(gpyr_context *context, gp_store *store, const char *name,
                            gp_array *array) {
    gp_store *whole = whole_of(store);
    return whole->describe(context, whole, renamed(whole, name), array);
}

static gpyr_status read_array(gpyr_context *context, gp_store *store, const char *name,
                              gp_array *array) {
    gp_store *whole = whole_of(store);
    return whole->read(context, whole, renamed(whole, name), array);
}

static gpyr_status holds(gpyr_context *context, gp_store *store, const char *name,
                         const gp_array *array, bool *same) {
    return whole_of(store)->holds(context, whole_of(store), name, array, same);
}

static gpyr_status read_text(gpyr_context *context, gp_store *store, const char *name,
                             char **text) {
    return whole_of(store)->read_text(context, whole_of(store), name, text);
}

gp_own_store gp_own_store_of(gp_store *whole) {
    return (gp_own_store){{.has = has,
                           .describe = describe,
                           .read = read_array,
                           .holds = whole->holds ? holds : NULL,
                           .read_text = read_text,
                           .version = whole->version},
                          whole};
}

/* After a failure the level is still there, but the sequel does not know of it. */
static gpyr_status follow_loaded(gpyr_context *context, gpyr_pyramid *pyramid) {
    const gp_level *level = gp_top(pyramid);
    if (!gp_level_is_applied(level) || !level->marks) {
        return GP_FAIL(context, GPYR_ERROR_INVALID,
                       "it must have a kernel, no gaps, and links in increasing order");
    }
    GP_TRY(gp_check_level(context, pyramid, pyramid->count - 1, true));
    return pyramid->scheme->pushed(context, pyramid, level->marks);
}

static gpyr_status load_levels(gpyr_context *context, gp_store *store, int count,
                               gpyr_pyramid *pyramid) {
    while (pyramid->count < count) {
        GP_TRY(gp_level_load(context, store, NULL, pyramid));
        const gpyr_status status = follow_loaded(context, pyramid);
        if (status != GPYR_OK) {
            gp_blame(context, "level %d (%s)", pyramid->count - 1, gp_top(pyramid)->name);
            gp_level_release(&pyramid->levels[--pyramid->count]);
            return status;
        }
    }
    return gp_embedding_confirm(context, store, pyramid);
}

gpyr_status gp_sequel_load(gpyr_context *context, gp_store *store, gpyr_pyramid *pyramid) {
    int count = 0;
    GP_TRY(gp_read_level_count(context, store, &count));
    if (count == pyramid->count) {
        return GPYR_OK;
    }
    if (count < pyramid->count || !pyramid->scheme->fixed_levels) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s cannot be %d", own_count_name,
                       pyramid->count);
    }
    GP_TRY(gp_sequel_begin(context, pyramid));
    const gpyr_status status = load_levels(context, store, count, pyramid);
    gp_sequel_end_if_empty(pyramid);
    return status;
}
