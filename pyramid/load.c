/* Levels from named arrays. Every id is checked against its range before it is used. */
#include "gmap/attribute.h"
#include "pyramid/store.h"

#include <limits.h>
#include <stdatomic.h>

enum { DARTS_PER_PIECE = 1 << 18 };

typedef struct alpha_job {
    const gpyr_map *map;
    const char *name;
    atomic_bool has_gaps;
} alpha_job;

/* Whether a row is all -1, as that of an unused id is in a file. */
static bool is_gap(const gpyr_map *map, gpyr_dart id) {
    bool gap = true;
    for (int i = 0; gap && i <= map->dimension; i++) {
        gap = gp_row(map, id)[i] == UINT32_MAX;
    }
    return gap;
}

static gpyr_status refuse_row(gpyr_context *context, const char *name, gpyr_dart id) {
    return GP_FAIL(context, GPYR_ERROR_INVALID, "%s[%" PRId64 "] names a dart that does not exist",
                   name, id);
}

static gpyr_status check_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    alpha_job *job = user;
    const gpyr_map *map = job->map;
    const int64_t columns = map->dimension + 1;
    for (int64_t entry = begin * columns; entry < end * columns; entry++) {
        if (map->alpha[entry] >= map->limit) {
            if (!is_gap(map, entry / columns)) {
                return refuse_row(context, job->name, entry / columns);
            }
            job->has_gaps = true;
        }
    }
    return GPYR_OK;
}

static gpyr_status open_gaps(gpyr_context *context, const char *name, gpyr_map *map) {
    for (gpyr_dart id = 0; id < map->limit; id++) {
        for (int i = 0; i <= map->dimension && !is_gap(map, id); i++) {
            if (is_gap(map, gp_row(map, id)[i])) {
                return refuse_row(context, name, id);
            }
        }
    }
    for (gpyr_dart id = map->limit - 1; id >= 0; id--) {
        if (is_gap(map, id)) {
            gp_map_drop_dart(map, id);
        }
    }
    return GPYR_OK;
}

/* Sets `*map` as soon as it has one. */
static gpyr_status read_alpha(gpyr_context *context, gp_store *store, int level, gpyr_map **map) {
    const gp_store_name name = gp_name("levels/%d/alpha", level);
    int64_t dimension = 0;
    GP_TRY(gp_read_integer(context, store, "dimension", 0, GPYR_MAX_DIMENSION, &dimension));
    gp_array saved = {0};
    gp_array array = {.type = GPYR_INT32, .rank = 2, .shape = {GP_ANY_LENGTH, dimension + 1}};
    GP_TRY(store->describe(context, store, name.text, &saved));
    GP_TRY(gp_array_match(context, name.text, &saved, &array));
    GP_TRY(gp_map_allocate(context, (int)dimension, array.shape[0], map));
    if (array.shape[0] == 0) {
        return GPYR_OK;
    }
    array.data = (*map)->alpha;
    GP_TRY(store->read(context, store, name.text, &array));
    alpha_job job = {.map = *map, .name = name.text};
    GP_TRY(gp_parallel(context, "loading", array.shape[0], DARTS_PER_PIECE, check_rows, &job));
    return job.has_gaps ? open_gaps(context, name.text, *map) : GPYR_OK;
}

static gpyr_status read_grid(gpyr_context *context, gp_store *store, gpyr_map **map) {
    int dimension = 0;
    int64_t shape[GPYR_MAX_DIMENSION];
    GP_TRY(gp_read_shape(context, store, &dimension, shape));
    return gpyr_map_create_grid(context, dimension, shape, map);
}

/* What the notes of a level say of its map. */
typedef struct saved_map {
    int kind;
    int64_t darts;
} saved_map;

static gpyr_status read_notes(gpyr_context *context, gp_store *store, int level, saved_map *saved) {
    const gp_store_name name = gp_name("levels/%d/map", level);
    GP_TRY(
        gp_read_choice(context, store, name.text, gp_map_kind_names, GP_MAP_KINDS, &saved->kind));
    if (saved->kind != GP_MAP_STORED && (saved->kind == GP_MAP_GRID) != (level == 0)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s cannot be \"%s\"", name.text,
                       gp_map_kind_names[saved->kind]);
    }
    return gp_read_integer(context, store, gp_name("levels/%d/darts", level).text, 0, INT64_MAX,
                           &saved->darts);
}

