/* A pyramid as named arrays. */
#include "gmap/attribute.h"
#include "gmap/lattice.h"
#include "gmap/paired.h"
#include "pyramid/implicit.h"

#include <string.h>

const char *const gp_map_kind_names[GP_MAP_KINDS] = {"stored", "grid", "same", "computed"};

gp_map_kind gp_level_kind(const gpyr_pyramid *pyramid, int level) {
    const gp_level *it = &pyramid->levels[level];
    if (gp_is_listed(it->map)) {
        return GP_MAP_STORED;
    }
    if (level == 0) {
        return gp_grid_lattice(it->map) ? GP_MAP_GRID : GP_MAP_COMPUTED;
    }
    const gpyr_map *below = pyramid->levels[level - 1].map;
    const bool keeps_all = !it->down.items && !it->downward && it->map->count == below->count;
    return keeps_all && gp_is_listed(below) ? GP_MAP_SAME : GP_MAP_COMPUTED;
}

/* An unused id has a row of -1, whatever the map keeps there. */
static void fill_alpha(const void *source, int64_t begin, int64_t end, void *into) {
    const gpyr_map *map = source;
    const int columns = map->dimension + 1;
    uint32_t *rows = into;
    const uint32_t *own = gp_listed_rows(map, begin / columns, end / columns, rows);
    if (own != rows) {
        memcpy(rows, own, (size_t)(end - begin) * sizeof *rows);
    }
    for (int64_t at = 0; map->count < map->limit && at < end - begin; at += columns) {
        if (rows[at] & GP_HOLE) {
            memset(rows + at, 0xff, (size_t)columns * sizeof *rows);
        }
    }
}

static void fill_involution(const void *map, int i, int64_t begin, int64_t end, void *into) {
    gp_paired_column(map, i, begin, end, into);
}

static gpyr_status save_alpha(gpyr_context *context, const gpyr_map *map, gp_store *store,
                              const char *name) {
    const gp_array array = {.type = GPYR_INT32,
                            .rank = 2,
                            .shape = {map->limit, map->dimension + 1},
                            .fill = fill_alpha,
                            .fill_column = gp_is_paired(map) ? fill_involution : NULL,
                            .source = map};
    return gp_write_filled(context, store, name, &array);
}

/* The width of the links depends on the level below alone. */
static bool has_wide_links(const gp_level *level) {
    return level[-1].map->limit > INT32_MAX;
}

static void fill_down(const void *source, int64_t begin, int64_t end, void *into) {
    const gp_level level = *(const gp_level *)source;
    const gp_links links = {.items = into, .wide = has_wide_links(source)};
    if (level.down.paired && !level.down.wide && !links.wide) {
        gp_spell_pairs(level.down.items, 1, begin, end, into);
        return;
    }
    for (gpyr_dart id = begin; id < end; id++) {
        gp_links_set(links, id - begin, gp_has(level.map, id) ? gp_down(&level, id) : GPYR_NONE);
    }
}

static gpyr_status save_down(gpyr_context *context, const gp_level *level, gp_store *store,
                             const char *name) {
    const gp_array array = {.type = has_wide_links(level) ? GPYR_INT64 : GPYR_INT32,
                            .rank = 1,
                            .shape = {level->map->limit},
                            .fill = fill_down,
                            .source = level};
    return gp_write_filled(context, store, name, &array);
}

static gpyr_status save_step(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gp_store *store) {
    const gp_level *it = &pyramid->levels[level];
    const gpyr_map *below = pyramid->levels[level - 1].map;
    if (it->downward) {
        GP_TRY(gp_write_integer(context, store, gp_name("levels/%d/downward", level).text, 1));
    }
    if (it->down.items) {
        GP_TRY(save_down(context, it, store, gp_name("levels/%d/down", level).text));
    }
    if (pyramid->implicit) {
        return GPYR_OK;
    }
    if (it->marks) {
        return gp_write_table(context, store, gp_name("levels/%d/kernel", level).text, GPYR_UINT8,
                              below->limit, 0, it->marks);
    }
    return gp_write_integer(context, store, gp_name("levels/%d/mark", level).text, it->uniform);
}

