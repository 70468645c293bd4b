/* The ops of a list of edits. The whole list is read once for its form before any is applied. */
#include "io/edits/edits.h"

#include "io/file/file.h"
#include "io/file/path.h"
#include "levels/edit/editor.h"

#include <gpyr/edit.h>
#include <gpyr/image_file.h>

#include <string.h>

typedef struct session {
    gpyr_context *context;
    gpyr_editor *editor;
    const char *path;
} session;

static gpyr_status region_at(const session *job, gpyr_point point, const char *which,
                             int64_t *region) {
    *region = gpyr_editor_find_region(job->editor, point);
    return *region != 0
               ? GPYR_OK
               : GP_FAIL(job->context, GPYR_ERROR_ARGUMENT, "the %s is outside the image", which);
}

static gpyr_status paint(const session *job, gp_edit *edit) {
    return edit->given & GP_KEY_BOX
               ? gpyr_editor_paint(job->context, job->editor, &edit->box, edit->label)
               : gpyr_editor_paint_pixels(job->context, job->editor, &edit->pixels, edit->label);
}

static gpyr_status merge(const session *job, gp_edit *edit) {
    int64_t kept = 0;
    int64_t absorbed = 0;
    GP_TRY(region_at(job, edit->at[0], "first point", &kept));
    GP_TRY(region_at(job, edit->at[1], "second point", &absorbed));
    return gpyr_editor_merge(job->context, job->editor, kept, absorbed);
}

static gpyr_status dilate(const session *job, gp_edit *edit) {
    return gpyr_editor_dilate(job->context, job->editor, edit->label, edit->radius);
}

static gpyr_status erode(const session *job, gp_edit *edit) {
    return gpyr_editor_erode(job->context, job->editor, edit->label, edit->radius);
}

/* In a colour image without transparency, the mask is what is not black. */
static gpyr_status read_mask_file(gpyr_context *context, const char *path, gpyr_image **mask) {
    GP_TRY(gpyr_image_read(context, path, NULL, mask));
    if ((*mask)->layout.channels != 3) {
        return GPYR_OK;
    }
    gpyr_image *colours = *mask;
    *mask = NULL;
    const gpyr_status status = gpyr_image_to_labels(context, colours, mask);
    gpyr_image_free(colours);
    return status;
}

static gpyr_status load_mask(const session *job, gp_edit *edit) {
    if (!job->path) {
        return GP_FAIL(job->context, GPYR_ERROR_FILE, "the mask must be inline");
    }
    const size_t folder = edit->mask_path[0] == '/' ? 0 : gp_folder_length(job->path);
    const size_t name = strlen(edit->mask_path) + 1;
    char *path = gp_alloc(job->context, (int64_t)(folder + name), 1);
    if (!path) {
        return GPYR_ERROR_MEMORY;
    }
    memcpy(path, job->path, folder);
    memcpy(path + folder, edit->mask_path, name);
    const gpyr_status status = read_mask_file(job->context, path, &edit->mask);
    gp_free(path);
    return status;
}

static gpyr_status combine(const session *job, gp_edit *edit, gpyr_combination combination) {
    GP_TRY(edit->mask ? GPYR_OK : load_mask(job, edit));
    const gpyr_mask mask = {edit->mask, edit->offset[0], edit->offset[1], edit->offset[2]};
    return gpyr_editor_combine(job->context, job->editor, combination, &mask, edit->label,
                               edit->background);
}

static gpyr_status unite(const session *job, gp_edit *edit) {
    return combine(job, edit, GPYR_UNION);
}

static gpyr_status intersect(const session *job, gp_edit *edit) {
    return combine(job, edit, GPYR_INTERSECTION);
}

static gpyr_status subtract(const session *job, gp_edit *edit) {
    return combine(job, edit, GPYR_DIFFERENCE);
}

static gpyr_status cut(const session *job, gp_edit *edit) {
    return gpyr_editor_insert_contour(job->context, job->editor, &edit->points, NULL);
}

static gpyr_status remove_inside(const session *job, gp_edit *edit) {
    int64_t region = 0;
    GP_TRY(region_at(job, edit->at[0], "point", &region));
    return gpyr_editor_remove_inside(job->context, job->editor, region);
}

static gpyr_status move_vertex(const session *job, gp_edit *edit) {
    return gpyr_editor_move_vertex(job->context, job->editor, edit->from, edit->to);
}

static gpyr_status transform(const session *job, gp_edit *edit) {
    return gpyr_editor_transform(job->context, job->editor, edit->at[0], edit->matrix);
}

