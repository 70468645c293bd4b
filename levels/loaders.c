/* The table of the schemes that a file may hold. */
#include "levels/loaders.h"

#include "levels/geometry/info.h"
#include "levels/geometry/sequel.h"
#include "levels/irregular/scheme.h"
#include "levels/modeler/solid/scheme.h"
#include "levels/modeler/store.h"
#include "levels/modeler/tiling/tiling.h"
#include "levels/scene/store.h"
#include "levels/topological/topological.h"
#include "levels/topological/volume/volume.h"
#include "pyramid/implicit.h"

#include <string.h>

static gpyr_status load_custom(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    GP_TRY(gp_pyramid_start(context, &gp_custom_scheme, NULL, pyramid));
    GP_TRY(gp_level_load(context, store, NULL, *pyramid));
    return gp_steps_load(context, store, *pyramid);
}

static gpyr_status load_modeler(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    int64_t count = 0;
    GP_TRY(gp_read_integer(context, store, "level_count", 1, 4, &count));
    const gp_scene_plan plan = {.scheme = &gp_modeler_scheme,
                                .state_size = sizeof(gp_modeler),
                                .dimension = 2,
                                .level_count = (int)count,
                                .first_stored = GPYR_LEVEL_ANALYTICAL,
                                .names = {"pixel", "border", "analytical", "euclidean"},
                                .add_top = count == 4 ? gp_modeler_add_euclidean : NULL};
    return gp_scene_load(context, store, &plan, pyramid);
}

static gpyr_status load_topological_2d(gpyr_context *context, gp_store *store,
                                       gpyr_pyramid **pyramid) {
    int64_t count = 0;
    GP_TRY(gp_read_integer(context, store, "level_count", 2, 4, &count));
    const gp_scene_plan plan = {.scheme = &gp_topological_2d,
                                .state_size = sizeof(gp_scene),
                                .dimension = 2,
                                .level_count = (int)count,
                                .first_stored = (int)count - 1,
                                .names = {"pixel", "linel", "straight", "topological"}};
    return gp_scene_load(context, store, &plan, pyramid);
}

static gpyr_status build_modeler(gpyr_context *context, const gpyr_image *labels, int level_count,
                                 gpyr_pyramid **pyramid) {
    return level_count == 4 ? gpyr_modeler_build(context, labels, pyramid) : GPYR_ERROR_ARGUMENT;
}

static gpyr_status build_topological(gpyr_context *context, const gpyr_image *labels,
                                     int level_count, gpyr_pyramid **pyramid) {
    const gpyr_topological_options options = {.top_level = level_count - 1};
    return gpyr_topological_build(context, labels, &options, pyramid);
}

typedef struct loader {
    const char *scheme;
    int dimension;           /* 0 for any */
    int built_since;         /* the version whose arrays the pyramid of `build` saves */
    gp_scene_builder *build; /* NULL unless the labels alone may well give the pyramid */
    const char *marker;      /* an array or note that the file must have, or NULL */
    gp_loader *load;
} loader;

/* The first that fits a file loads it. */
static const loader loaders[] = {
    {"custom", 0, .load = load_custom},

    {"irregular", 0, .load = gp_irregular_load},

    {"modeler", 2, .marker = "tiling/ends", .load = gp_tiling_load},
    {"modeler", 2, 2, build_modeler, .load = load_modeler},
    {"modeler", 3, .load = gp_solid_load},

    {"topological", 2, 1, build_topological, .load = load_topological_2d},
    {"topological", 3, 1, build_topological, .load = gp_topological_3d_load},
};