gpyr_status gp_level_save(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          gp_store *store) {
    const gp_level *it = &pyramid->levels[level];
    const gp_map_kind kind = gp_level_kind(pyramid, level);
    GP_TRY(store->write_text(context, store, gp_name("levels/%d/name", level).text, it->name));
    GP_TRY(store->write_text(context, store, gp_name("levels/%d/map", level).text,
                             gp_map_kind_names[kind]));
    GP_TRY(
        gp_write_integer(context, store, gp_name("levels/%d/darts", level).text, it->map->count));
    if (kind == GP_MAP_STORED) {
        GP_TRY(save_alpha(context, it->map, store, gp_name("levels/%d/alpha", level).text));
    }
    return level > 0 ? save_step(context, pyramid, level, store) : GPYR_OK;
}

static gpyr_status save_attribute(gpyr_context *context, const gpyr_attribute *attribute,
                                  gp_store *store, const char *group) {
    const gpyr_attribute_spec *spec = &attribute->spec;
    GP_TRY(store->write_text(context, store, gp_name("%s/name", group).text, spec->name));
    GP_TRY(gp_write_integer(context, store, gp_name("%s/dimension", group).text, spec->dimension));
    GP_TRY(store->write_text(context, store, gp_name("%s/reducer", group).text,
                             gpyr_attribute_reducer_name(attribute)));
    gpyr_list darts = {0};
    void *values = NULL;
    gpyr_status status = gp_attribute_dump(context, attribute, &darts, &values);
    if (status == GPYR_OK) {
        status = gp_write_table(context, store, gp_name("%s/darts", group).text, GPYR_INT64,
                                darts.count, 0, darts.items);
    }
    if (status == GPYR_OK) {
        status = gp_write_table(context, store, gp_name("%s/values", group).text, spec->type,
                                darts.count, gp_max(spec->components, 1), values);
    }
    gpyr_list_free(&darts);
    gp_free(values);
    return status;
}

/* Groups are numbered, since a user's name may hold any byte. */
static gpyr_status save_attributes(gpyr_context *context, const gpyr_map *map, int level,
                                   gp_store *store) {
    int index = 0;
    for (const gpyr_attribute *it = gpyr_map_attribute_at(map, 0); it; it = it->next) {
        const gp_store_name group = gp_name("levels/%d/attributes/%d", level, index++);
        GP_TRY(save_attribute(context, it, store, group.text));
    }
    return gp_write_integer(context, store, gp_name("levels/%d/attribute_count", level).text,
                            index);
}

static gpyr_status save_shape(gpyr_context *context, const gp_lattice *lattice, gp_store *store) {
    int64_t shape[GPYR_MAX_DIMENSION];
    for (int axis = 0; axis < lattice->dimension; axis++) {
        shape[axis] = lattice->size[lattice->dimension - 1 - axis];
    }
    const gp_array array = {
        .type = GPYR_INT64, .rank = 1, .shape = {lattice->dimension}, .data = shape, .note = true};
    return store->write(context, store, "shape", &array);
}

gpyr_status gp_header_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const gpyr_map *base = pyramid->levels[0].map;
    const bool implicit = gpyr_pyramid_encoding(pyramid) == GPYR_IMPLICIT;
    GP_TRY(store->write_text(context, store, "scheme", pyramid->scheme->name));
    GP_TRY(store->write_text(context, store, "encoding", implicit ? "implicit" : "explicit"));
    GP_TRY(gp_write_integer(context, store, "dimension", base->dimension));
    GP_TRY(gp_write_integer(context, store, "level_count", pyramid->count));
    return gp_grid_lattice(base) ? save_shape(context, gp_grid_lattice(base), store) : GPYR_OK;
}

gpyr_status gp_pyramid_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    GP_TRY(gp_require_unedited(context, pyramid));
    if (pyramid->lent_attributes) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "an open editor holds the pyramid's attributes; close it first");
    }
    GP_TRY(gp_header_save(context, pyramid, store));
    for (int level = 0; level < pyramid->count; level++) {
        GP_TRY(gp_level_save(context, pyramid, level, store));
        GP_TRY(save_attributes(context, pyramid->levels[level].map, level, store));
    }
    if (pyramid->implicit) {
        GP_TRY(gp_implicit_save(context, pyramid->implicit, store));
    }
    return pyramid->scheme->save ? pyramid->scheme->save(context, pyramid, store) : GPYR_OK;
}
