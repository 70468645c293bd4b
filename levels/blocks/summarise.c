/* From a block to its summary. The scan of a whole image finds its parts; they are then laid out a
 * layer at a time, with the margins, and swept. */
#include "levels/blocks/windows.h"
#include "levels/scene/scene.h"

static gpyr_status check_block(gpyr_context *context, const gpyr_image *block) {
    if (!gp_image_is_labels(block)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a block must have one channel of integers");
    }
    return block->layout.dimension <= 3
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "an image in blocks has up to three dimensions, and this is %dD",
                         block->layout.dimension);
}

static gpyr_status place_block(gpyr_context *context, const gpyr_layout *layout,
                               const int64_t *shape, const int64_t *start, gpyr_summary *made) {
    made->dimension = layout->dimension;
    made->type = layout->type;
    for (int axis = 0; axis < 3; axis++) {
        const int k = layout->dimension - 1 - axis;
        made->shape[axis] = k < 0 ? 1 : shape[k];
        made->start[axis] = k < 0 ? 0 : start[k];
        made->stop[axis] = k < 0 ? 1 : gp_min(start[k], INT64_MAX / 2) + layout->shape[k];
    }
    return gp_check_box(context, made);
}

static gpyr_status list_parts(gpyr_context *context, const gp_scene *scene, gpyr_summary *made) {
    if (scene->region_count > GP_MAX_PARTS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "a summary has at most %d regions", GP_MAX_PARTS);
    }
    made->count = scene->region_count;
    made->parts = gp_alloc_zeroed(context, made->count + 1, sizeof(gp_part));
    GP_TRY(made->parts ? GPYR_OK : GPYR_ERROR_MEMORY);
    const int64_t width = made->stop[0] - made->start[0], height = made->stop[1] - made->start[1];
    for (int64_t row = 0; row < height * (made->stop[2] - made->start[2]); row++) {
        const int64_t y = made->start[1] + row % height, z = made->start[2] + row / height;
        const gp_run *end = scene->runs + scene->row_start[row + 1];
        for (const gp_run *run = scene->runs + scene->row_start[row]; run < end; run++) {
            const int64_t x = made->start[0] + run->x;
            gp_part *part = &made->parts[run->region];
            if (part->size == 0) {
                *part = (gp_part){.label = scene->regions[run->region].label,
                                  .first = (z * made->shape[1] + y) * made->shape[0] + x,
                                  .size = scene->regions[run->region].size,
                                  .start = {(int32_t)x, (int32_t)y, (int32_t)z}};
            }
            const int64_t stop = made->start[0] + (run + 1 < end ? run[1].x : width);
            part->start[0] = (int32_t)gp_min(part->start[0], x);
            part->start[1] = (int32_t)gp_min(part->start[1], y);
            part->stop[0] = (int32_t)gp_max(part->stop[0], stop);
            part->stop[1] = (int32_t)gp_max(part->stop[1], y + 1);
            part->stop[2] = (int32_t)(z + 1);
        }
    }
    return GPYR_OK;
}

/* Adds a row of the scene, or of the outside for GPYR_NONE, with its margins. */
static gpyr_status lay_row(gpyr_context *context, const gp_scene *scene, const gpyr_summary *box,
                           int64_t row, gp_sheet *layer) {
    const int64_t width = gp_extent(box, 0), margin = gp_margin(box, 0, 0);
    if (row == GPYR_NONE) {
        return gp_sheet_add(context, layer, width, width, 0);
    }
    GP_TRY(margin ? gp_sheet_add(context, layer, width, 1, 0) : GPYR_OK);
    const gp_run *run = scene->runs + scene->row_start[row];
    for (; run + 1 < scene->runs + scene->row_start[row + 1]; run++) {
        GP_TRY(gp_sheet_add(context, layer, width, margin + run[1].x, run->region));
    }
    GP_TRY(gp_sheet_add(context, layer, width, width - gp_margin(box, 0, 1), run->region));
    return gp_margin(box, 0, 1) ? gp_sheet_add(context, layer, width, width, 0) : GPYR_OK;
}

/* Gives the faces their share of a row, which is the last in `layer` and starts at `first`. */
static gpyr_status keep_faces(gpyr_context *context, gpyr_summary *made, int64_t y, int64_t z,
                              const gp_sheet *layer, int64_t first) {
    const int64_t width = gp_extent(made, 0), at[3] = {0, y, z};
    for (int side = 0; side < 2; side++) {
        if (gp_has_face(made, 0, side)) {
            GP_TRY(gp_sheet_add(context, &made->faces[0][side], gp_extent(made, 1), y + 1,
                                layer->items[side ? layer->count - 1 : first].part));
        }
        for (int axis = 1; axis < 3; axis++) {
            const gp_part_run *row = layer->items + first;
            if (gp_has_face(made, axis, side) && at[axis] == side * (gp_extent(made, axis) - 1)) {
                GP_TRY(gp_sheet_copy_row(context, &made->faces[axis][side], width, 0, &row, width,
                                         NULL));
            }
        }
    }
    return GPYR_OK;
}

