/* A pyramid in numbers, from the pyramid itself or from the notes of its file. */
#include "levels/geometry/info.h"

#include "gmap/attribute.h"
#include "levels/geometry/geometry.h"
#include "levels/image/calibration.h"
#include "levels/image/legend.h"
#include "levels/image/store.h"

#include <limits.h>
#include <string.h>

/* A summary, and what it points to. */
typedef struct holder {
    gpyr_info info;
    gp_frame frame;
    void **blocks;
    int64_t count, capacity;
} holder;

void gpyr_info_free(gpyr_info *info) {
    holder *self = (holder *)info;
    if (self) {
        while (self->count > 0) {
            gp_free(self->blocks[--self->count]);
        }
        gp_free(self->blocks);
        gp_frame_release(&self->frame);
        gp_free(self);
    }
}

/* Takes a block over and returns it; NULL if that fails, or if the block is. */
static void *keep(gpyr_context *context, holder *self, void *block) {
    if (!block || gp_reserve(context, &self->blocks, &self->capacity, self->count + 1,
                             sizeof block) != GPYR_OK) {
        gp_free(block);
        return NULL;
    }
    return self->blocks[self->count++] = block;
}

static gpyr_status keep_copy(gpyr_context *context, holder *self, const char *text,
                             const char **copy) {
    *copy = keep(context, self, gp_duplicate(context, text, (int64_t)strlen(text) + 1, 1));
    return *copy ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status hand_over(gpyr_status status, holder *self, gpyr_info **info) {
    if (status != GPYR_OK) {
        gpyr_info_free(&self->info);
        return status;
    }
    if (self->frame.layout.dimension > 0) {
        self->info.layout = &self->frame.layout;
        gp_frame_calibration(&self->frame, &self->info.calibration);
    }
    *info = &self->info;
    return GPYR_OK;
}

static gpyr_status describe_level(gpyr_context *context, holder *self, const gpyr_pyramid *pyramid,
                                  int index, gpyr_level_info *level) {
    const gpyr_map *map = pyramid->levels[index].map;
    GP_TRY(keep_copy(context, self, pyramid->levels[index].name, &level->name));
    level->darts = map->count;
    level->regions = gpyr_pyramid_region_count(pyramid, index);
    GP_TRY(gpyr_pyramid_count_cells(context, pyramid, index, level->cells));
    for (const gpyr_attribute *it = gpyr_map_attribute_at(map, 0); it; it = it->next) {
        level->attribute_count++;
    }
    gpyr_attribute_info *next =
        keep(context, self, gp_alloc(context, level->attribute_count, sizeof *next));
    if (!next) {
        return GPYR_ERROR_MEMORY;
    }
    level->attributes = next;
    for (const gpyr_attribute *it = gpyr_map_attribute_at(map, 0); it; it = it->next, next++) {
        *next = (gpyr_attribute_info){.reducer = gpyr_attribute_reducer_name(it),
                                      .dimension = it->spec.dimension,
                                      .type = it->spec.type,
                                      .components = it->spec.components};
        GP_TRY(keep_copy(context, self, it->spec.name, &next->name));
    }
    return GPYR_OK;
}

static gpyr_status describe(gpyr_context *context, holder *self, const gpyr_pyramid *pyramid) {
    gpyr_level_info *levels =
        keep(context, self, gp_alloc_zeroed(context, pyramid->count, sizeof *levels));
    if (!levels) {
        return GPYR_ERROR_MEMORY;
    }
    self->info = (gpyr_info){.scheme = pyramid->scheme->name,
                             .dimension = gpyr_pyramid_dimension(pyramid),
                             .level_count = pyramid->count,
                             .levels = levels};
    const gp_frame *frame = gp_frame_of(pyramid);
    if (frame) {
        self->frame =
            (gp_frame){frame->layout, frame->metadata, gp_legend_hold(frame->legend), NULL};
    }
    for (int level = 0; level < pyramid->count; level++) {
        GP_TRY(describe_level(context, self, pyramid, level, &levels[level]));
    }
    return GPYR_OK;
}

gpyr_status gpyr_info_create(gpyr_context *context, const gpyr_pyramid *pyramid, gpyr_info **info) {
    holder *self = gp_alloc_zeroed(context, 1, sizeof *self);
    return self ? hand_over(describe(context, self, pyramid), self, info) : GPYR_ERROR_MEMORY;
}

static gp_array cells_note(int dimension, int64_t *cells) {
    return (gp_array){
        .type = GPYR_INT64, .rank = 1, .shape = {dimension + 1}, .data = cells, .note = true};
}

gpyr_status gp_info_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    for (int level = 0; level < pyramid->count; level++) {
        int64_t cells[GPYR_MAX_DIMENSION + 1];
        GP_TRY(gpyr_pyramid_count_cells(context, pyramid, level, cells));
        const gp_array note = cells_note(gpyr_pyramid_dimension(pyramid), cells);
        GP_TRY(store->write(context, store, gp_name("levels/%d/cell_counts", level).text, &note));
        GP_TRY(gp_write_integer(context, store, gp_name("levels/%d/region_count", level).text,
                                gpyr_pyramid_region_count(pyramid, level)));
    }
    return GPYR_OK;
}

