/* The implicit encoding: the base, and for each of its darts when and how it goes.
 *
 * The top is stored, with links to the base. The levels between are computed maps whose darts keep
 * their base ids, so links work as in any other pyramid. */
#ifndef PYRAMID_IMPLICIT_H
#define PYRAMID_IMPLICIT_H

#include "pyramid/store.h"

/* The first level that lacks a dart, and the mark of the step to it; zeros if it never goes. */
typedef struct gp_going {
    uint16_t level;
    gp_mark mark;
} gp_going;

/* How a scheme that knows when whole cells go answers for their darts, in far less memory. */
typedef struct gp_going_class {
    gp_going (*of)(const void *state, gpyr_dart dart);
    /* Fills either array, unless it is NULL, from its start with the ids in [begin, end). */
    void (*spell)(const void *state, gpyr_dart begin, gpyr_dart end, uint16_t *levels,
                  gp_mark *marks);
} gp_going_class;

typedef struct gp_implicit {
    const gpyr_map *base;
    /* By id in the base: the first level that lacks the dart, and the mark of the step to that
     * level. Both are 0 for a dart of the top and for an unused id. */
    uint16_t *levels;
    gp_mark *marks;
    /* In place of those two, until gp_implicit_spell_out(). The state is the scheme's. */
    const gp_going_class *computed;
    const void *state;
} gp_implicit;

static inline gp_going gp_going_of(const gp_implicit *implicit, gpyr_dart dart) {
    return implicit->computed ? implicit->computed->of(implicit->state, dart)
                              : (gp_going){implicit->levels[dart], implicit->marks[dart]};
}

/* Gives it `levels` and `marks`, which recording needs. It may be NULL, or have them already. */
gpyr_status gp_implicit_spell_out(gpyr_context *context, gp_implicit *implicit);

/* One in which no dart goes. */
gpyr_status gp_implicit_create(gpyr_context *context, const gpyr_map *base, gp_implicit **implicit);
void gp_implicit_free(gp_implicit *implicit);

/* The computed map of a level that has `darts` darts; it borrows `implicit`. */
gpyr_status gp_implicit_map(gpyr_context *context, const gp_implicit *implicit, int level,
                            int64_t darts, gpyr_map **map);

static inline void gp_implicit_record(const gp_implicit *implicit, gpyr_dart dart, int level,
                                      gp_mark mark) {
    implicit->levels[dart] = (uint16_t)level;
    implicit->marks[dart] = mark;
}

static inline bool gp_implicit_lacks(const gp_implicit *implicit, int level, gpyr_dart dart) {
    const int gone = gp_going_of(implicit, dart).level;
    return gone != 0 && gone <= level;
}

/* A connecting walk across many steps needs no stack. Having come by alpha_j to a dart that goes,
 * it has either entered a j-cell, which it now crosses, or finished crossing a cell, which it now
 * leaves. This is the involution to take next. */
static inline int gp_walk_turn(gp_mark mark, int j) {
    const int i = gp_fate_of(mark).dimension;
    return j == i ? gp_crossing(mark) : i;
}

/* The steps of an implicit pyramid, applied again one at a time. Start from {.pyramid, .map}, where
 * the map is the base or a likeness of it, and release it in any case. */
typedef struct gp_replay {
    const gpyr_pyramid *pyramid;
    const gpyr_map *map; /* of the level reached */
    int level;
    gp_links origin; /* by dart of `map`, its id in the base; without items in the base */
    gp_level step;   /* holds `map` above the base, unless the caller has taken it over */
} gp_replay;

/* Goes up one level; `checked` if the kernel may not be valid. */
gpyr_status gp_replay_advance(gpyr_context *context, gp_replay *replay, bool checked);
void gp_replay_release(gp_replay *replay);

/* The part of gp_pyramid_validate() that is about the levels of an implicit pyramid. */
gpyr_status gp_implicit_check(gpyr_context *context, const gpyr_pyramid *pyramid, bool thorough);

/* Whether a level is as Definition 5 stores it: without gaps, and in the order of the one below. */
static inline bool gp_level_is_applied(const gp_level *level) {
    return !level->map->computed && level->map->count == level->map->limit && level->down.items &&
           !level->indexed;
}

gpyr_status gp_implicit_save(gpyr_context *context, const gp_implicit *implicit, gp_store *store);

/* Loads the levels above the base, in the encoding in which they were saved, for a scheme that
 * does not fix them. */
gpyr_status gp_steps_load(gpyr_context *context, gp_store *store, gpyr_pyramid *pyramid);

/* New links to ids below `limit`: `links`, for `count` darts, and then `origin` if it has items. */
gpyr_status gp_links_compose(gpyr_context *context, gp_links links, int64_t count, gp_links origin,
                             int64_t limit, gp_links *composed);

#endif
