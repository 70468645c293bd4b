/* The computed levels of the implicit encoding, and its replay and check.
 *
 * An involution of level k is a walk in the base, through darts that have gone by then, to the
 * first that has not; gp_walk_turn() steers it by their marks alone. That walk ends only if the
 * marks are those of valid kernels, so the check does not use it: it replays the steps on stored
 * maps. */
#include "pyramid/implicit.h"

#include <gpyr/invariants.h>

gpyr_status gp_implicit_create(gpyr_context *context, const gpyr_map *base,
                               gp_implicit **implicit) {
    gp_implicit *made = gp_alloc(context, 1, sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    *made = (gp_implicit){.base = base,
                          .levels = gp_alloc_zeroed(context, base->limit, sizeof *made->levels),
                          .marks = gp_alloc_zeroed(context, base->limit, sizeof *made->marks)};
    if (!made->levels || !made->marks) {
        gp_implicit_free(made);
        return GPYR_ERROR_MEMORY;
    }
    *implicit = made;
    return GPYR_OK;
}

void gp_implicit_free(gp_implicit *implicit) {
    if (implicit) {
        gp_free(implicit->levels);
        gp_free(implicit->marks);
        gp_free(implicit);
    }
}

gpyr_status gp_implicit_spell_out(gpyr_context *context, gp_implicit *implicit) {
    if (!implicit || !implicit->computed) {
        return GPYR_OK;
    }
    if (implicit->base->limit > GPYR_MAX_STORED_DARTS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "the base has %" PRId64 " dart ids, and steps are taken dart by dart only "
                       "up to %" PRId64,
                       implicit->base->limit, GPYR_MAX_STORED_DARTS);
    }
    gp_implicit *made = NULL;
    GP_TRY(gp_implicit_create(context, implicit->base, &made));
    implicit->computed->spell(implicit->state, 0, made->base->limit, made->levels, made->marks);
    *implicit = *made;
    gp_free(made);
    return GPYR_OK;
}

typedef struct view {
    const gp_implicit *implicit;
    int level;
} view;

/* Walks are reversible, so those of a level cross each dart at most twice in all. */
static gpyr_dart view_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const view *v = map->state;
    const gp_implicit *implicit = v->implicit;
    dart = gp_alpha(implicit->base, i, dart);
    while (gp_implicit_lacks(implicit, v->level, dart)) {
        i = gp_walk_turn(gp_going_of(implicit, dart).mark, i);
        dart = gp_alpha(implicit->base, i, dart);
    }
    return dart;
}

static bool view_has(const gpyr_map *map, gpyr_dart id) {
    const view *v = map->state;
    return !gp_implicit_lacks(v->implicit, v->level, id) && gp_has(v->implicit->base, id);
}

static gpyr_dart view_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    while (from < end && !view_has(map, from)) {
        from++;
    }
    return from;
}

gpyr_status gp_implicit_map(gpyr_context *context, const gp_implicit *implicit, int level,
                            int64_t darts, gpyr_map **map) {
    static const gp_map_class computed = {
        .alpha = view_alpha, .has = view_has, .seek = view_seek, .release = gp_free};
    const gpyr_map *base = implicit->base;
    return gp_map_compute_from(context, base->dimension, darts, base->limit, &computed,
                               &(view){implicit, level}, sizeof(view), map);
}

gpyr_status gp_links_compose(gpyr_context *context, gp_links links, int64_t count, gp_links origin,
                             int64_t limit, gp_links *composed) {
    GP_TRY(gp_links_create(context, count, limit, composed));
    for (gpyr_dart dart = 0; dart < count; dart++) {
        gp_links_set(*composed, dart, gp_links_follow(origin, gp_links_get(links, dart)));
    }
    return GPYR_OK;
}

