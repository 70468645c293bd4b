/* A skeleton, and the maps and fates that follow from it. An involution is a connecting walk in a
 * grid without end, from which the facets beyond the image went with the first step. */
#include "gmap/ranks.h"
#include "levels/irregular/skeleton/skeleton.h"

#include <string.h>

static void tabulate_flag(gp_skeleton *s, gpyr_dart id) {
    const gp_lattice *lattice = s->lattice;
    const int n = lattice->dimension;
    const gp_flag flag = gp_flag_of(lattice, id);
    const int across = gp_step_axis(lattice, flag, n - 1), along = gp_step_axis(lattice, flag, 0);
    const int end = 2 * along + gp_step_is_negative(lattice, flag, 0);
    int facet = across << (n - 1);
    int64_t place = across;
    for (int step = 0; step < n - 1; step++) {
        const int axis = gp_step_axis(lattice, flag, step);
        if (gp_step_is_negative(lattice, flag, step)) {
            facet |= 1 << (axis - (axis > across));
            place -= n * lattice->stride[axis];
        }
    }
    s->flag_end[id] = (uint8_t)end;
    s->flag_facet[id] = (uint8_t)facet;
    s->end_step[end] = end % 2 ? -lattice->stride[along] : lattice->stride[along];
    s->facet_place[facet] = place;
    s->margin = gp_max(s->margin, -place);
    s->end_facets[end] |= (uint16_t)(1 << facet);
    s->facet_ends[facet] |= (uint8_t)(1 << end);

    s->flag_next[id][0] = (uint8_t)(id ^ 1 << (n - 1));
    s->flag_next[id][n] = (uint8_t)(id ^ 1);
    for (int i = 1; i < n; i++) {
        gp_flag next = {0, lattice->orders[flag.order].swapped[i], flag.signs};
        if (gp_step_is_negative(lattice, flag, i - 1) != gp_step_is_negative(lattice, flag, i)) {
            next.signs ^= 3U << (n - 1 - i);
        }
        s->flag_next[id][i] = (uint8_t)gp_flag_dart(lattice, next);
    }
}

gpyr_status gp_skeleton_create(gpyr_context *context, const gp_lattice *lattice,
                               gp_skeleton **skeleton) {
    gp_skeleton *s = *skeleton = gp_alloc_zeroed(context, 1, sizeof *s);
    if (!s) {
        return GPYR_ERROR_MEMORY;
    }
    s->lattice = lattice;
    for (gpyr_dart id = 0; id < lattice->flags; id++) {
        tabulate_flag(s, id);
    }
    const int64_t n = lattice->dimension;
    uint16_t *facets = gp_alloc_zeroed(context, s->margin + n * lattice->pointels, sizeof *facets);
    s->facets = facets ? facets + s->margin : NULL;
    s->ends = gp_alloc(context, 2 * n * lattice->pointels, sizeof *s->ends);
    if (!s->facets || !s->ends) {
        return GPYR_ERROR_MEMORY;
    }
    /* An end that leaves the image goes with the first step, before it is followed. */
    for (int64_t pointel = 0; pointel < lattice->pointels; pointel++) {
        for (int end = 0; end < 2 * n; end++) {
            s->ends[2 * n * pointel + end] =
                (uint32_t)(2 * n * (pointel + s->end_step[end]) + (end ^ 1)) & ~GP_END_GONE;
        }
    }
    return GPYR_OK;
}

void gp_skeleton_free(gp_skeleton *skeleton) {
    if (skeleton) {
        gp_carving_stop(skeleton);
        gp_free(skeleton->facets ? skeleton->facets - skeleton->margin : NULL);
        gp_free(skeleton->ends);
        gp_free(skeleton);
    }
}

static inline gp_going going_at(const gp_skeleton *s, int64_t pointel, unsigned flag) {
    const int64_t n = s->lattice->dimension;
    const uint32_t end = s->ends[2 * n * pointel + s->flag_end[flag]];
    const uint16_t facet = s->facets[n * pointel + s->facet_place[s->flag_facet[flag]]];
    if ((end & GP_END_GONE) && (facet == 0 || (uint16_t)end < facet)) {
        return (gp_going){(uint16_t)end, (gp_mark)(end >> 16)};
    }
    return (gp_going){facet, facet ? gp_mark_of(GPYR_REMOVE, (int)n - 1) : 0};
}