static gpyr_status find_loader(gpyr_context *context, gp_store *store, const loader **found) {
    int64_t dimension = 0;
    char *scheme = NULL;
    GP_TRY(gp_read_integer(context, store, "dimension", 0, GPYR_MAX_DIMENSION, &dimension));
    GP_TRY(store->read_text(context, store, "scheme", &scheme));
    for (const loader *it = loaders; !*found && it < loaders + GP_LENGTH(loaders); it++) {
        if (strcmp(it->scheme, scheme) == 0 && (it->dimension == 0 || it->dimension == dimension) &&
            (!it->marker || store->has(store, it->marker))) {
            *found = it;
        }
    }
    if (!*found) {
        gp_say(context, "there is no scheme \"%.100s\" in dimension %d", scheme, (int)dimension);
    }
    gp_free(scheme);
    return *found ? GPYR_OK : GPYR_ERROR_FORMAT;
}

/* The scheme's own levels, which are all but those pushed above them. */
static gpyr_status load_own(gpyr_context *context, gp_store *store, bool trusted,
                            gpyr_pyramid **pyramid) {
    const loader *scheme = NULL;
    GP_TRY(find_loader(context, store, &scheme));
    gp_own_store own = gp_own_store_of(store);
    if (!trusted && scheme->build && store->version >= scheme->built_since) {
        GP_TRY(gp_scene_rebuild(context, &own.store, scheme->build, pyramid));
    }
    if (*pyramid) {
        return GPYR_OK;
    }
    GP_TRY(scheme->load(context, &own.store, pyramid));
    gp_verifier verifier = gp_verifier_of(&own.store);
    GP_TRY(gp_header_save(context, *pyramid, &verifier.store));
    if (trusted) {
        return GPYR_OK;
    }
    GP_TRY(gp_pyramid_validate(context, *pyramid, false));
    GP_TRY(gp_embedding_confirm(context, store, *pyramid));
    return gp_modeler_confirm(context, store, *pyramid);
}

static gpyr_status load_parts(gpyr_context *context, gp_store *store, bool trusted,
                              gpyr_pyramid **pyramid) {
    GP_TRY(load_own(context, store, trusted, pyramid));
    GP_TRY(gp_sequel_load(context, store, *pyramid));
    for (int level = 0; level < (*pyramid)->count; level++) {
        GP_TRY(gp_attributes_load(context, store, level, (*pyramid)->levels[level].map));
    }
    if (store->version == 1) {
        return gp_attributes_detect_hooks(context, *pyramid);
    }
    gp_verifier verifier = gp_verifier_of(store);
    return trusted ? GPYR_OK : gp_info_save(context, *pyramid, &verifier.store);
}

gpyr_status gp_pyramid_load(gpyr_context *context, gp_store *store, bool trusted,
                            gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    const gpyr_status status = load_parts(context, store, trusted, &made);
    return gp_hand_over(status, made, pyramid);
}

static gpyr_status copy_level(gpyr_context *context, gp_store *store, int level, bool trusted,
                              gpyr_map **map) {
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(gp_pyramid_load(context, store, trusted, &pyramid));
    const gpyr_status status = gpyr_map_copy(context, pyramid->levels[level].map, map, NULL);
    gpyr_pyramid_free(pyramid);
    return status;
}

gpyr_status gp_pyramid_load_level(gpyr_context *context, gp_store *store, int level, bool trusted,
                                  gpyr_map **map) {
    int count = 0;
    GP_TRY(gp_read_level_count(context, store, &count));
    if (level < GPYR_NONE || level >= count) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "there is no level %d: the pyramid has levels 0 to %d", level, count - 1);
    }
    level = level == GPYR_NONE ? count - 1 : level;
    gpyr_map *made = NULL;
    GP_TRY(gp_map_load(context, store, level, &made));
    if (!made) {
        return copy_level(context, store, level, trusted, map);
    }
    gpyr_status status = trusted || made->computed ? GPYR_OK : gpyr_map_check(context, made);
    if (status == GPYR_OK) {
        status = gp_attributes_load(context, store, level, made);
    }
    if (status == GPYR_OK) {
        *map = made;
    } else {
        gpyr_map_free(made);
    }
    return status;
}