static gpyr_status replay_step(gpyr_context *context, const gp_replay *replay, bool checked,
                               gp_level *step, gp_links *origin) {
    const gp_implicit *implicit = replay->pyramid->implicit;
    const gpyr_map *map = replay->map;
    step->marks = gp_alloc(context, map->limit, sizeof *step->marks);
    if (!step->marks) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart dart = 0; dart < map->limit; dart++) {
        const gpyr_dart id = gp_links_follow(replay->origin, dart);
        const gp_going going = gp_has(map, dart) ? gp_going_of(implicit, id) : (gp_going){0};
        step->marks[dart] = going.level == replay->level + 1 ? going.mark : 0;
    }
    if (checked) {
        GP_TRY(gp_check_kernel(context, map, step->marks));
    }
    GP_TRY(gp_apply(context, map, step->marks, &step->map, &step->down));
    return gp_links_compose(context, step->down, step->map->count, replay->origin,
                            implicit->base->limit, origin);
}

gpyr_status gp_replay_advance(gpyr_context *context, gp_replay *replay, bool checked) {
    gp_replay next = {.pyramid = replay->pyramid, .level = replay->level + 1};
    const gpyr_status status = replay_step(context, replay, checked, &next.step, &next.origin);
    next.map = next.step.map;
    gp_replay_release(replay);
    *replay = next;
    return status;
}

void gp_replay_release(gp_replay *replay) {
    gp_free(replay->origin.items);
    gp_level_release(&replay->step);
}

static gpyr_status check_records(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    const gpyr_pyramid *pyramid = job;
    const gp_implicit *implicit = pyramid->implicit;
    for (gpyr_dart id = begin; id < end && !implicit->computed; id++) {
        const int level = implicit->levels[id];
        if (level >= pyramid->count || (level == 0) != (implicit->marks[id] == 0) ||
            (level != 0 && !gp_has(implicit->base, id))) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "the fate of dart %" PRId64 " of the base has no meaning", id);
        }
    }
    return GPYR_OK;
}

static gpyr_status check_top(gpyr_context *context, const gp_replay *replay) {
    const gp_level *top = gp_top(replay->pyramid);
    bool same = top->down.items && gpyr_map_equal(top->map, replay->map);
    for (gpyr_dart dart = 0; same && dart < top->map->count; dart++) {
        same = gp_down(top, dart) == gp_links_get(replay->origin, dart);
    }
    return same ? GPYR_OK
                : GP_FAIL(context, GPYR_ERROR_INVALID, "the map is not what Definition 5 makes it");
}

static gpyr_status check_next(gpyr_context *context, gp_replay *replay, bool thorough) {
    const gpyr_pyramid *pyramid = replay->pyramid;
    GP_TRY(gp_replay_advance(context, replay, true));
    const int level = replay->level;
    if (pyramid->levels[level].map->count != replay->map->count) {
        return GP_FAIL(context, GPYR_ERROR_INVALID,
                       "its kernel leaves %" PRId64 " darts, not %" PRId64, replay->map->count,
                       pyramid->levels[level].map->count);
    }
    gp_stage stage = {level, replay->map, replay->origin, thorough};
    if (level == pyramid->count - 1) {
        GP_TRY(check_top(context, replay));
        stage.ids = (gp_links){0};
    }
    if (thorough) {
        GP_TRY(gpyr_map_check(context, replay->map));
    }
    /* Only the map is of further use. */
    gp_free(replay->step.marks);
    gp_free(replay->step.down.items);
    replay->step = (gp_level){.map = replay->step.map};
    return pyramid->scheme->check_stage ? pyramid->scheme->check_stage(context, pyramid, &stage)
                                        : GPYR_OK;
}

gpyr_status gp_implicit_check(gpyr_context *context, const gpyr_pyramid *pyramid, bool thorough) {
    gpyr_pyramid job = *pyramid;
    gpyr_map bare = *pyramid->implicit->base; /* so that no attribute's hook runs */
    bare.attributes = NULL;
    GP_TRY(
        gp_parallel(context, "checking fates", bare.limit, GP_DARTS_A_PIECE, check_records, &job));
    gp_replay replay = {.pyramid = pyramid, .map = &bare};
    gpyr_status status = GPYR_OK;
    while (status == GPYR_OK && replay.level < pyramid->count - 1) {
        status = check_next(context, &replay, thorough);
    }
    if (status != GPYR_OK) {
        gp_blame(context, "level %d (%s)", replay.level, pyramid->levels[replay.level].name);
    }
    gp_replay_release(&replay);
    return status;
}