/* `layers` is scratch, for the last two. */
static gpyr_status sweep_block(const gp_scene *scene, gp_windows *sweep, gp_sheet layers[2],
                               gpyr_summary *made) {
    gpyr_context *context = sweep->context;
    const int64_t height = made->stop[1] - made->start[1], depth = made->stop[2] - made->start[2];
    for (int64_t z = 0; z < gp_extent(made, 2); z++) {
        GP_TRY(gp_progress(context, "summarising a block", z, gp_extent(made, 2)));
        const int64_t slice = z - gp_margin(made, 2, 0);
        gp_sheet *layer = &layers[z % 2];
        layer->count = 0;
        for (int64_t y = 0; y < gp_extent(made, 1); y++) {
            const int64_t row = y - gp_margin(made, 1, 0), first = layer->count;
            const bool inside = row >= 0 && row < height && slice >= 0 && slice < depth;
            GP_TRY(lay_row(context, scene, made, inside ? slice * height + row : GPYR_NONE, layer));
            GP_TRY(keep_faces(context, made, y, z, layer, first));
        }
        GP_TRY(gp_count_windows(sweep, layers[z > 0 ? (z - 1) % 2 : 0].items, layer->items,
                                made->start[2] + slice));
    }
    return GPYR_OK;
}

static gpyr_status summarise(gpyr_context *context, const gpyr_image *block, gpyr_list *corners,
                             gpyr_summary *made) {
    gp_scene scene = {0};
    GP_TRY(gp_scene_scan(context, block, &scene));
    gp_windows sweep = {context, made, .across = 2, .corners = corners};
    gp_sheet layers[2] = {0};
    gpyr_status status = list_parts(context, &scene, made);
    status = status == GPYR_OK ? sweep_block(&scene, &sweep, layers, made) : status;
    gp_scene_release(&scene);
    gp_free(layers[0].items);
    gp_free(layers[1].items);
    if (status == GPYR_OK) {
        status =
            gp_gather_pairs(context, &(gp_pair_source){sweep.pairs, sweep.count, NULL}, 1, made);
    }
    gp_windows_release(&sweep);
    return status;
}

gpyr_status gpyr_summary_create(gpyr_context *context, const gpyr_image *block,
                                const int64_t *shape, const int64_t *start, gpyr_list *corners,
                                gpyr_summary **summary) {
    GP_TRY(check_block(context, block));
    gpyr_summary *made = gp_alloc_zeroed(context, 1, sizeof *made);
    GP_TRY(made ? GPYR_OK : GPYR_ERROR_MEMORY);
    if (corners) {
        corners->count = 0;
    }
    const gpyr_status status = place_block(context, &block->layout, shape, start, made);
    return gp_finish_summary(status == GPYR_OK ? summarise(context, block, corners, made) : status,
                             made, summary);
}

static gpyr_status draw_numbers(gpyr_context *context, const gp_scene *scene,
                                const gpyr_list *numbers, gpyr_image **regions) {
    bool fit = numbers->count == scene->region_count + 1;
    for (int64_t k = 0; fit && k < numbers->count; k++) {
        fit = numbers->items[k] >= 0 && numbers->items[k] <= UINT32_MAX;
    }
    if (!fit) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the block needs %" PRId64 " numbers of 32 bits; has it changed since it "
                       "was summarised?",
                       scene->region_count + 1);
    }
    gpyr_layout layout = scene->frame.layout;
    layout.type = GPYR_UINT32;
    GP_TRY(gpyr_image_create(context, &layout, regions));
    const int64_t width = layout.shape[layout.dimension - 1];
    for (int64_t row = 0; row < (*regions)->pixels / width; row++) {
        const gp_run *end = scene->runs + scene->row_start[row + 1];
        for (const gp_run *run = scene->runs + scene->row_start[row]; run < end; run++) {
            gp_integer_fill(GPYR_UINT32, (*regions)->samples, row * width + run->x,
                            (run + 1 < end ? run[1].x : width) - run->x,
                            (uint64_t)numbers->items[run->region]);
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_image_number_regions(gpyr_context *context, const gpyr_image *block,
                                      const gpyr_list *numbers, gpyr_image **regions) {
    GP_TRY(check_block(context, block));
    gp_scene scene = {0};
    GP_TRY(gp_scene_scan(context, block, &scene));
    const gpyr_status status = draw_numbers(context, &scene, numbers, regions);
    gp_scene_release(&scene);
    return status;
}
