/* Labels, boundary matrices and regions as named arrays. */
#include "levels/scene/store.h"

#include <string.h>

static gp_array boundary_array(const gp_scene *scene) {
    const gpyr_layout *layout = &scene->frame.layout;
    gp_array array = {
        .type = GPYR_UINT8, .rank = layout->dimension, .data = scene->boundary, .runs = true};
    for (int axis = 0; axis < array.rank; axis++) {
        array.shape[axis] = layout->shape[axis] + 1;
    }
    return array;
}

/* The labels of some pixels, from the runs. */
static void fill_labels(const void *source, int64_t begin, int64_t end, void *into) {
    const gp_scene *scene = source;
    const int64_t width = scene->frame.lattice->size[0];
    for (int64_t row = begin / width; row * width < end; row++) {
        int64_t stop = gp_min(end, (row + 1) * width);
        for (int64_t k = scene->row_start[row + 1] - 1; k >= scene->row_start[row]; k--) {
            const int64_t start = gp_max(begin, row * width + scene->runs[k].x);
            gp_integer_fill(scene->frame.layout.type, into, start - begin, stop - start,
                            scene->regions[scene->runs[k].region].label);
            stop = gp_min(stop, start);
        }
    }
}

static gpyr_status save_labels(gpyr_context *context, const gp_scene *scene, gp_store *store) {
    const gpyr_layout *layout = &scene->frame.layout;
    gp_array array = {.type = layout->type,
                      .rank = layout->dimension,
                      .runs = true,
                      .fill = fill_labels,
                      .source = scene};
    memcpy(array.shape, layout->shape, sizeof layout->shape);
    return gp_write_filled(context, store, "labels", &array);
}

/* The columns of the regions table. All but the parents follow from the labels. */
enum { LABEL, SIZE, FIRST_PIXEL, PARENT, COLUMNS };

static const char *const column_names[COLUMNS] = {"regions/label", "regions/size",
                                                  "regions/first_pixel", "regions/parent"};

static uint64_t table_entry(const gp_scene *scene, int64_t row, int index) {
    static const int64_t outside[COLUMNS] = {0, 0, GPYR_NONE, GPYR_NONE};
    const gp_region *region = &scene->regions[row];
    const uint64_t entries[COLUMNS] = {region->label, (uint64_t)region->size,
                                       (uint64_t)region->first_pixel, region->parent};
    return row == 0 ? (uint64_t)outside[index] : entries[index];
}

typedef struct column {
    const gp_scene *scene;
    int index;
    gpyr_type type;
} column;

static void fill_column(const void *source, int64_t begin, int64_t end, void *into) {
    const column it = *(const column *)source;
    for (int64_t row = begin; row < end; row++) {
        gp_integer_fill(it.type, into, row - begin, 1, table_entry(it.scene, row, it.index));
    }
}

static gpyr_status save_columns(gpyr_context *context, const gp_scene *scene, int count,
                                gp_store *store) {
    for (int index = 0; index < count; index++) {
        const column it = {scene, index, index == LABEL ? scene->frame.layout.type : GPYR_INT64};
        const gp_array array = {.type = it.type,
                                .rank = 1,
                                .shape = {scene->region_count + 1},
                                .fill = fill_column,
                                .source = &it};
        GP_TRY(gp_write_filled(context, store, column_names[index], &array));
    }
    return GPYR_OK;
}

/* A modeler on its way up finds the inclusion tree along with its third level. */
static bool has_tree(const gpyr_pyramid *pyramid) {
    return pyramid->count > 2 || gp_level_kind(pyramid, pyramid->count - 1) == GP_MAP_STORED;
}

gpyr_status gp_scene_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const gp_scene *scene = gp_scene_of(pyramid);
    GP_TRY(gp_frame_save(context, &scene->frame, store));
    GP_TRY(save_labels(context, scene, store));
    const gp_array boundary = boundary_array(scene);
    GP_TRY(store->write(context, store, "boundary", &boundary));
    GP_TRY(save_columns(context, scene, has_tree(pyramid) ? COLUMNS : PARENT, store));
    return gp_embedding_save(context, pyramid, store);
}

