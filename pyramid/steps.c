/* Pushing and popping levels in either encoding, and going from one encoding to the other.
 * Each makes all that it needs before it changes the pyramid.
 *
 * The implicit encoding gets the attributes of a level between by carrying those of the base up
 * again. Any that would not come back so stay on the level's computed map. */
#include "gmap/attribute.h"
#include "pyramid/implicit.h"

static gpyr_status require_free_levels(gpyr_context *context, const gpyr_pyramid *pyramid) {
    if (pyramid->scheme->fixed_levels) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the %s scheme fixes its levels",
                       pyramid->scheme->name);
    }
    return GPYR_OK;
}

/* Exchanges all but their names. */
static void exchange(gp_level *level, gp_level *other) {
    const gp_level old = *level;
    *level = *other;
    level->name = old.name;
    *other = old;
    other->name = NULL;
}

static void mark_derived(const gpyr_map *map) {
    for (gpyr_attribute *it = gp_first_attribute(map); it; it = it->next) {
        it->derived = true;
    }
}

/* Copies to the other form of a level the attributes that are not derived from the base's. */
static gpyr_status keep_own(gpyr_context *context, const gpyr_map *from, gpyr_map *to) {
    for (const gpyr_attribute *it = gp_first_attribute(from); it; it = it->next) {
        GP_TRY(it->derived ? GPYR_OK : gp_attribute_copy(context, it, to));
    }
    return GPYR_OK;
}

/* The new level and, in the implicit encoding, what the old top becomes. */
static gpyr_status make_step(gpyr_context *context, const gpyr_pyramid *pyramid,
                             const gp_mark *marks, gp_level *level, gp_level *between) {
    const gp_level *top = gp_top(pyramid);
    GP_TRY(gp_apply(context, top->map, marks, &level->map, &level->down));
    if (pyramid->count == 1) {
        mark_derived(level->map);
    }
    if (!pyramid->implicit) {
        level->marks = gp_duplicate(context, marks, top->map->limit, sizeof *marks);
        return level->marks ? GPYR_OK : GPYR_ERROR_MEMORY;
    }
    if (pyramid->count == 1) {
        return GPYR_OK;
    }
    const gp_links down = level->down;
    const gpyr_status status = gp_links_compose(context, down, level->map->count, top->down,
                                                pyramid->implicit->base->limit, &level->down);
    gp_free(down.items);
    GP_TRY(status);
    GP_TRY(gp_implicit_map(context, pyramid->implicit, pyramid->count - 1, top->map->count,
                           &between->map));
    return keep_own(context, top->map, between->map);
}

static void record_step(const gp_implicit *implicit, const gp_level *below, const gp_mark *marks,
                        int level) {
    for (gpyr_dart dart = 0; dart < below->map->limit; dart++) {
        if (marks[dart] != 0) {
            gp_implicit_record(implicit, gp_down(below, dart), level, marks[dart]);
        }
    }
}

gpyr_status gp_pyramid_push(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks,
                            const char *name) {
    GP_TRY(gp_implicit_spell_out(context, pyramid->implicit));
    const int index = pyramid->count;
    gp_level level = {0}, between = {0};
    gpyr_status status = make_step(context, pyramid, marks, &level, &between);
    if (status == GPYR_OK) {
        status = gp_pyramid_add(context, pyramid, name, level);
    } else {
        gp_level_release(&level);
    }
    if (status == GPYR_OK && pyramid->scheme->pushed) {
        status = pyramid->scheme->pushed(context, pyramid, marks);
        if (status != GPYR_OK) {
            gp_level_release(&pyramid->levels[--pyramid->count]);
        }
    }
    if (status == GPYR_OK && pyramid->implicit) {
        record_step(pyramid->implicit, &pyramid->levels[index - 1], marks, index);
    }
    if (status == GPYR_OK && between.map) {
        exchange(&pyramid->levels[index - 1], &between);
    }
    gp_level_release(&between);
    return status;
}

/* Stores a computed level. The base's attributes reach it only through the steps between. */
static gpyr_status recover(gpyr_context *context, const gpyr_pyramid *pyramid, int index,
                           gp_level *level) {
    gp_replay replay = {.pyramid = pyramid, .map = pyramid->levels[0].map};
    if (!gp_first_attribute(replay.map)) {
        return gp_map_store(context, pyramid->levels[index].map, &level->map, &level->down);
    }
    gpyr_status status = GPYR_OK;
    while (status == GPYR_OK && replay.level < index) {
        status = gp_replay_advance(context, &replay, false);
    }
    if (status == GPYR_OK) {
        mark_derived(replay.map);
        status = keep_own(context, pyramid->levels[index].map, replay.step.map);
    }
    if (status == GPYR_OK) {
        *level = (gp_level){.map = replay.step.map, .down = replay.origin};
        replay.step.map = NULL;
        replay.origin.items = NULL;
    }
    gp_replay_release(&replay);
    return status;
}

gpyr_status gpyr_pyramid_pop(gpyr_context *context, gpyr_pyramid *pyramid) {
    GP_TRY(pyramid->sequel ? GPYR_OK : require_free_levels(context, pyramid));
    const int top = pyramid->count - 1;
    if (top == 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the base cannot be popped");
    }
    GP_TRY(gp_implicit_spell_out(context, pyramid->implicit));
    const gp_implicit *implicit = pyramid->implicit;
    if (implicit && top > 1) {
        gp_level level = {0};
        GP_TRY(recover(context, pyramid, top - 1, &level));
        exchange(&pyramid->levels[top - 1], &level);
        gp_level_release(&level);
    }
    for (gpyr_dart id = 0; implicit && id < implicit->base->limit; id++) {
        if (implicit->levels[id] == top) {
            gp_implicit_record(implicit, id, 0, 0);
        }
    }
    gp_level_release(&pyramid->levels[--pyramid->count]);
    if (pyramid->scheme->popped) {
        pyramid->scheme->popped(pyramid);
    }
    return GPYR_OK;
}