/* Hands over a map that was made with this status if it has the darts that were saved. */
static gpyr_status accept_map(gpyr_context *context, gpyr_status status, int level, saved_map saved,
                              gpyr_map *made, gpyr_map **map) {
    if (status == GPYR_OK && made->count != saved.darts) {
        status = GP_FAIL(context, GPYR_ERROR_INVALID,
                         "level %d has %" PRId64 " darts, not the %" PRId64 " that were saved",
                         level, made->count, saved.darts);
    }
    if (status == GPYR_OK) {
        *map = made;
    } else {
        gpyr_map_free(made);
    }
    return status;
}

/* A map of any kind but computed. */
static gpyr_status read_map(gpyr_context *context, gp_store *store, int level, saved_map saved,
                            gpyr_map **map) {
    gpyr_map *made = NULL;
    const gpyr_status status =
        saved.kind == GP_MAP_GRID
            ? read_grid(context, store, &made)
            : read_alpha(context, store, level - (saved.kind == GP_MAP_SAME), &made);
    return accept_map(context, status, level, saved, made, map);
}

gpyr_status gp_map_load(gpyr_context *context, gp_store *store, int level, gpyr_map **map) {
    saved_map saved = {0};
    GP_TRY(read_notes(context, store, level, &saved));
    *map = NULL;
    return saved.kind == GP_MAP_COMPUTED ? GPYR_OK : read_map(context, store, level, saved, map);
}

static gpyr_status load_next_map(gpyr_context *context, gp_store *store, gp_level_maker *make,
                                 const gpyr_pyramid *pyramid, gpyr_map **map) {
    const int level = pyramid->count;
    saved_map saved = {0};
    GP_TRY(read_notes(context, store, level, &saved));
    if (saved.kind == GP_MAP_STORED || saved.kind == GP_MAP_GRID) {
        return read_map(context, store, level, saved, map);
    }
    if (!make) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "level %d must be stored", level);
    }
    gpyr_map *made = NULL;
    const gpyr_status status = make(context, pyramid, saved.darts, &made);
    return accept_map(context, status, level, saved, made, map);
}

static gpyr_status load_down(gpyr_context *context, gp_store *store, const char *name,
                             const gpyr_map *below, gp_level *level) {
    GP_TRY(gp_read_links(context, store, name, level->map->limit, below->limit, &level->down));
    gpyr_dart previous = GPYR_NONE;
    for (gpyr_dart id = 0; id < level->map->limit; id++) {
        const gpyr_dart link = gp_links_get(level->down, id);
        if (link <= previous) {
            return gp_level_index(context, level);
        }
        previous = link;
    }
    return GPYR_OK;
}

static gpyr_status check_mark(gpyr_context *context, const char *name, gp_mark mark,
                              const gpyr_map *below) {
    if (mark != 0 && !gp_mark_is_valid(mark, below->dimension)) {
        return GP_FAIL(context, GPYR_ERROR_INVALID, "%s holds %d, which is no operation", name,
                       mark);
    }
    return GPYR_OK;
}

typedef struct kernel_job {
    const char *name;
    const gpyr_map *below;
    const gp_mark *marks;
} kernel_job;

static gpyr_status check_marks(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const kernel_job *job = user;
    for (gpyr_dart id = begin; id < end; id++) {
        GP_TRY(check_mark(context, job->name, job->marks[id], job->below));
        if (job->marks[id] != 0 && !gp_has(job->below, id)) {
            return refuse_row(context, job->name, id);
        }
    }
    return GPYR_OK;
}

static gpyr_status load_kernel(gpyr_context *context, gp_store *store, int index,
                               const gpyr_map *below, gp_level *level) {
    const gp_store_name kernel = gp_name("levels/%d/kernel", index);
    if (store->has(store, kernel.text)) {
        GP_TRY(
            gp_read_table(context, store, kernel.text, GPYR_UINT8, below->limit, 0, &level->marks));
        kernel_job job = {kernel.text, below, level->marks};
        return gp_parallel(context, "loading", below->limit, DARTS_PER_PIECE, check_marks, &job);
    }
    const gp_store_name mark = gp_name("levels/%d/mark", index);
    int64_t uniform = 0;
    GP_TRY(gp_read_integer(context, store, mark.text, 0, UINT8_MAX, &uniform));
    level->uniform = (gp_mark)uniform;
    return check_mark(context, mark.text, level->uniform, below);
}

