/* The labels that an editor holds, and the check of its indexes against them. */
#include "levels/edit/borders.h"

typedef struct drawing {
    const gpyr_editor *editor;
    const gpyr_label *labels;
    gpyr_image *image;
} drawing;

static gpyr_status draw_pixels(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const drawing *job = user;
    const gpyr_editor *editor = job->editor;
    for (int64_t start = begin, stop = begin; start < end; start = stop) {
        while (stop < end && editor->slots[stop] == editor->slots[start]) {
            stop++;
        }
        const uint32_t region = gp_region_at(editor, start);
        gp_integer_fill(job->image->layout.type, job->image->samples, start, stop - start,
                        job->labels ? job->labels[region] : editor->regions[region].label);
    }
    return GPYR_OK;
}

gpyr_status gp_editor_draw(gpyr_context *context, const gpyr_editor *editor, const gp_frame *frame,
                           const gpyr_label *labels, gpyr_image **image) {
    drawing job = {editor, labels, NULL};
    GP_TRY(gpyr_image_create(context, &frame->layout, &job.image));
    gp_image_from_frame(job.image, frame);
    const gpyr_status status =
        gp_parallel(context, "drawing labels", editor->pixels, 1 << 18, draw_pixels, &job);
    if (status == GPYR_OK) {
        *image = job.image;
    } else {
        gpyr_image_free(job.image);
    }
    return status;
}

gpyr_status gp_editor_labels(gpyr_context *context, const gpyr_editor *editor, gpyr_image **image) {
    return gp_editor_draw(context, editor, &gp_editor_scene(editor)->frame, NULL, image);
}

gpyr_status gp_editor_scan(gpyr_context *context, const gpyr_editor *editor, gp_scene *scanned) {
    gpyr_image *labels = NULL;
    GP_TRY(gp_editor_labels(context, editor, &labels));
    const gpyr_status status = gp_scene_scan(context, labels, scanned);
    gpyr_image_free(labels);
    return status == GPYR_OK ? gp_plane_find_parents(context, scanned) : status;
}

static bool regions_agree(const gpyr_editor *editor, const gp_scene *scanned) {
    for (int64_t pixel = 0; pixel < editor->pixels; pixel++) {
        const gp_region *found = &scanned->regions[gp_scene_region(scanned, pixel)];
        const uint32_t region = gp_region_at(editor, pixel);
        if (region != gp_region_at(editor, found->first_pixel) ||
            editor->regions[region].size != found->size) {
            return false;
        }
    }
    return editor->count == scanned->region_count;
}

static bool rings_agree(const gpyr_editor *editor) {
    int64_t darts = 0;
    for (int64_t region = 0; region < editor->limit; region++) {
        GP_FOR_EACH_SEGMENT (dart, editor, region) {
            if (!gp_is_border_dart(editor, dart) || !gp_is_forward(editor, dart) ||
                gp_arc_region(editor, gp_dart_arc(editor, dart)) != region) {
                return false;
            }
            darts += 2;
        }
    }
    return darts == gp_stored_level(editor)->map->count;
}

/* The scheme checks the edited levels as they are, beside regions that are numbered afresh. */
static gpyr_status check_levels(gpyr_context *context, const gpyr_pyramid *pyramid,
                                const gp_scene *scanned) {
    gp_scene *scene = gp_clone(context, pyramid->state);
    if (!scene) {
        return GPYR_ERROR_MEMORY;
    }
    gp_scene_detach(scene);
    gp_scene_use_regions(scene, scanned);
    gpyr_pyramid view = *pyramid;
    view.state = scene;
    view.check_edited = NULL;
    const gpyr_status status = gpyr_pyramid_check(context, &view);
    gp_free(scene);
    return status;
}

gpyr_status gp_editor_check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gpyr_editor *editor = gp_scene_of(pyramid)->editor;
    gp_scene scanned = {0};
    gpyr_status status = gp_editor_scan(context, editor, &scanned);
    if (status == GPYR_OK) {
        status = check_levels(context, pyramid, &scanned);
    }
    if (status == GPYR_OK && (!regions_agree(editor, &scanned) ||
                              (gp_edits_are_local(editor) && !rings_agree(editor)))) {
        status = GP_FAIL(context, GPYR_ERROR_INVALID, "the editor's regions are not the labels'");
    }
    gp_scene_release(&scanned);
    return status;
}
