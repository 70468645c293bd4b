/* Making, growing and asking maps, and Definition 1. */
#include "gmap/attribute.h"

static gpyr_status start(gpyr_context *context, gpyr_map model, gpyr_map **map) {
    if (model.dimension < 0 || model.dimension > GPYR_MAX_DIMENSION) {
        return GP_FAIL(context, model.dimension < 0 ? GPYR_ERROR_ARGUMENT : GPYR_ERROR_LIMIT,
                       "a map has dimension 0 to %d, not %d", GPYR_MAX_DIMENSION, model.dimension);
    }
    model.first_hole = GPYR_NONE;
    gpyr_map *made = gp_duplicate(context, &model, 1, sizeof model);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    *map = made;
    return GPYR_OK;
}

gpyr_status gp_require_storable(gpyr_context *context, int64_t count) {
    if (count > GPYR_MAX_STORED_DARTS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "%" PRId64 " darts to store; the limit is %" PRId64, count,
                       GPYR_MAX_STORED_DARTS);
    }
    return GPYR_OK;
}

static size_t row_size(int dimension) {
    return (size_t)(dimension + 1) * sizeof(uint32_t);
}

gpyr_status gp_map_allocate(gpyr_context *context, int dimension, int64_t count, gpyr_map **map) {
    GP_TRY(gp_require_storable(context, count));
    const gpyr_map model = {
        .dimension = dimension, .count = count, .limit = count, .capacity = count};
    gpyr_map *made = NULL;
    GP_TRY(start(context, model, &made));
    made->alpha = gp_alloc(context, count, row_size(dimension));
    if (!made->alpha) {
        gp_free(made);
        return GPYR_ERROR_MEMORY;
    }
    *map = made;
    return GPYR_OK;
}

gpyr_status gp_map_compute(gpyr_context *context, int dimension, int64_t count, int64_t limit,
                           const gp_map_class *computed, void *state, gpyr_map **map) {
    const gpyr_map model = {.dimension = dimension,
                            .count = count,
                            .limit = limit,
                            .computed = computed,
                            .state = state};
    return start(context, model, map);
}

gpyr_status gp_map_compute_from(gpyr_context *context, int dimension, int64_t count, int64_t limit,
                                const gp_map_class *computed, const void *state, size_t size,
                                gpyr_map **map) {
    void *copy = gp_duplicate(context, state, 1, size);
    const gpyr_status status =
        copy ? gp_map_compute(context, dimension, count, limit, computed, copy, map)
             : GPYR_ERROR_MEMORY;
    if (status != GPYR_OK) {
        gp_free(copy);
    }
    return status;
}

gpyr_status gpyr_map_create(gpyr_context *context, int dimension, gpyr_map **map) {
    return gp_map_allocate(context, dimension, 0, map);
}

void gpyr_map_free(gpyr_map *map) {
    if (!map) {
        return;
    }
    if (map->computed && map->computed->release) {
        map->computed->release(map->state);
    }
    gp_attributes_free(map->attributes);
    gp_free(map->alpha);
    gp_free(map);
}

gpyr_status gp_map_reserve(gpyr_context *context, gpyr_map *map, int64_t extra) {
    GP_TRY(gp_require_storable(context, map->count + gp_min(extra, INT64_MAX - map->count)));
    return gp_reserve(context, &map->alpha, &map->capacity, map->count + extra,
                      row_size(map->dimension));
}

/* A hole holds the id of the next one plus 1, so that GPYR_NONE fits. */
gpyr_dart gp_map_take_dart(gpyr_map *map) {
    gpyr_dart dart = map->first_hole;
    if (dart == GPYR_NONE) {
        dart = map->limit++;
    } else {
        map->first_hole = (int64_t)(gp_row(map, dart)[0] & ~GP_HOLE) - 1;
    }
    for (int i = 0; i <= map->dimension; i++) {
        gp_row(map, dart)[i] = (uint32_t)dart;
    }
    map->count++;
    return dart;
}

