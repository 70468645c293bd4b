/* Which cells after some edits inherit from which before them.
 *
 * Cells with one print are twins: no edit has touched them. Any other old cell goes into the new
 * one that it shares most with, and any other new cell comes from the old one that it shares most
 * with. A value that has several heirs is split, and what a cell inherits is merged. So a border
 * that merely shifts runs no hook.
 *
 * n-cells are compared through their regions, and pixels that have kept their label count before
 * all others. The word for a cell or a region here is *group*. */
#include "levels/edit/census.h"

#include <string.h>

enum { OLD, NEW };

/* The group on the other side that a group shares most with. */
typedef struct match {
    int64_t group, score; /* a score of 0 for none */
    int64_t cell;         /* the one that stands for this group, plus 1 */
} match;

typedef struct succession {
    const gp_census *census[2];
    const gp_parcel *old;
    gp_parcel *heir;
    int64_t *twins[2]; /* by cell, the twin plus 1 */
    match *matches[2]; /* by group */
    gp_table keys, shared;
    char *shares; /* by old cell, what is left for its first heir; then one to spare */
} succession;

#define KEPT_LABEL (INT64_C(1) << 62)

static int64_t group_count(const gp_census *census) {
    return census->owners ? census->region_limit : census->prints.count;
}

static int64_t group_of(const gp_census *census, int64_t cell) {
    return census->owners ? census->regions.items[cell] : cell;
}

/* A print that two old cells have names neither. */
static gpyr_status find_twins(gpyr_context *context, succession *s) {
    const gpyr_list *old = &s->census[OLD]->prints, *new = &s->census[NEW]->prints;
    for (int64_t cell = 0; cell < old->count; cell++) {
        const bool known = gp_table_get(&s->keys, old->items[cell]) != GPYR_NONE;
        GP_TRY(gp_table_put(context, &s->keys, old->items[cell], known ? 0 : cell + 1));
    }
    for (int64_t cell = 0; cell < new->count; cell++) {
        const int64_t twin = gp_table_get(&s->keys, new->items[cell]);
        if (twin > 0 && !s->twins[OLD][twin - 1]) {
            s->twins[NEW][cell] = twin;
            s->twins[OLD][twin - 1] = cell + 1;
        }
    }
    gp_table_free(&s->keys);
    s->keys = (gp_table){0};
    return GPYR_OK;
}

static gpyr_status share(gpyr_context *context, succession *s, int64_t old, int64_t new,
                         int64_t amount) {
    const int64_t pair = old * group_count(s->census[NEW]) + new;
    const int64_t total = gp_max(gp_table_get(&s->shared, pair), 0) + amount;
    const gp_census *a = s->census[OLD], *b = s->census[NEW];
    const int64_t score = total + (a->owners && a->labels[old] == b->labels[new] ? KEPT_LABEL : 0);
    for (int side = OLD; side <= NEW; side++) {
        match *best = &s->matches[side][side == OLD ? old : new];
        if (score > best->score) {
            *best = (match){side == OLD ? new : old, score, 0};
        }
    }
    return gp_table_put(context, &s->shared, pair, total);
}

static gpyr_status share_pixels(gpyr_context *context, succession *s) {
    const uint32_t *old = s->census[OLD]->owners, *new = s->census[NEW]->owners;
    const int64_t pixels = s->census[OLD]->pixels;
    for (int64_t start = 0, stop = 0; start < pixels; start = stop) {
        while (stop < pixels && old[stop] == old[start] && new[stop] == new[start]) {
            stop++;
        }
        GP_TRY(share(context, s, old[start], new[start], stop - start));
    }
    return share(context, s, 0, 0, 1);
}

static gpyr_status share_atoms(gpyr_context *context, succession *s) {
    const gpyr_list *old = &s->census[OLD]->atoms, *new = &s->census[NEW]->atoms;
    for (int64_t k = 0; k < old->count; k += 2) {
        if (!s->twins[OLD][old->items[k]]) {
            GP_TRY(gp_table_put(context, &s->keys, old->items[k + 1], old->items[k]));
        }
    }
    for (int64_t k = 0; k < new->count; k += 2) {
        const int64_t cell = gp_table_get(&s->keys, new->items[k + 1]);
        if (cell != GPYR_NONE && !s->twins[NEW][new->items[k]]) {
            GP_TRY(share(context, s, cell, new->items[k], 1));
        }
    }
    return GPYR_OK;
}