static gpyr_status load_parents(gpyr_context *context, gp_store *store, gp_scene *scene) {
    const int64_t rows = scene->region_count + 1;
    int64_t *parents = NULL;
    GP_TRY(gp_read_table(context, store, column_names[PARENT], GPYR_INT64, rows, 0, &parents));
    /* A region is inside its parent, which therefore starts earlier. */
    int64_t row = parents[0] == GPYR_NONE;
    for (; row > 0 && row < rows && parents[row] >= 0 && parents[row] < row; row++) {
        scene->regions[row].parent = (uint32_t)parents[row];
    }
    gp_free(parents);
    return row == rows ? GPYR_OK
                       : GP_FAIL(context, GPYR_ERROR_INVALID,
                                 "%s[%" PRId64 "] is not a region around that one",
                                 column_names[PARENT], row);
}

/* Scanning the labels again gives the runs, which are not saved. */
static gpyr_status load_scene(gpyr_context *context, gp_store *store, const gp_scene_plan *plan,
                              gpyr_pyramid **pyramid) {
    gpyr_image *labels = NULL;
    GP_TRY(gp_image_load(context, store, "labels", &labels));
    gpyr_status status = GPYR_ERROR_FORMAT;
    if (gp_image_is_labels(labels) && labels->layout.dimension == plan->dimension) {
        status = gp_scene_pyramid(context, labels, plan->scheme, plan->state_size, pyramid);
    } else {
        gp_say(context, "the labels are not a %dD array of integers", plan->dimension);
    }
    gpyr_image_free(labels);
    GP_TRY(status);
    gp_scene *scene = gp_scene_of(*pyramid);
    gp_array boundary = boundary_array(scene);
    GP_TRY(store->read(context, store, "boundary", &boundary));
    gp_verifier verifier = gp_verifier_of(store);
    return save_columns(context, scene, PARENT, &verifier.store);
}

static gpyr_status add_level(gpyr_context *context, gp_store *store, const gp_scene_plan *plan,
                             gpyr_pyramid *pyramid) {
    const int level = pyramid->count;
    if (level < plan->first_stored) {
        int64_t darts = 0;
        GP_TRY(gp_read_integer(context, store, gp_name("levels/%d/darts", level).text, 0,
                               gp_top(pyramid)->map->count, &darts));
        GP_TRY(gp_scene_add_level(context, pyramid, plan->names[level], darts));
        return gp_level_confirm(context, store, pyramid, level);
    }
    if (plan->add_top && level == plan->level_count - 1) {
        GP_TRY(plan->add_top(context, pyramid));
        return gp_level_confirm(context, store, pyramid, level);
    }
    GP_TRY(gp_level_load(context, store, NULL, pyramid));
    if (strcmp(gp_top(pyramid)->name, plan->names[level]) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "level %d is not the scheme's level \"%s\"",
                       level, plan->names[level]);
    }
    return GPYR_OK;
}

gpyr_status gp_scene_load(gpyr_context *context, gp_store *store, const gp_scene_plan *plan,
                          gpyr_pyramid **pyramid) {
    int64_t count = 0;
    GP_TRY(gp_read_integer(context, store, "level_count", plan->level_count, plan->level_count,
                           &count));
    GP_TRY(load_scene(context, store, plan, pyramid));
    GP_TRY(gp_level_confirm(context, store, *pyramid, 0));
    while ((*pyramid)->count < (plan->downward ? plan->first_stored : count)) {
        GP_TRY(add_level(context, store, plan, *pyramid));
    }
    return plan->downward || has_tree(*pyramid)
               ? load_parents(context, store, gp_scene_of(*pyramid))
               : GPYR_OK;
}