gpyr_encoding gpyr_pyramid_encoding(const gpyr_pyramid *pyramid) {
    return pyramid->implicit ? GPYR_IMPLICIT : GPYR_EXPLICIT;
}

/* These two fill `levels` from 1 on with the levels in the other encoding, but for the top's map.
 */

static gpyr_status make_explicit(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 gp_level *levels) {
    const int top = pyramid->count - 1;
    gp_replay replay = {.pyramid = pyramid, .map = pyramid->levels[0].map};
    gpyr_map bare = {0};
    gpyr_status status = GPYR_OK;
    while (status == GPYR_OK && replay.level < top) {
        if (replay.level == top - 1) { /* the top has its attributes */
            bare = *replay.map;
            bare.attributes = NULL;
            replay.map = &bare;
        }
        status = gp_replay_advance(context, &replay, false);
        levels[replay.level] = replay.step;
        replay.step = (gp_level){0};
    }
    gp_replay_release(&replay);
    for (int index = 1; status == GPYR_OK && index < top; index++) {
        mark_derived(levels[index].map);
        status = keep_own(context, pyramid->levels[index].map, levels[index].map);
    }
    return status;
}

/* Carries the base's attributes up, and keeps those of each level that differ. Without their hooks
 * they cannot be carried, and all are kept. */
static gpyr_status keep_different(gpyr_context *context, const gpyr_pyramid *pyramid,
                                  gp_level *levels) {
    const gpyr_map *base = pyramid->levels[0].map;
    bool carried = gp_first_attribute(base) != NULL;
    for (const gpyr_attribute *it = gp_first_attribute(base); it; it = it->next) {
        carried = carried && !it->lacks_hooks;
    }
    gpyr_map *again = NULL;
    gpyr_status status = GPYR_OK;
    for (int index = 1; status == GPYR_OK && index < pyramid->count - 1; index++) {
        const gp_level *level = &pyramid->levels[index];
        gpyr_map *below = again;
        again = NULL;
        carried = carried && level->marks;
        if (carried) {
            status = gp_apply(context, below ? below : base, level->marks, &again, NULL);
        }
        gpyr_map_free(below);
        for (gpyr_attribute *it = gp_first_attribute(level->map); it; it = it->next) {
            it->derived = again && gp_attribute_is_in(it, again);
        }
        if (status == GPYR_OK) {
            status = keep_own(context, level->map, levels[index].map);
        }
    }
    gpyr_map_free(again);
    return status;
}

static gpyr_status make_implicit(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 const gp_implicit *implicit, gp_level *levels) {
    gp_links *origin = &levels[pyramid->count - 1].down;
    for (int index = 1; index < pyramid->count; index++) {
        const gp_level *level = &pyramid->levels[index];
        const gp_links below = *origin;
        GPYR_FOR_EACH_DART (dart, level[-1].map) {
            gp_implicit_record(implicit, gp_links_follow(below, dart),
                               gp_step_mark(level, dart) != 0 ? index : 0,
                               gp_step_mark(level, dart));
        }
        const gpyr_status status = gp_links_compose(context, level->down, level->map->count, below,
                                                    implicit->base->limit, origin);
        gp_free(below.items);
        GP_TRY(status);
        if (index < pyramid->count - 1) {
            GP_TRY(
                gp_implicit_map(context, implicit, index, level->map->count, &levels[index].map));
        }
        GP_TRY(gp_progress(context, "encoding", index, pyramid->count));
    }
    return keep_different(context, pyramid, levels);
}

static gpyr_status convert(gpyr_context *context, gpyr_pyramid *pyramid, gp_level *levels,
                           gp_implicit **spare) {
    if (pyramid->implicit) {
        GP_TRY(make_explicit(context, pyramid, levels));
    } else {
        GP_TRY(gp_implicit_create(context, pyramid->levels[0].map, spare));
        GP_TRY(make_implicit(context, pyramid, *spare, levels));
    }
    const int top = pyramid->count - 1;
    for (int index = 1; index <= top; index++) {
        exchange(&pyramid->levels[index], &levels[index]);
    }
    if (top > 0) {
        gpyr_map *kept = levels[top].map;
        levels[top].map = pyramid->levels[top].map;
        pyramid->levels[top].map = kept;
    }
    gp_implicit *old = pyramid->implicit;
    pyramid->implicit = *spare;
    *spare = old;
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_set_encoding(gpyr_context *context, gpyr_pyramid *pyramid,
                                      gpyr_encoding encoding) {
    GP_TRY(require_free_levels(context, pyramid));
    if (encoding != GPYR_IMPLICIT && encoding != GPYR_EXPLICIT) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "unknown encoding %d", (int)encoding);
    }
    if (encoding == gpyr_pyramid_encoding(pyramid)) {
        return GPYR_OK;
    }
    gp_level *levels = gp_alloc_zeroed(context, pyramid->count, sizeof *levels);
    if (!levels) {
        return GPYR_ERROR_MEMORY;
    }
    gp_implicit *spare = NULL;
    const gpyr_status status = convert(context, pyramid, levels, &spare);
    for (int index = 0; index < pyramid->count; index++) {
        gp_level_release(&levels[index]);
    }
    gp_free(levels);
    gp_implicit_free(spare);
    return status;
}