typedef struct op {
    const char *name;
    gpyr_status (*apply)(const session *job, gp_edit *edit);
    unsigned required, optional;
} op;

static const op ops[] = {
    {"paint", paint, GP_KEY_LABEL, GP_KEY_BOX | GP_KEY_PIXELS},
    {"merge", merge, GP_KEY_AT_TWO, 0},
    {"dilate", dilate, GP_KEY_LABEL, GP_KEY_RADIUS},
    {"erode", erode, GP_KEY_LABEL, GP_KEY_RADIUS},
    {"union", unite, GP_KEY_LABEL | GP_KEY_MASK, GP_KEY_OFFSET},
    {"intersection", intersect, GP_KEY_LABEL | GP_KEY_MASK, GP_KEY_OFFSET | GP_KEY_BACKGROUND},
    {"difference", subtract, GP_KEY_LABEL | GP_KEY_MASK, GP_KEY_OFFSET | GP_KEY_BACKGROUND},
    {"contour", cut, GP_KEY_POINTS, 0},
    {"remove_inside", remove_inside, GP_KEY_AT, 0},
    {"move_vertex", move_vertex, GP_KEY_FROM | GP_KEY_TO, 0},
    {"transform", transform, GP_KEY_AT | GP_KEY_MATRIX, 0},
};

static gpyr_status find_op(gpyr_context *context, const cJSON *item, const op **found) {
    const char *name = cJSON_GetStringValue(gp_json_member(item, "op"));
    if (!name) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "expected an object with a text under \"op\"");
    }
    char known[160] = "";
    for (const op *it = ops; it < ops + GP_LENGTH(ops); it++) {
        if (strcmp(name, it->name) == 0) {
            *found = it;
            return GPYR_OK;
        }
    }
    for (const op *it = ops; it < ops + GP_LENGTH(ops); it++) {
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", it->name);
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "unknown op \"%.40s\"; the ops are %s", name, known);
}

static gpyr_status run_edit(const session *job, const cJSON *item, int64_t position, bool apply) {
    const op *found = NULL;
    gpyr_status status = find_op(job->context, item, &found);
    if (status != GPYR_OK) {
        gp_blame(job->context, "edit %" PRId64, position);
        return status;
    }
    gp_edit edit;
    status = gp_edit_read(job->context, item, gpyr_pyramid_layout(gp_editor_pyramid(job->editor)),
                          found->required, found->optional, &edit);
    if (status == GPYR_OK && apply) {
        status = found->apply(job, &edit);
    }
    if (status != GPYR_OK) {
        gp_blame(job->context, "edit %" PRId64 " (%s)", position, found->name);
    }
    gp_edit_release(&edit);
    return status;
}

static gpyr_status run_edits(const session *job, const cJSON *root) {
    const cJSON *list = gp_json_member(root, "edits");
    if (!cJSON_IsArray(list)) {
        return GP_FAIL(job->context, GPYR_ERROR_FORMAT,
                       "expected an object with a list under \"edits\"");
    }
    const cJSON *other = root->child == list ? list->next : root->child;
    if (other) {
        return GP_FAIL(job->context, GPYR_ERROR_FORMAT, "unknown key \"%.40s\" beside \"edits\"",
                       other->string);
    }
    int64_t count = 0;
    for (const cJSON *item = list->child; item; item = item->next) {
        GP_TRY(run_edit(job, item, ++count, false));
    }
    int64_t done = 0;
    for (const cJSON *item = list->child; item; item = item->next) {
        GP_TRY(gp_progress(job->context, "applying edits", done, count));
        GP_TRY(run_edit(job, item, ++done, true));
    }
    return GPYR_OK;
}

gpyr_status gp_editor_apply_text(gpyr_context *context, gpyr_editor *editor, const void *data,
                                 int64_t size, const char *path) {
    cJSON *root = NULL;
    GP_TRY(gp_require_idle(context, editor));
    GP_TRY(gp_json_parse(context, data, size, &root));
    gp_editor_defer(editor);
    const gpyr_status status = run_edits(&(session){context, editor, path}, root);
    cJSON_Delete(root);
    GP_TRY(gp_editor_catch_up(context, editor));
    return status;
}

gpyr_status gpyr_editor_apply_json(gpyr_context *context, gpyr_editor *editor, const char *path) {
    gp_bytes bytes = {0};
    gpyr_status status = gp_file_read(context, path, &bytes);
    if (status == GPYR_OK) {
        status = gp_editor_apply_text(context, editor, bytes.data, bytes.size, path);
    }
    gp_free(bytes.data);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
