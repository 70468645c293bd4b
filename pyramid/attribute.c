/* Attributes on the levels of a pyramid. */
#include "gmap/attribute.h"
#include "pyramid/implicit.h"

gpyr_status gpyr_pyramid_add_attribute(gpyr_context *context, gpyr_pyramid *pyramid, int level,
                                       const gpyr_attribute_spec *spec) {
    GP_TRY(gp_require_level(context, pyramid, level));
    return gpyr_map_add_attribute(context, pyramid->levels[level].map, spec);
}

gpyr_attribute *gpyr_pyramid_edit_attribute(gpyr_pyramid *pyramid, int level, const char *name) {
    const bool exists = level >= 0 && level < pyramid->count;
    return exists ? gpyr_map_edit_attribute(pyramid->levels[level].map, name) : NULL;
}

static gpyr_status set_merging(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                               const gpyr_attribute_hooks *hooks, gpyr_reducer reducer) {
    const char *fault = "no level has it";
    for (int level = 0; level < pyramid->count; level++) {
        const gpyr_attribute *it = gpyr_map_attribute(pyramid->levels[level].map, name);
        if (it) {
            fault = gp_reducer_fault(&(gpyr_attribute_spec){
                .type = it->spec.type, .components = it->spec.components, .reducer = reducer});
        }
        if (it && fault) {
            break;
        }
    }
    if (fault) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "attribute \"%.255s\": %s", name ? name : "",
                       fault);
    }
    for (int level = 0; level < pyramid->count; level++) {
        gpyr_attribute *it = gpyr_pyramid_edit_attribute(pyramid, level, name);
        if (it) {
            gpyr_attribute_set_hooks(it, hooks);
            it->spec.reducer = reducer;
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_set_attribute_hooks(gpyr_context *context, gpyr_pyramid *pyramid,
                                             const char *name, const gpyr_attribute_hooks *hooks) {
    return set_merging(context, pyramid, name, hooks, GPYR_REDUCE_FIRST);
}

gpyr_status gpyr_pyramid_set_attribute_reducer(gpyr_context *context, gpyr_pyramid *pyramid,
                                               const char *name, gpyr_reducer reducer) {
    return set_merging(context, pyramid, name, NULL, reducer);
}

/* `plain` is a level as it would be if no attribute had had hooks. */
static void compare_with_plain(gpyr_pyramid *pyramid, int level, const gpyr_map *plain) {
    const gpyr_map *saved = pyramid->levels[level].map;
    for (const gpyr_attribute *it = gp_first_attribute(plain); it; it = it->next) {
        if (!gpyr_map_attribute(saved, it->name) || gp_attribute_is_in(it, saved)) {
            continue;
        }
        for (int index = 0; index < pyramid->count; index++) {
            gpyr_attribute *suspect = gpyr_pyramid_edit_attribute(pyramid, index, it->name);
            if (suspect) {
                suspect->derived = true; /* for now: a mark that carrying does not heed */
            }
        }
    }
}

static gpyr_status compare_top(gpyr_context *context, gpyr_pyramid *pyramid) {
    gp_replay replay = {.pyramid = pyramid, .map = pyramid->levels[0].map};
    gpyr_status status = GPYR_OK;
    while (status == GPYR_OK && replay.level < pyramid->count - 1) {
        status = gp_replay_advance(context, &replay, false);
    }
    if (status == GPYR_OK) {
        compare_with_plain(pyramid, replay.level, replay.map);
    }
    gp_replay_release(&replay);
    return status;
}

gpyr_status gp_attributes_detect_hooks(gpyr_context *context, gpyr_pyramid *pyramid) {
    if (pyramid->implicit && gp_first_attribute(pyramid->levels[0].map)) {
        GP_TRY(compare_top(context, pyramid));
    }
    for (int index = 1; !pyramid->scheme->fixed_levels && index < pyramid->count; index++) {
        const gp_level *level = &pyramid->levels[index];
        if (level->marks && gp_first_attribute(level[-1].map)) {
            gpyr_map *plain = NULL;
            GP_TRY(gp_apply(context, level[-1].map, level->marks, &plain, NULL));
            compare_with_plain(pyramid, index, plain);
            gpyr_map_free(plain);
        }
    }
    for (const gp_level *level = pyramid->levels; level <= gp_top(pyramid); level++) {
        for (gpyr_attribute *it = gp_first_attribute(level->map); it; it = it->next) {
            it->lacks_hooks = it->derived;
            it->derived = false;
        }
    }
    return GPYR_OK;
}
