/* Closing an editor: regions and darts get the numbers that a build would give them, and the
 * attributes come back. All is made first, so that a failure leaves the editor open. */
#include "levels/edit/borders.h"
#include "levels/edit/census.h"

enum { LEVELS = 4 };

typedef struct closing {
    gpyr_editor *editor;
    gp_scene scanned;       /* of a 2D image: its regions */
    gp_level renumbered;    /* the stored level, if edits are local */
    gpyr_map hosts[LEVELS]; /* likenesses of the levels to be, which hold their attributes */
    gpyr_list darts, regions;
} closing;

static gpyr_status list_darts(gpyr_context *context, closing *job) {
    const gpyr_map *top = gp_top(job->editor->pyramid)->map;
    for (gpyr_dart id = 0; id < top->limit; id++) {
        gpyr_dart dart = gp_has(top, id) ? id : GPYR_NONE;
        if (dart != GPYR_NONE && job->renumbered.map) {
            dart = gp_up(&job->renumbered, gp_down(gp_stored_level(job->editor), id));
        }
        GP_TRY(gp_list_push(context, &job->darts, dart));
    }
    return GPYR_OK;
}

static gpyr_status list_regions(gpyr_context *context, closing *job) {
    const gpyr_editor *editor = job->editor;
    const gp_scene *scene = editor->dimension == 2 ? &job->scanned : gp_editor_scene(editor);
    for (int64_t id = 0; id < editor->limit; id++) {
        GP_TRY(gp_list_push(context, &job->regions, id == 0 ? 0 : GPYR_NONE));
    }
    for (int64_t region = 1; region <= scene->region_count; region++) {
        job->regions.items[gp_region_at(editor, scene->regions[region].first_pixel)] = region;
    }
    return GPYR_OK;
}

static gpyr_status prepare(gpyr_context *context, closing *job) {
    gpyr_editor *editor = job->editor;
    GP_TRY(gp_editor_catch_up(context, editor));
    GP_TRY(gp_parcels_pack(context, editor, GP_BY_PLACE));
    GP_TRY(editor->dimension == 2 ? gp_editor_scan(context, editor, &job->scanned) : GPYR_OK);
    if (gp_edits_are_local(editor)) {
        /* The vertices are those that the edits have left in the boundary matrix. */
        gp_scene marked = job->scanned;
        marked.boundary = gp_editor_scene(editor)->boundary;
        GP_TRY(gp_plane_extract(context, &marked, gp_vertex_bits(editor), &job->renumbered));
    }
    const gp_level *renumbered = job->renumbered.map ? &job->renumbered : NULL;
    for (int index = 1; index < LEVELS; index++) {
        const gp_level *level = &editor->pyramid->levels[index];
        job->hosts[index] =
            *(renumbered && level >= gp_stored_level(editor) ? renumbered : level)->map;
    }
    return gp_parcels_unpack(context, editor, renumbered, job->hosts);
}

static void commit(closing *job) {
    gpyr_editor *editor = job->editor;
    gpyr_pyramid *pyramid = editor->pyramid;
    gp_scene *scene = gp_editor_scene(editor);
    if (job->renumbered.map) {
        gp_level *stored = gp_stored_level(editor);
        job->renumbered.name = stored->name;
        stored->name = NULL;
        gp_level_release(stored);
        *stored = job->renumbered;
        job->renumbered = (gp_level){0};
        if (editor->scheme == GP_SCHEME_MODELER) {
            gp_modeler_follow(pyramid);
        }
    }
    for (int index = 1; index < LEVELS; index++) {
        gp_attributes_move(&job->hosts[index], pyramid->levels[index].map);
    }
    pyramid->has_editor = pyramid->lent_attributes = false;
    pyramid->check_edited = NULL;
    gp_scene_detach(scene);
    if (editor->dimension == 2) {
        gp_scene_use_regions(scene, &job->scanned);
        gp_scene_use_regions(&job->scanned, &(gp_scene){0});
    }
    gp_editor_release(editor);
}

static void exchange(gpyr_list *list, gpyr_list *made) {
    if (list) {
        const gpyr_list old = *list;
        *list = *made;
        *made = old;
    }
}

gpyr_status gpyr_editor_close_renumbering(gpyr_context *context, gpyr_editor *editor,
                                          gpyr_list *darts, gpyr_list *regions) {
    GP_TRY(gp_require_idle(context, editor));
    closing job = {.editor = editor};
    gpyr_status status = prepare(context, &job);
    if (status == GPYR_OK && darts) {
        status = list_darts(context, &job);
    }
    if (status == GPYR_OK && regions) {
        status = list_regions(context, &job);
    }
    if (status == GPYR_OK) {
        commit(&job);
        exchange(darts, &job.darts);
        exchange(regions, &job.regions);
    }
    for (int index = 1; index < LEVELS; index++) {
        gp_attributes_free(job.hosts[index].attributes);
    }
    gp_level_release(&job.renumbered);
    gp_scene_release(&job.scanned);
    gpyr_list_free(&job.darts);
    gpyr_list_free(&job.regions);
    return status;
}

gpyr_status gpyr_editor_close(gpyr_context *context, gpyr_editor *editor) {
    return gpyr_editor_close_renumbering(context, editor, NULL, NULL);
}