/* Dividing by a constant is several times quicker. */
static inline int64_t pointel_of(const gp_skeleton *s, gpyr_dart dart) {
    return s->lattice->dimension == 2 ? dart >> 3 : dart / GP_MOST_FLAGS;
}

static gp_going going_of(const void *state, gpyr_dart dart) {
    const gp_skeleton *s = state;
    const int64_t pointel = pointel_of(s, dart);
    return going_at(s, pointel, (unsigned)(dart - pointel * s->lattice->flags));
}

/* A going as one number that is least for the earliest, and all ones for none. */
static inline uint32_t rank_of(uint32_t level, uint32_t mark) {
    return level ? level << 8 | mark : UINT32_MAX;
}

/* By flag; each pair of sides shares its fate. */
static void spell_pointel(const gp_skeleton *s, int64_t pointel, uint16_t *levels, gp_mark *marks) {
    const int64_t n = s->lattice->dimension;
    const unsigned exits = gp_pointel_exits(s->lattice, pointel);
    uint32_t ends[GP_MOST_ENDS], facets[GP_MOST_FACETS];
    for (int end = 0; end < 2 * n; end++) {
        const uint32_t it = s->ends[2 * n * pointel + end];
        ends[end] = rank_of(it & GP_END_GONE ? (uint16_t)it : 0, (gp_mark)(it >> 16));
    }
    for (int facet = 0; facet < n << (n - 1); facet++) {
        const uint32_t rank = rank_of(s->facets[n * pointel + s->facet_place[facet]],
                                      gp_mark_of(GPYR_REMOVE, (int)n - 1));
        facets[facet] = exits & s->facet_ends[facet] ? 0 : rank;
    }
    for (int flag = 0; flag < s->lattice->flags; flag += 2) {
        const uint32_t end = ends[s->flag_end[flag]], facet = facets[s->flag_facet[flag]];
        const uint32_t least = end < facet ? end : facet, first = least == UINT32_MAX ? 0 : least;
        levels[flag] = levels[flag + 1] = (uint16_t)(first >> 8);
        marks[flag] = marks[flag + 1] = (gp_mark)first;
    }
}

static void spell(const void *state, gpyr_dart begin, gpyr_dart end, uint16_t *levels,
                  gp_mark *marks) {
    const gp_skeleton s = *(const gp_skeleton *)state;
    const int64_t flags = s.lattice->flags;
    uint16_t own_levels[GP_MOST_FLAGS];
    gp_mark own_marks[GP_MOST_FLAGS];
    for (int64_t at = begin, pointel = pointel_of(&s, begin); at < end; at = ++pointel * flags) {
        spell_pointel(&s, pointel, own_levels, own_marks);
        const size_t count = (size_t)(gp_min(end, (pointel + 1) * flags) - at);
        if (levels) {
            memcpy(levels + (at - begin), own_levels + (at - pointel * flags),
                   count * sizeof *levels);
        }
        if (marks) {
            memcpy(marks + (at - begin), own_marks + (at - pointel * flags), count);
        }
    }
}

const gp_going_class gp_skeleton_goings = {going_of, spell};

typedef struct view {
    const gp_skeleton *skeleton;
    int level;
} view;

static inline bool lacks(const view *v, gp_going going) {
    return going.level != 0 && going.level <= v->level;
}

/* Moves a dart, given by its pointel and its flag, and returns the new flag. */
static inline unsigned walk(const view *v, int i, int64_t *pointel, unsigned flag) {
    const gp_skeleton *s = v->skeleton;
    for (;;) {
        *pointel += i == 0 ? s->end_step[s->flag_end[flag]] : 0;
        flag = s->flag_next[flag][i];
        const gp_going going = going_at(s, *pointel, flag);
        if (!lacks(v, going)) {
            return flag;
        }
        i = gp_walk_turn(going.mark, i);
    }
}

static gpyr_dart view_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const view *v = map->state;
    const int64_t flags = v->skeleton->lattice->flags;
    int64_t pointel = pointel_of(v->skeleton, dart);
    const unsigned flag = walk(v, i, &pointel, (unsigned)(dart - pointel * flags));
    return pointel * flags + flag;
}

static bool view_has(const gpyr_map *map, gpyr_dart id) {
    const view *v = map->state;
    return !lacks(v, going_of(v->skeleton, id));
}