void gp_map_drop_dart(gpyr_map *map, gpyr_dart dart) {
    gp_attributes_forget(map, dart);
    gp_row(map, dart)[0] = GP_HOLE | (uint32_t)(map->first_hole + 1);
    map->first_hole = dart;
    map->count--;
}

gpyr_status gp_require_dart(gpyr_context *context, const gpyr_map *map, gpyr_dart dart) {
    if (!gp_has(map, dart)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the map has no dart %" PRId64, dart);
    }
    return GPYR_OK;
}

gpyr_status gp_require_dimension(gpyr_context *context, const gpyr_map *map, int i) {
    if (i < 0 || i > map->dimension) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a %d-G-map has no dimension %d",
                       map->dimension, i);
    }
    return GPYR_OK;
}

gpyr_status gp_require_stored(gpyr_context *context, const gpyr_map *map) {
    if (map->computed) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a computed map cannot be changed; gpyr_map_copy() gives one that can");
    }
    return GPYR_OK;
}

int gpyr_map_dimension(const gpyr_map *map) {
    return map->dimension;
}

int64_t gpyr_map_dart_count(const gpyr_map *map) {
    return map->count;
}

int64_t gpyr_map_dart_limit(const gpyr_map *map) {
    return map->limit;
}

bool gpyr_map_has_dart(const gpyr_map *map, gpyr_dart dart) {
    return gp_has(map, dart);
}

gpyr_dart gpyr_map_next_dart(const gpyr_map *map, gpyr_dart dart) {
    if (dart >= map->limit) {
        return GPYR_NONE;
    }
    const gpyr_dart next = gp_seek(map, gp_max(dart, GPYR_NONE) + 1, map->limit);
    return next < map->limit ? next : GPYR_NONE;
}

gpyr_dart gpyr_map_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return i >= 0 && i <= map->dimension && gp_has(map, dart) ? gp_alpha(map, i, dart) : GPYR_NONE;
}

/* Definition 1 at one dart. Only ids that are known to be darts are followed. */
static gpyr_status check_dart(gpyr_context *context, const gpyr_map *map, gpyr_dart dart) {
    gpyr_dart image[GPYR_MAX_DIMENSION + 1];
    for (int i = 0; i <= map->dimension; i++) {
        image[i] = gp_alpha(map, i, dart);
        if (!gp_has(map, image[i])) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "alpha_%d takes dart %" PRId64 " to %" PRId64 ", which is not a dart", i,
                           dart, image[i]);
        }
        if (gp_alpha(map, i, image[i]) != dart) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "alpha_%d is not an involution at dart %" PRId64, i, dart);
        }
    }
    /* The product of two involutions is one exactly when they commute. */
    for (int i = 0; i + 2 <= map->dimension; i++) {
        for (int j = i + 2; j <= map->dimension; j++) {
            if (gp_alpha(map, j, image[i]) != gp_alpha(map, i, image[j])) {
                return GP_FAIL(context, GPYR_ERROR_INVALID,
                               "alpha_%d alpha_%d is not an involution at dart %" PRId64, i, j,
                               dart);
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_check_darts(gpyr_context *context, const gpyr_map *map, gpyr_dart begin,
                           gpyr_dart end, int64_t *count) {
    *count = 0;
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        GP_TRY(check_dart(context, map, d));
        ++*count;
    }
    return GPYR_OK;
}

typedef struct checking {
    const gpyr_map *map;
    _Atomic int64_t darts;
} checking;

static gpyr_status check_darts(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    checking *job = user;
    int64_t darts = 0;
    GP_TRY(gp_check_darts(context, job->map, begin, end, &darts));
    job->darts += darts;
    return GPYR_OK;
}

gpyr_status gpyr_map_check(gpyr_context *context, const gpyr_map *map) {
    checking job = {.map = map};
    GP_TRY(gp_parallel(context, "checking a map", map->limit, GP_DARTS_A_PIECE, check_darts, &job));
    if (job.darts != map->count) {
        return GP_FAIL(context, GPYR_ERROR_INVALID, "the map has %" PRId64 " darts, not %" PRId64,
                       (int64_t)job.darts, map->count);
    }
    return GPYR_OK;
}
