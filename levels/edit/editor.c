/* Opening and closing an editor. */
#include "levels/edit/borders.h"
#include "levels/modeler/tiling/tiling.h"

#include <gpyr/attribute.h>

gpyr_pyramid *gp_editor_pyramid(const gpyr_editor *editor) {
    return editor->pyramid;
}

static gpyr_status require_no_attributes(gpyr_context *context, const gpyr_pyramid *pyramid) {
    for (const gp_level *level = pyramid->levels; level <= gp_top(pyramid); level++) {
        if (level->map->attributes && gpyr_map_attribute_at(level->map, 0)) {
            return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                           "the %s level has attributes, which edits do not keep", level->name);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_require_idle(gpyr_context *context, const gpyr_editor *editor) {
    if (editor->busy) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "an edit is under way");
    }
    return require_no_attributes(context, editor->pyramid);
}

void gp_editor_forget_levels(gpyr_editor *editor) {
    for (int64_t region = 0; editor->marks && region < editor->limit; region++) {
        editor->records[region].boundary_marks = editor->records[region].outer_marks = 0;
    }
    gp_free(editor->marks);
    editor->marks = NULL;
    editor->upkeep = GP_UPKEEP_RETILE;
}

static void release(gpyr_editor *editor) {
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
                                             gp_editor_labels, release};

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
    return require_no_attributes(context, pyramid);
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
        release(made);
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

/* Gives the darts of the stored level the ids that a build would. The vertices are those that the
 * edits have left in the boundary matrix. */
static gpyr_status renumber(gpyr_context *context, const gpyr_editor *editor, gp_scene scanned) {
    gp_level *stored = gp_stored_level(editor);
    gp_level level = {0};
    scanned.boundary = gp_editor_scene(editor)->boundary;
    GP_TRY(gp_plane_extract(context, &scanned, gp_vertex_bits(editor), &level));
    level.name = stored->name;
    stored->name = NULL;
    gp_level_release(stored);
    *stored = level;
    if (editor->scheme == GP_SCHEME_MODELER) {
        gp_modeler_follow(editor->pyramid);
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_close(gpyr_context *context, gpyr_editor *editor) {
    GP_TRY(gp_require_idle(context, editor));
    GP_TRY(gp_editor_catch_up(context, editor));
    gp_scene *scene = gp_editor_scene(editor);
    if (scene->mode == GP_SCENE_WATCHED) {
        editor->pyramid->has_editor = false;
        gp_scene_detach(scene);
        release(editor);
        return GPYR_OK;
    }
    gp_scene scanned = {0};
    gpyr_status status = gp_editor_scan(context, editor, &scanned);
    if (status == GPYR_OK && gp_edits_are_local(editor)) {
        status = renumber(context, editor, scanned);
    }
    if (status == GPYR_OK) {
        editor->pyramid->has_editor = false;
        editor->pyramid->check_edited = NULL;
        gp_scene_detach(scene);
        release(editor);
        gp_scene_use_regions(scene, &scanned);
        gp_scene_use_regions(&scanned, &(gp_scene){0});
    }
    gp_scene_release(&scanned);
    return status;
}