/* Most pointels of most levels have no end left. */
static inline bool has_ends(const view *v, int64_t pointel) {
    const int64_t count = 2 * (int64_t)v->skeleton->lattice->dimension;
    const uint32_t *ends = v->skeleton->ends + count * pointel;
    bool any = false;
    for (int end = 0; end < count; end++) {
        any |= !(ends[end] & GP_END_GONE) | ((uint16_t)ends[end] > v->level);
    }
    return any;
}

static gpyr_dart view_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    const view *v = map->state;
    const int64_t flags = v->skeleton->lattice->flags;
    for (int64_t pointel = pointel_of(v->skeleton, from); from < end; from = ++pointel * flags) {
        const int64_t last = has_ends(v, pointel) ? gp_min(end, (pointel + 1) * flags) : from;
        for (; from < last; from++) {
            if (!lacks(v, going_at(v->skeleton, pointel, (unsigned)(from - pointel * flags)))) {
                return from;
            }
        }
    }
    return end;
}

/* `kept` has a block for each pointel, with a member for each pair of darts that alpha_n joins. */
typedef struct storing {
    view view;
    gp_ranks *kept;
    gpyr_map *map;
    gp_links origin;
} storing;

static gpyr_status select_pairs(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const storing s = *(const storing *)job;
    const gp_skeleton *skeleton = s.view.skeleton;
    for (int64_t pointel = begin; pointel < end; pointel++) {
        const int64_t pairs = has_ends(&s.view, pointel) ? skeleton->lattice->flags / 2 : 0;
        for (unsigned pair = 0; pair < pairs; pair++) {
            if (!lacks(&s.view, going_at(skeleton, pointel, 2 * pair))) {
                s.kept[pointel].members |= 1U << pair;
            }
        }
    }
    return GPYR_OK;
}

static inline uint32_t stored_alpha(const storing *s, int i, int64_t pointel, unsigned flag) {
    flag = walk(&s->view, i, &pointel, flag);
    return 2 * gp_rank(s->kept, 32 * pointel + flag / 2) + flag % 2;
}

static gpyr_status fill_pairs(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const storing s = *(const storing *)job;
    const int n = s.map->dimension;
    for (int64_t pointel = begin; pointel < end; pointel++) {
        uint32_t dart = 2 * s.kept[pointel].before;
        for (uint32_t bits = s.kept[pointel].members; bits; bits &= bits - 1, dart += 2) {
            const unsigned flag = 2 * (unsigned)__builtin_ctz(bits);
            uint32_t *even = gp_row(s.map, dart), *odd = gp_row(s.map, dart + 1);
            for (int i = 0; i < n; i++) {
                even[i] = stored_alpha(&s, i, pointel, flag);
                odd[i] = i < n - 1 ? even[i] ^ 1 : stored_alpha(&s, i, pointel, flag + 1);
            }
            even[n] = dart + 1;
            odd[n] = dart;
            for (unsigned side = 0; side < 2 && s.origin.items; side++) {
                gp_links_set(s.origin, dart + side,
                             pointel * s.view.skeleton->lattice->flags + flag + side);
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status view_store(gpyr_context *context, const gpyr_map *map, gpyr_map **stored,
                              gp_links *origin) {
    const view *v = map->state;
    const int64_t pointels = v->skeleton->lattice->pointels, grain = 1 << 14;
    GP_TRY(gp_map_allocate(context, map->dimension, map->count, stored));
    GP_TRY(origin ? gp_links_create(context, map->count, map->limit, origin) : GPYR_OK);
    storing job = {*v, gp_ranks_create(context, 32 * pointels), *stored,
                   origin ? *origin : (gp_links){0}};
    gpyr_status status = job.kept
                             ? gp_parallel(context, "storing", pointels, grain, select_pairs, &job)
                             : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        gp_ranks_close(job.kept, 32 * pointels, GP_RANK_MEMBERS);
        status = gp_parallel(context, "storing", pointels, grain, fill_pairs, &job);
    }
    gp_free(job.kept);
    return status;
}

gpyr_status gp_skeleton_map(gpyr_context *context, const gp_skeleton *skeleton, int level,
                            int64_t darts, gpyr_map **map) {
    static const gp_map_class computed = {view_alpha, view_has, view_seek, view_store, gp_free};
    const gp_lattice *lattice = skeleton->lattice;
    return gp_map_compute_from(context, lattice->dimension, darts,
                               lattice->pointels * lattice->flags, &computed,
                               &(view){skeleton, level}, sizeof(view), map);
}
