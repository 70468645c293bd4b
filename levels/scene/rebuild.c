/* Loading by building again. A build gives the same arrays every time, and is several times quicker
 * than the checks of a stored level. So if the labels build a pyramid that saves as the file
 * stands, the file is that pyramid. If they do not, nothing follows: the file may have been edited
 * or repacked, or come from a release that builds otherwise. */
#include "levels/scene/store.h"

#include <string.h>

/* A verifier that takes the labels as read. */
typedef struct witness {
    gp_store store;
    gp_verifier verifier;
} witness;

static gpyr_status verify_array(gpyr_context *context, gp_store *store, const char *name,
                                const gp_array *array) {
    gp_store *verifier = &((witness *)store)->verifier.store;
    return strcmp(name, "labels") == 0 ? GPYR_OK : verifier->write(context, verifier, name, array);
}

static gpyr_status verify_text(gpyr_context *context, gp_store *store, const char *name,
                               const char *text) {
    gp_store *verifier = &((witness *)store)->verifier.store;
    return verifier->write_text(context, verifier, name, text);
}

static gpyr_status compare(gpyr_context *context, gp_store *store, const gpyr_pyramid *pyramid) {
    witness self = {{.write = verify_array, .write_text = verify_text, .streams = true},
                    gp_verifier_of(store)};
    GP_TRY(gp_header_save(context, pyramid, &self.store));
    for (int level = 0; level < pyramid->count; level++) {
        /* These two would count for a reader, where the pyramid saves none. */
        const gp_level *it = &pyramid->levels[level];
        if ((!it->marks && store->has(store, gp_name("levels/%d/kernel", level).text)) ||
            (!it->down.items && store->has(store, gp_name("levels/%d/down", level).text))) {
            return GPYR_ERROR_INVALID;
        }
        GP_TRY(gp_level_save(context, pyramid, level, &self.store));
    }
    return pyramid->scheme->save(context, pyramid, &self.store);
}

static gpyr_status rebuild(gpyr_context *context, gp_store *store, gp_scene_builder *build,
                           gpyr_pyramid **pyramid) {
    int count = 0;
    gpyr_image *labels = NULL;
    GP_TRY(gp_read_level_count(context, store, &count));
    GP_TRY(gp_image_load(context, store, "labels", &labels));
    const gpyr_status status =
        gp_image_is_labels(labels) ? build(context, labels, count, pyramid) : GPYR_ERROR_FORMAT;
    gpyr_image_free(labels);
    return status == GPYR_OK ? compare(context, store, *pyramid) : status;
}

gpyr_status gp_scene_rebuild(gpyr_context *context, gp_store *store, gp_scene_builder *build,
                             gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    const gpyr_status status = rebuild(context, store, build, &made);
    (void)gp_hand_over(status, made, pyramid);
    return status == GPYR_ERROR_MEMORY || status == GPYR_ERROR_CANCELLED ? status : GPYR_OK;
}
