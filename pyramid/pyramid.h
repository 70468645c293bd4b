/* The inside of a pyramid, and what a scheme provides. */
#ifndef PYRAMID_PYRAMID_H
#define PYRAMID_PYRAMID_H

#include "gmap/kernel.h"
#include "gmap/table.h"

#include <gpyr/pyramid.h>

/* A map, and the step that leads to it from the level below. */
typedef struct gp_level {
    char *name;
    gpyr_map *map;

    /* By dart, its id in the level below. Without items, darts keep their ids. */
    gp_links down;
    /* If `indexed`, the inverse of `down`, which may then be in any order and hold GPYR_NONE.
     * Otherwise `down` increases, and is searched. */
    bool indexed;
    gp_table up;

    /* The kernel, by dart of the level below. Without it, all that go have the mark `uniform`. */
    gp_mark *marks;
    gp_mark uniform;
    /* The level below was made from this one, so the step is not Definition 5 and its scheme
     * checks it. It may lack some of this level's darts. */
    bool downward;
} gp_level;

typedef struct gp_store gp_store;

/* A sound level in a form that is quick to read, for a scheme to check. */
typedef struct gp_stage {
    int level;
    const gpyr_map *map;
    gp_links ids; /* by dart of `map`, its id in the level; without items they are the same */
    bool thorough;
} gp_stage;

/* What a scheme adds to the stack of maps. All but `name` may be NULL. */
typedef struct gp_scheme {
    const char *name;
    bool fixed_levels; /* none of its own levels can be popped, nor its encoding changed */
    void (*release)(void *state);

    /* Follows a push, or refuses it. The level below the new top is still as it was, and `marks`
     * is by its darts. */
    gpyr_status (*pushed)(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks);
    void (*popped)(gpyr_pyramid *pyramid);

    /* Sets `*sound` if it can tell that sooner than the checks, which loading then skips. */
    gpyr_status (*vouch)(gpyr_context *context, const gpyr_pyramid *pyramid, bool *sound);
    /* Checks what the computed levels are computed from, before any of them is read. */
    gpyr_status (*check_source)(gpyr_context *context, const gpyr_pyramid *pyramid);
    /* Where a computed level and the step to it repeat themselves, lists triples: the start and the
     * end of a range of ids, and how many ranges are just like it. Together those are all the ids.
     * It may leave the list empty, and every dart is then checked. */
    gpyr_status (*find_patterns)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 gpyr_list *patterns);
    /* Checks each level in turn, once it and those below are known to be sound. */
    gpyr_status (*check_stage)(gpyr_context *context, const gpyr_pyramid *pyramid,
                               const gp_stage *stage);
    /* Checks the embeddings, once maps and links are known to be sound. */
    gpyr_status (*check)(gpyr_context *context, const gpyr_pyramid *pyramid);

    /* Replaces gpyr_map_count_cells() for every level. */
    gpyr_status (*count_cells)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               int64_t *counts);
    /* Writes the scheme's own arrays. */
    gpyr_status (*save)(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

    const struct gp_geometry *geometry;   /* of a scheme that builds on an image */
    const struct gp_digitiser *digitiser; /* of a scheme with `downward` levels */
} gp_scheme;

/* That of gpyr_pyramid_create(), which adds nothing. */
extern const gp_scheme gp_custom_scheme;

struct gpyr_pyramid {
    gp_level *levels;
    int count;
    int64_t capacity;
    const gp_scheme *scheme;
    void *state;                  /* the scheme's, released after the maps */
    struct gp_implicit *implicit; /* NULL in the explicit encoding */

    /* Set while there are levels above those that a scheme fixes: see levels/geometry/sequel.h. */
    struct gp_sequel *sequel;

    bool has_editor;
    bool lent_attributes; /* the editor holds some until it closes */
    /* Set while an editor leaves gaps in the numbers of the regions; it then makes the check. */
    gpyr_status (*check_edited)(gpyr_context *context, const gpyr_pyramid *pyramid);
};

/* For what needs regions that are numbered in scan order. */
static inline gpyr_status gp_require_unedited(gpyr_context *context, const gpyr_pyramid *pyramid) {
    return pyramid->check_edited
               ? GP_FAIL(context, GPYR_ERROR_PRECONDITION, "the pyramid has an open editor")
               : GPYR_OK;
}

/* A pyramid with no level yet. It takes `state` over only on success. */
gpyr_status gp_pyramid_start(gpyr_context *context, const gp_scheme *scheme, void *state,
                             gpyr_pyramid **pyramid);

/* The end of a builder: returns `status`, having handed `made` over or freed it. */
static inline gpyr_status gp_hand_over(gpyr_status status, gpyr_pyramid *made,
                                       gpyr_pyramid **pyramid) {
    if (status == GPYR_OK) {
        *pyramid = made;
    } else {
        gpyr_pyramid_free(made);
    }
    return status;
}

/* Adds a level with a copy of `name`. Takes over what `level` holds, also on failure. */
gpyr_status gp_pyramid_add(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                           gp_level level);

/* gpyr_pyramid_push() for marks, by dart of the top level, that form a valid kernel. */
gpyr_status gp_pyramid_push(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks,
                            const char *name);

void gp_level_release(gp_level *level);

/* Fills `up` from `down` and sets `indexed`, so that darts can come and go in any order. */
gpyr_status gp_level_index(gpyr_context *context, gp_level *level);

/* The dart of `level` that a dart of the level below becomes, or GPYR_NONE. */
gpyr_dart gp_up(const gp_level *level, gpyr_dart below);

static inline gpyr_dart gp_down(const gp_level *level, gpyr_dart dart) {
    return gp_links_follow(level->down, dart);
}

/* What the step to `level` does to a dart of the level below, in the explicit encoding. */
static inline gp_mark gp_step_mark(const gp_level *level, gpyr_dart below) {
    if (level->marks) {
        return level->marks[below];
    }
    return gp_up(level, below) == GPYR_NONE ? level->uniform : 0;
}

static inline gp_level *gp_top(const gpyr_pyramid *pyramid) {
    return &pyramid->levels[pyramid->count - 1];
}

gpyr_status gp_require_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level);

/* GPYR_ERROR_INVALID unless the marks, by dart, form whole cells of degree two. */
gpyr_status gp_check_kernel(gpyr_context *context, const gpyr_map *map, gp_mark *marks);

/* Checks the map of a level of the explicit encoding, and the step to it from a sound one. */
gpyr_status gp_check_level(gpyr_context *context, const gpyr_pyramid *pyramid, int index,
                           bool thorough);

/* gpyr_pyramid_check() if `thorough`. Otherwise what loading needs: the same for stored levels,
 * while computed ones, being Definition 5 by construction, are checked through their source. */
gpyr_status gp_pyramid_validate(gpyr_context *context, const gpyr_pyramid *pyramid, bool thorough);

#endif