static gpyr_status load_step(gpyr_context *context, gp_store *store, const gpyr_pyramid *pyramid,
                             gp_level *level) {
    const gpyr_map *below = gp_top(pyramid)->map;
    const gp_store_name down = gp_name("levels/%d/down", pyramid->count);
    if (store->has(store, down.text)) {
        GP_TRY(load_down(context, store, down.text, below, level));
    }
    return pyramid->implicit ? GPYR_OK : load_kernel(context, store, pyramid->count, below, level);
}

gpyr_status gp_level_load(gpyr_context *context, gp_store *store, gp_level_maker *make,
                          gpyr_pyramid *pyramid) {
    char *name = NULL;
    GP_TRY(store->read_text(context, store, gp_name("levels/%d/name", pyramid->count).text, &name));
    gp_level level = {0};
    gpyr_status status = load_next_map(context, store, make, pyramid, &level.map);
    if (status == GPYR_OK && pyramid->count > 0) {
        status = load_step(context, store, pyramid, &level);
    }
    if (status == GPYR_OK) {
        status = gp_pyramid_add(context, pyramid, name, level);
    } else {
        gp_level_release(&level);
    }
    gp_free(name);
    return status;
}

gpyr_status gp_level_confirm(gpyr_context *context, gp_store *store, const gpyr_pyramid *pyramid,
                             int level) {
    gp_verifier verifier = gp_verifier_of(store);
    return gp_level_save(context, pyramid, level, &verifier.store);
}

/* The parts of a saved attribute, which the caller releases. */
typedef struct saved_attribute {
    char *name;
    gp_array darts, values;
} saved_attribute;

static gpyr_status load_attribute(gpyr_context *context, gp_store *store, const char *group,
                                  saved_attribute *saved, gpyr_map *map) {
    const gp_store_name values = gp_name("%s/values", group);
    int64_t dimension = 0;
    GP_TRY(store->read_text(context, store, gp_name("%s/name", group).text, &saved->name));
    GP_TRY(gp_read_integer(context, store, gp_name("%s/dimension", group).text, 0, map->dimension,
                           &dimension));
    int reducer = GPYR_REDUCE_FIRST;
    if (store->version != 1) {
        GP_TRY(gp_read_choice(context, store, gp_name("%s/reducer", group).text, gp_reducer_names,
                              GP_REDUCER_NAMES, &reducer));
    }
    saved->darts = (gp_array){.type = GPYR_INT64, .rank = 1, .shape = {GP_ANY_LENGTH}};
    GP_TRY(store->read(context, store, gp_name("%s/darts", group).text, &saved->darts));
    gp_array found = {0};
    GP_TRY(store->describe(context, store, values.text, &found));
    const int64_t count = saved->darts.shape[0];
    const int components = (int)gp_max(1, gp_min(found.shape[1], INT_MAX));
    saved->values = (gp_array){.type = found.type, .rank = 2, .shape = {count, components}};
    GP_TRY(store->read(context, store, values.text, &saved->values));
    const gpyr_attribute_spec spec = {.name = saved->name,
                                      .dimension = (int)dimension,
                                      .type = found.type,
                                      .components = components};
    return gp_attribute_restore_saved(context, map, spec, reducer, count, saved->darts.data,
                                      saved->values.data);
}

gpyr_status gp_attributes_load(gpyr_context *context, gp_store *store, int level, gpyr_map *map) {
    int64_t count = 0;
    GP_TRY(gp_read_integer(context, store, gp_name("levels/%d/attribute_count", level).text, 0,
                           INT_MAX, &count));
    gpyr_status status = GPYR_OK;
    for (int index = 0; status == GPYR_OK && index < count; index++) {
        const gp_store_name group = gp_name("levels/%d/attributes/%d", level, index);
        saved_attribute saved = {0};
        status = load_attribute(context, store, group.text, &saved, map);
        gp_free(saved.name);
        gp_free(saved.darts.data);
        gp_free(saved.values.data);
    }
    return status;
}
