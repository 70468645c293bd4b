/* The stack of levels, and the links between their darts. */
#include "pyramid/implicit.h"

#include <string.h>

const gp_scheme gp_custom_scheme = {.name = "custom"};

gpyr_status gp_pyramid_start(gpyr_context *context, const gp_scheme *scheme, void *state,
                             gpyr_pyramid **pyramid) {
    const gpyr_pyramid model = {.scheme = scheme, .state = state};
    gpyr_pyramid *made = gp_duplicate(context, &model, 1, sizeof model);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    *pyramid = made;
    return GPYR_OK;
}

void gp_level_release(gp_level *level) {
    gp_free(level->name);
    gpyr_map_free(level->map);
    gp_free(level->down.items);
    gp_table_free(&level->up);
    gp_free(level->marks);
    *level = (gp_level){0};
}

static gpyr_status make_room(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                             gp_level *level) {
    if (pyramid->count == GPYR_MAX_LEVELS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "a pyramid has at most %d levels",
                       GPYR_MAX_LEVELS);
    }
    GP_TRY(gp_reserve(context, &pyramid->levels, &pyramid->capacity, pyramid->count + 1,
                      sizeof *level));
    level->name = gp_duplicate(context, name, (int64_t)strlen(name) + 1, 1);
    return level->name ? GPYR_OK : GPYR_ERROR_MEMORY;
}

gpyr_status gp_pyramid_add(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                           gp_level level) {
    const gpyr_status status = make_room(context, pyramid, name, &level);
    if (status == GPYR_OK) {
        pyramid->levels[pyramid->count++] = level;
    } else {
        gp_level_release(&level);
    }
    return status;
}

gpyr_status gpyr_pyramid_create(gpyr_context *context, gpyr_map *base, gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_pyramid_start(context, &gp_custom_scheme, NULL, &made));
    const gpyr_status status = gp_pyramid_add(context, made, "base", (gp_level){0});
    if (status == GPYR_OK) {
        made->levels[0].map = base;
        *pyramid = made;
    } else {
        gpyr_pyramid_free(made);
    }
    return status;
}

void gpyr_pyramid_free(gpyr_pyramid *pyramid) {
    if (!pyramid) {
        return;
    }
    while (pyramid->count > 0) {
        gp_level_release(&pyramid->levels[--pyramid->count]);
        if (pyramid->sequel) {
            pyramid->scheme->popped(pyramid);
        }
    }
    if (pyramid->scheme->release) {
        pyramid->scheme->release(pyramid->state);
    }
    gp_implicit_free(pyramid->implicit);
    gp_free(pyramid->levels);
    gp_free(pyramid);
}

static bool has_level(const gpyr_pyramid *pyramid, int level) {
    return level >= 0 && level < pyramid->count;
}

gpyr_status gp_require_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    if (!has_level(pyramid, level)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no level %d; the levels are 0 to %d",
                       level, pyramid->count - 1);
    }
    return GPYR_OK;
}

const char *gpyr_pyramid_scheme(const gpyr_pyramid *pyramid) {
    return pyramid->scheme->name;
}

int gpyr_pyramid_dimension(const gpyr_pyramid *pyramid) {
    return pyramid->levels[0].map->dimension;
}

int gpyr_pyramid_level_count(const gpyr_pyramid *pyramid) {
    return pyramid->count;
}

const char *gpyr_pyramid_level_name(const gpyr_pyramid *pyramid, int level) {
    return has_level(pyramid, level) ? pyramid->levels[level].name : NULL;
}

int gpyr_pyramid_find_level(const gpyr_pyramid *pyramid, const char *name) {
    for (int level = 0; level < pyramid->count; level++) {
        if (strcmp(pyramid->levels[level].name, name) == 0) {
            return level;
        }
    }
    return GPYR_NONE;
}

const gpyr_map *gpyr_pyramid_map(const gpyr_pyramid *pyramid, int level) {
    return has_level(pyramid, level) ? pyramid->levels[level].map : NULL;
}

gpyr_status gpyr_pyramid_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                     int64_t *counts) {
    GP_TRY(gp_require_level(context, pyramid, level));
    return pyramid->scheme->count_cells
               ? pyramid->scheme->count_cells(context, pyramid, level, counts)
               : gpyr_map_count_cells(context, pyramid->levels[level].map, counts);
}

gpyr_status gp_level_index(gpyr_context *context, gp_level *level) {
    if (level->indexed) {
        return GPYR_OK;
    }
    GP_TRY(gp_table_reserve(context, &level->up, level->map->count));
    GPYR_FOR_EACH_DART (dart, level->map) {
        if (gp_down(level, dart) != GPYR_NONE) {
            GP_TRY(gp_table_put(context, &level->up, gp_down(level, dart), dart));
        }
    }
    level->indexed = true;
    return GPYR_OK;
}

gpyr_dart gp_up(const gp_level *level, gpyr_dart below) {
    if (level->indexed) {
        return gp_table_get(&level->up, below);
    }
    if (!level->down.items) {
        return gp_has(level->map, below) ? below : GPYR_NONE;
    }
    int64_t first = 0;
    int64_t end = level->map->limit;
    while (first < end) {
        const int64_t middle = first + (end - first) / 2;
        if (gp_links_get(level->down, middle) < below) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first < level->map->limit && gp_links_get(level->down, first) == below ? first
                                                                                  : GPYR_NONE;
}

gpyr_dart gpyr_pyramid_link(const gpyr_pyramid *pyramid, int from, gpyr_dart dart, int to) {
    if (!has_level(pyramid, from) || !has_level(pyramid, to) ||
        !gp_has(pyramid->levels[from].map, dart)) {
        return GPYR_NONE;
    }
    if (pyramid->implicit && from != to) {
        dart = gp_down(&pyramid->levels[from], dart);
        return to < from ? dart : gp_up(&pyramid->levels[to], dart);
    }
    for (; from > to && dart != GPYR_NONE; from--) {
        const gp_level *level = &pyramid->levels[from];
        dart = gp_down(level, dart);
        if (level->downward && !gp_has(level[-1].map, dart)) {
            return GPYR_NONE;
        }
    }
    for (; from < to && dart != GPYR_NONE; from++) {
        dart = gp_up(&pyramid->levels[from + 1], dart);
    }
    return dart;
}

gpyr_fate gpyr_pyramid_fate(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const bool exists =
        level >= 0 && level < pyramid->count - 1 && gp_has(pyramid->levels[level].map, dart);
    const gp_implicit *implicit = pyramid->implicit;
    if (exists && implicit) {
        const gp_going going = gp_going_of(implicit, dart);
        return gp_fate_of(going.level == level + 1 ? going.mark : 0);
    }
    return gp_fate_of(exists ? gp_step_mark(&pyramid->levels[level + 1], dart) : 0);
}
