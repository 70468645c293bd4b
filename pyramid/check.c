/* Checking a pyramid: maps, links, kernels, and each step against Definition 5. */
#include "gmap/lattice.h"
#include "gmap/paired.h"
#include "pyramid/implicit.h"

typedef struct step {
    const gpyr_map *below;
    const gp_level *level;
    uint64_t *linked; /* the darts below that a link reaches; NULL if darts keep their ids */
    /* The marked cells are known to be whole, so the walk from a walk's end is its reverse. */
    bool one_way;
} step;

#define FAULT(context, ...) GP_FAIL(context, GPYR_ERROR_INVALID, __VA_ARGS__)

static inline bool survives(const step *job, gpyr_dart below) {
    return job->linked ? gp_bits_has(job->linked, below) : gp_has(job->level->map, below);
}

/* gp_step_mark() without its search. */
static inline gp_mark mark_of(const step *job, gpyr_dart below) {
    if (job->linked && !job->level->marks) {
        return survives(job, below) ? 0 : job->level->uniform;
    }
    return gp_step_mark(job->level, below);
}

/* Links lead to distinct darts below, and back again. */
static gpyr_status check_links(gpyr_context *context, const step *job) {
    const gp_level *level = job->level;
    int64_t count = 0;
    gpyr_dart last = GPYR_NONE;
    GPYR_FOR_EACH_DART (dart, level->map) {
        const gpyr_dart below = gp_down(level, dart);
        if (below == GPYR_NONE && level->indexed && level->downward) {
            continue;
        }
        if (!gp_has(job->below, below)) {
            return FAULT(context, "the link of dart %" PRId64 " leads to no dart below", dart);
        }
        if (level->indexed ? gp_up(level, below) != dart : below <= last) {
            return FAULT(context, "the link of dart %" PRId64 " does not lead back to it", dart);
        }
        gp_bits_add(job->linked, below);
        last = below;
        count++;
    }
    return !level->indexed || count == level->up.count
               ? GPYR_OK
               : FAULT(context, "a link from below leads to no dart");
}

/* The darts without a mark are those that survive, and the others form whole cells of degree two.
 */
static gpyr_status check_mark(gpyr_context *context, const step *job, gpyr_dart begin,
                              gpyr_dart dart) {
    const gpyr_map *below = job->below;
    const gp_mark mark = mark_of(job, dart);
    if (job->level->map && (mark == 0) != survives(job, dart)) {
        return FAULT(context, "the kernel and the links disagree on dart %" PRId64 " below", dart);
    }
    if (mark == 0) {
        return GPYR_OK;
    }
    if (!gp_mark_is_valid(mark, below->dimension)) {
        return FAULT(context, "the kernel's mark on dart %" PRId64 " below has no meaning", dart);
    }
    /* The two involutions that must commute do so at all of an orbit of theirs, or at none. */
    const int near = gp_crossing(mark), far = 2 * near - gp_fate_of(mark).dimension;
    bool done = false;
    for (int i = 0; i <= below->dimension; i++) {
        const gpyr_dart other = i != gp_fate_of(mark).dimension ? gp_alpha(below, i, dart) : dart;
        done |= (i == near || i == far) && other >= begin && other < dart;
        if (other != dart && mark_of(job, other) != mark) {
            return FAULT(context, "the kernel has only part of the cell of dart %" PRId64 " below",
                         dart);
        }
    }
    return done || gp_degree_is_two(below, mark, dart)
               ? GPYR_OK
               : FAULT(context, "the kernel's cell of dart %" PRId64 " below is not of degree two",
                       dart);
}

static gpyr_status check_marks(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const step *job = user;
    const gpyr_map *map = job->below;
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        GP_TRY(check_mark(context, job, begin, d));
    }
    return GPYR_OK;
}

gpyr_status gp_check_kernel(gpyr_context *context, const gpyr_map *map, gp_mark *marks) {
    gp_level unmade = {0};
    unmade.marks = marks;
    step job = {.below = map, .level = &unmade};
    return gp_parallel(context, "checking a kernel", map->limit, GP_DARTS_A_PIECE, check_marks,
                       &job);
}

/* Where the connecting walk of alpha_i ends, or GPYR_NONE if it strays from the marked i-cells. */
static gpyr_dart walk(const step *job, int i, gpyr_dart dart) {
    for (int64_t steps = 0; steps < job->below->limit; steps++) {
        dart = gp_alpha(job->below, i, dart);
        const gp_mark mark = mark_of(job, dart);
        if (mark == 0) {
            return dart;
        }
        if (gp_fate_of(mark).dimension != i) {
            break;
        }
        dart = gp_alpha(job->below, gp_crossing(mark), dart);
    }
    return GPYR_NONE;
}

static gpyr_status check_walks(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const step *job = user;
    const gp_level *level = job->level;
    const gpyr_map *map = level->map;
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        if (!job->linked && !gp_has(job->below, d)) {
            return FAULT(context, "dart %" PRId64 " is not in the level below", d);
        }
        for (int i = 0; i <= map->dimension; i++) {
            const gpyr_dart other = gp_alpha(map, i, d);
            if ((other >= d || !job->one_way) &&
                walk(job, i, gp_down(level, d)) != gp_down(level, other)) {
                return FAULT(context,
                             "alpha_%d of dart %" PRId64 " is not what Definition 5 makes it", i,
                             d);
            }
        }
    }
    return GPYR_OK;
}