static gpyr_status read_name(gpyr_context *context, holder *self, gp_store *store,
                             const char *group, const char **name) {
    char *text = NULL;
    GP_TRY(store->read_text(context, store, gp_name("%s/name", group).text, &text));
    *name = keep(context, self, text);
    return *name ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status read_attribute(gpyr_context *context, holder *self, gp_store *store,
                                  const char *group, gpyr_attribute_info *attribute) {
    int64_t dimension = 0;
    int reducer = 0;
    gp_array values = {0};
    GP_TRY(gp_read_integer(context, store, gp_name("%s/dimension", group).text, 0,
                           self->info.dimension, &dimension));
    GP_TRY(gp_read_choice(context, store, gp_name("%s/reducer", group).text, gp_reducer_names,
                          GP_REDUCER_NAMES, &reducer));
    GP_TRY(store->describe(context, store, gp_name("%s/values", group).text, &values));
    *attribute = (gpyr_attribute_info){.reducer = gp_reducer_names[reducer],
                                       .dimension = (int)dimension,
                                       .type = values.type,
                                       .components = (int)gp_min(values.shape[1], INT_MAX)};
    return read_name(context, self, store, group, &attribute->name);
}

static gpyr_status read_level(gpyr_context *context, holder *self, gp_store *store,
                              const char *group, gpyr_level_info *level) {
    gp_array cells = cells_note(self->info.dimension, level->cells);
    int64_t count = 0;
    GP_TRY(read_name(context, self, store, group, &level->name));
    GP_TRY(gp_read_integer(context, store, gp_name("%s/darts", group).text, 0, INT64_MAX,
                           &level->darts));
    GP_TRY(store->read(context, store, gp_name("%s/cell_counts", group).text, &cells));
    GP_TRY(gp_read_integer(context, store, gp_name("%s/region_count", group).text, GPYR_NONE,
                           INT64_MAX, &level->regions));
    GP_TRY(gp_read_integer(context, store, gp_name("%s/attribute_count", group).text, 0, INT_MAX,
                           &count));
    /* The last must be there before room is made for all. */
    const gp_store_name last = gp_name("%s/attributes/%" PRId64, group, count - 1);
    if (count > 0 && !store->has(store, last.text)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is missing", last.text);
    }
    gpyr_attribute_info *attributes =
        keep(context, self, gp_alloc(context, count, sizeof *attributes));
    level->attributes = attributes;
    level->attribute_count = (int)count;
    for (int k = 0; attributes && k < count; k++) {
        GP_TRY(read_attribute(context, self, store, gp_name("%s/attributes/%d", group, k).text,
                              &attributes[k]));
    }
    return attributes ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status read_all(gpyr_context *context, holder *self, gp_store *store) {
    static const char *const schemes[] = {[GP_SCHEME_CUSTOM] = "custom",
                                          [GP_SCHEME_TOPOLOGICAL] = "topological",
                                          [GP_SCHEME_MODELER] = "modeler",
                                          [GP_SCHEME_IRREGULAR] = "irregular"};
    int scheme = 0, count = 0;
    int64_t dimension = 0;
    GP_TRY(gp_read_choice(context, store, "scheme", schemes, GP_LENGTH(schemes), &scheme));
    GP_TRY(gp_read_integer(context, store, "dimension", 0, GPYR_MAX_DIMENSION, &dimension));
    GP_TRY(gp_read_level_count(context, store, &count));
    GP_TRY(scheme == GP_SCHEME_CUSTOM ? GPYR_OK : gp_frame_load(context, store, &self->frame));
    gpyr_level_info *levels = keep(context, self, gp_alloc_zeroed(context, count, sizeof *levels));
    self->info = (gpyr_info){.scheme = schemes[scheme],
                             .dimension = (int)dimension,
                             .level_count = count,
                             .levels = levels};
    for (int level = 0; levels && level < count; level++) {
        GP_TRY(read_level(context, self, store, gp_name("levels/%d", level).text, &levels[level]));
    }
    return levels ? GPYR_OK : GPYR_ERROR_MEMORY;
}

gpyr_status gp_info_load(gpyr_context *context, gp_store *store, gpyr_info **info) {
    holder *self = gp_alloc_zeroed(context, 1, sizeof *self);
    return self ? hand_over(read_all(context, self, store), self, info) : GPYR_ERROR_MEMORY;
}