/* Which of a region's faces stands for it: best one that an edit has touched, so that a changed
 * hole passes to a changed hole; then one whose twin holds a value. */
static int rank_of(const succession *s, int side, int64_t cell) {
    const int64_t twin = s->twins[side][cell];
    if (side == NEW) {
        return !twin ? 0 : s->old->present[twin - 1] ? 1 : 2;
    }
    return !s->old->present[cell] ? 2 : twin > 0;
}

static void choose_cells(succession *s, int side) {
    for (int64_t cell = 0; cell < s->census[side]->prints.count; cell++) {
        match *group = &s->matches[side][group_of(s->census[side], cell)];
        if (!group->cell || rank_of(s, side, cell) < rank_of(s, side, group->cell - 1)) {
            group->cell = cell + 1;
        }
    }
}

/* The cell on the other side that a cell goes into or comes from, or GPYR_NONE. */
static int64_t counterpart(const succession *s, int side, int64_t cell) {
    const match *best = &s->matches[side][group_of(s->census[side], cell)];
    return s->twins[side][cell] ? s->twins[side][cell] - 1
           : best->score > 0    ? s->matches[!side][best->group].cell - 1
                                : GPYR_NONE;
}

static void inherit(const succession *s, int64_t cell, const void *value) {
    const gpyr_attribute *like = &s->old->like;
    void *kept = s->heir->values + (size_t)cell * like->value_size;
    if (s->heir->present[cell]) {
        gp_value_merge(like, kept, value);
    } else {
        memcpy(kept, value, like->value_size);
    }
    s->heir->present[cell] = true;
}

/* A new cell first gets its share of the old one that it comes from, so that is the value kept. */
static void hand_down(const succession *s) {
    const size_t size = s->old->like.value_size;
    const int64_t old_count = s->census[OLD]->prints.count;
    char *spare = s->shares + (size_t)old_count * size;
    memcpy(s->shares, s->old->values, (size_t)old_count * size);
    for (int64_t cell = 0; cell < s->census[NEW]->prints.count; cell++) {
        const int64_t old = counterpart(s, NEW, cell);
        if (old != GPYR_NONE && s->old->present[old] && counterpart(s, OLD, old) != cell) {
            char *first = s->shares + (size_t)old * size;
            gp_value_split(&s->old->like, first, memcpy(spare, first, size));
            inherit(s, cell, spare);
        }
    }
    for (int mutual = 1; mutual >= 0; mutual--) {
        for (int64_t old = 0; old < old_count; old++) {
            const int64_t cell = s->old->present[old] ? counterpart(s, OLD, old) : GPYR_NONE;
            if (cell != GPYR_NONE && (counterpart(s, NEW, cell) == old) == mutual) {
                inherit(s, cell, s->shares + (size_t)old * size);
            }
        }
    }
}

static gpyr_status succeed(gpyr_context *context, succession *s) {
    for (int side = OLD; side <= NEW; side++) {
        s->twins[side] = gp_alloc_zeroed(context, s->census[side]->prints.count, sizeof(int64_t));
        s->matches[side] = gp_alloc_zeroed(context, group_count(s->census[side]), sizeof(match));
        GP_TRY(s->twins[side] && s->matches[side] ? GPYR_OK : GPYR_ERROR_MEMORY);
    }
    s->shares = gp_alloc(context, s->census[OLD]->prints.count + 1, s->old->like.value_size);
    GP_TRY(s->shares ? find_twins(context, s) : GPYR_ERROR_MEMORY);
    GP_TRY(s->census[OLD]->owners ? share_pixels(context, s) : share_atoms(context, s));
    choose_cells(s, OLD);
    choose_cells(s, NEW);
    hand_down(s);
    return GPYR_OK;
}

gpyr_status gp_parcel_bequeath(gpyr_context *context, const gp_parcel *old, gp_parcel *heir) {
    succession s = {.census = {&old->census, &heir->census}, .old = old, .heir = heir};
    const gpyr_status status = succeed(context, &s);
    for (int side = OLD; side <= NEW; side++) {
        gp_free(s.twins[side]);
        gp_free(s.matches[side]);
    }
    gp_table_free(&s.keys);
    gp_table_free(&s.shared);
    gp_free(s.shares);
    return status;
}
