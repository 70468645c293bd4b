/* Opening an editor. */
#include "levels/edit/borders.h"
#include "levels/edit/census.h"
#include "levels/modeler/tiling/tiling.h"

gpyr_pyramid *gp_editor_pyramid(const gpyr_editor *editor) {
    return editor->pyramid;
}

gpyr_status gp_require_idle(gpyr_context *context, const gpyr_editor *editor) {
    return editor->busy ? GP_FAIL(context, GPYR_ERROR_PRECONDITION, "an edit is under way")
                        : GPYR_OK;
}

void gp_editor_forget_levels(gpyr_editor *editor) {
    for (int64_t region = 0; editor->marks && region < editor->limit; region++) {
        editor->records[region].boundary_marks = editor->records[region].outer_marks = 0;
    }
    gp_free(editor->marks);
    editor->marks = NULL;
    editor->upkeep = GP_UPKEEP_RETILE;
}

void gp_editor_release(gpyr_editor *editor) {
    gp_parcels_release(editor);
    gp_free(editor->slots);
    gp_free(editor->regions);
    gp_free(editor->records);
    gp_table_free(&editor->labels[0]);
    gp_table_free(&editor->labels[1]);
    gp_free(editor->rings);
    gp_free(editor->marks);
    gp_free(editor->hooks);
    gp_free(editor->moments);
    gp_free(editor);
}

static const gp_editor_class editor_class = {gpyr_editor_region_count, gp_region_at,
                                             gp_editor_labels, gp_editor_release};

static gpyr_status fill_slots(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gpyr_editor *editor = user;
    const gp_scene *scene = gp_editor_scene(editor);
    for (int64_t row = begin; row < end; row++) {
        gp_scene_row(scene, row, editor->slots + row * editor->size[0]);
    }
    return GPYR_OK;
}

/* New labels follow the highest. Among colours, where that is often white, they start low. */
static gpyr_label first_spare_label(const gp_scene *scene) {
    const gpyr_label flip = gp_type_is_signed(scene->frame.layout.type) ? UINT64_C(1) << 63 : 0;
    gpyr_label highest = 0;
    for (int64_t r = 1; r <= scene->region_count && !scene->frame.metadata.packed_channels; r++) {
        if ((scene->regions[r].label ^ flip) > (highest ^ flip)) {
            highest = scene->regions[r].label;
        }
    }
    return highest + 1;
}

static gpyr_status index_regions(gpyr_context *context, gpyr_editor *editor) {
    const gp_scene *scene = gp_editor_scene(editor);
    /* With no room to spare, the first edit would pay for copying the regions. */
    GP_TRY(gp_ids_reserve(context, editor, scene->region_count + scene->region_count / 16 + 1));
    editor->regions[0] = (gp_region){0};
    editor->records[0] = (gp_record){0};
    editor->limit = 1;
    for (int64_t region = 1; region <= scene->region_count; region++) {
        GP_TRY(gp_ids_reserve_label(context, editor, scene->regions[region].label, 16));
        gp_ids_add(editor, scene->regions[region].label, scene->regions[region].size);
    }
    editor->spare_label = first_spare_label(scene);
    editor->slots = gp_alloc(context, editor->pixels, sizeof *editor->slots);
    return editor->slots ? gp_parallel(context, "indexing pixels", editor->pixels / editor->size[0],
                                       gp_pieces(1 << 18, editor->size[0]), fill_slots, editor)
                         : GPYR_ERROR_MEMORY;
}

static gpyr_status require_editable(gpyr_context *context, const gpyr_pyramid *pyramid) {
    if (gp_scheme_kind_of(pyramid) != GP_SCHEME_MODELER &&
        gp_scheme_kind_of(pyramid) != GP_SCHEME_TOPOLOGICAL) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a modeler or topological pyramid can be edited, and this one is %s",
                       pyramid->scheme->name);
    }
    if (pyramid->sequel) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "an edit would outdate the kernels of the levels that were pushed; pop "
                       "those first");
    }
    if (pyramid->count != 4) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "editing needs all four levels, and this pyramid has %d", pyramid->count);
    }
    if (gp_scene_of(pyramid)->mode != GP_SCENE_SCANNED) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "the pyramid has an open editor");
    }
    return gp_parcels_require_hooks(context, pyramid);
}

gpyr_status gpyr_editor_open(gpyr_context *context, gpyr_pyramid *pyramid, gpyr_editor **editor) {
    GP_TRY(require_editable(context, pyramid));
    gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    const gpyr_editor model = {
        .pyramid = pyramid,
        .dimension = lattice->dimension,
        .size = {lattice->size[0], lattice->size[1], lattice->dimension > 2 ? lattice->size[2] : 1},
        .pixels = lattice->pixels,
        .scheme = gp_scheme_kind_of(pyramid),
        .upkeep = lattice->dimension > 2   ? GP_UPKEEP_REBUILD
                  : gp_has_tiling(pyramid) ? GP_UPKEEP_RETILE
                                           : GP_UPKEEP_LOCAL};
    gpyr_editor *made = gp_duplicate(context, &model, 1, sizeof model);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    gpyr_status status = index_regions(context, made);
    if (status == GPYR_OK && gp_edits_are_local(made)) {
        status = gp_rings_create(context, made);
    }
    if (status != GPYR_OK) {
        gp_editor_release(made);
        return status;
    }
    gp_editor_attach(made);
    *editor = made;
    return GPYR_OK;
}

void gp_editor_attach(gpyr_editor *editor) {
    gp_scene *scene = gp_editor_scene(editor);
    scene->mode = editor->dimension == 2 ? GP_SCENE_EDITED : GP_SCENE_WATCHED;
    editor->pyramid->has_editor = true;
    editor->pyramid->lent_attributes = editor->parcel_count > 0;
    scene->editor = editor;
    scene->editor_class = &editor_class;
    if (scene->mode == GP_SCENE_EDITED) {
        gp_free(scene->regions);
        gp_free(scene->row_start);
        gp_free(scene->runs);
        gp_scene_use_regions(
            scene, &(gp_scene){.region_count = editor->limit - 1, .regions = editor->regions});
        editor->pyramid->check_edited = gp_editor_check;
    }
}