/* Facets can always be removed, and they go whole if no survivor's walk strays. That spares a
 * visit to every dart of a grid. */
static bool removes_facets_alone(const step *job) {
    const int n = job->below->dimension;
    return n > 0 && !job->level->marks && job->level->uniform == gp_mark_of(GPYR_REMOVE, n - 1);
}

static gpyr_status check_step(gpyr_context *context, step *job) {
    if (job->level->down.items) {
        job->linked = gp_bits_create(context, job->below->limit);
        GP_TRY(job->linked ? check_links(context, job) : GPYR_ERROR_MEMORY);
    }
    if (job->level->downward) {
        return GPYR_OK;
    }
    if (!removes_facets_alone(job)) {
        GP_TRY(gp_parallel(context, "checking a kernel", job->below->limit, GP_DARTS_A_PIECE,
                           check_marks, job));
        job->one_way = true;
    }
    return gp_parallel(context, "checking a step", job->level->map->limit, GP_DARTS_A_PIECE,
                       check_walks, job);
}

/* Checks a map, and a step that keeps the darts' ids, on one range of each pattern. */
static gpyr_status check_patterns(gpyr_context *context, step *job, const gpyr_list *patterns) {
    const gpyr_map *map = job->level->map;
    const int64_t *const end = patterns->items + patterns->count;
    int64_t total = 0;
    for (const int64_t *it = patterns->items; it < end; it += 3) {
        int64_t darts = 0;
        GP_TRY(gp_check_darts(context, map, it[0], it[1], &darts));
        total += darts * it[2];
    }
    if (total != map->count) {
        return FAULT(context, "the map has %" PRId64 " darts, not %" PRId64, total, map->count);
    }
    for (const int64_t *it = patterns->items; it < end; it += 3) {
        GP_TRY(removes_facets_alone(job) ? GPYR_OK : check_marks(context, job, it[0], it[1]));
        GP_TRY(check_walks(context, job, it[0], it[1]));
    }
    return GPYR_OK;
}

static gpyr_status check_level(gpyr_context *context, const gpyr_pyramid *pyramid, int index,
                               step *job, gpyr_list *patterns) {
    const gp_level *level = job->level;
    if (pyramid->scheme->find_patterns && !level->marks && !level->down.items) {
        GP_TRY(pyramid->scheme->find_patterns(context, pyramid, index, patterns));
    }
    if (patterns->count > 0) {
        return check_patterns(context, job, patterns);
    }
    GP_TRY(gpyr_map_check(context, level->map));
    return index > 0 ? check_step(context, job) : GPYR_OK;
}

gpyr_status gp_check_level(gpyr_context *context, const gpyr_pyramid *pyramid, int index,
                           bool thorough) {
    const gp_level *level = &pyramid->levels[index];
    if (gp_grid_lattice(level->map) || (!gp_is_listed(level->map) && !thorough)) {
        return GPYR_OK;
    }
    step job = {.below = index > 0 ? level[-1].map : NULL, .level = level};
    gpyr_list patterns = {0};
    const gpyr_status status = check_level(context, pyramid, index, &job, &patterns);
    gpyr_list_free(&patterns);
    gp_free(job.linked);
    return status;
}

gpyr_status gp_pyramid_validate(gpyr_context *context, const gpyr_pyramid *pyramid, bool thorough) {
    bool sound = false;
    /* The steps above so large a base cannot be replayed. */
    const bool huge = pyramid->implicit && pyramid->levels[0].map->limit > GPYR_MAX_STORED_DARTS;
    if ((!thorough || huge) && pyramid->scheme->vouch) {
        GP_TRY(pyramid->scheme->vouch(context, pyramid, &sound));
    }
    if (sound) {
        return GPYR_OK;
    }
    if (pyramid->scheme->check_source) {
        GP_TRY(pyramid->scheme->check_source(context, pyramid));
    }
    for (int level = 0; level < (pyramid->implicit ? 1 : pyramid->count); level++) {
        gpyr_status status = gp_check_level(context, pyramid, level, thorough);
        if (status == GPYR_OK && pyramid->scheme->check_stage) {
            const gp_stage stage = {level, pyramid->levels[level].map, {0}, thorough};
            status = pyramid->scheme->check_stage(context, pyramid, &stage);
        }
        if (status != GPYR_OK) {
            gp_blame(context, "level %d (%s)", level, pyramid->levels[level].name);
            return status;
        }
    }
    if (pyramid->implicit) {
        GP_TRY(gp_implicit_check(context, pyramid, thorough));
    }
    return pyramid->scheme->check ? pyramid->scheme->check(context, pyramid) : GPYR_OK;
}

gpyr_status gpyr_pyramid_check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    return pyramid->check_edited ? pyramid->check_edited(context, pyramid)
                                 : gp_pyramid_validate(context, pyramid, true);
}
