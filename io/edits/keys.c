/* The keys of one edit, and their values. */
#include "io/edits/edits.h"

#include "levels/geometry/geometry.h"

#include <string.h>

/* By the bit of each gp_edit_key. */
static const char *const key_names[] = {"label", "background", "radius", "box", "pixels",
                                        "mask",  "offset",     "at",     "at",  "points",
                                        "from",  "to",         "matrix"};

typedef struct reader {
    gpyr_context *context;
    const gpyr_layout *layout;
    gp_edit *edit;
} reader;

#define REFUSE(in, ...) GP_FAIL((in)->context, GPYR_ERROR_FORMAT, __VA_ARGS__)

/* The length of a list; -1 for anything else. */
static int64_t length_of(const cJSON *item) {
    return cJSON_IsArray(item) ? cJSON_GetArraySize(item) : -1;
}

/* The pixels along x, y or z. */
static int64_t side_of(const gpyr_layout *layout, int axis) {
    return layout->shape[layout->dimension - 1 - axis];
}

static gpyr_status read_label(const reader *in, const cJSON *item, gpyr_label *label) {
    bool negative = false;
    GP_TRY(gp_json_label(in->context, item, "it", label, &negative));
    if (gp_type_is_signed(in->layout->type)) {
        return negative || *label <= INT64_MAX
                   ? GPYR_OK
                   : REFUSE(in, "it is too large for the image's labels, which are signed");
    }
    return negative ? REFUSE(in, "it is negative, and the image's labels are unsigned") : GPYR_OK;
}

static gpyr_status read_integers(const reader *in, const cJSON *list, int count, const char *form,
                                 int64_t *values) {
    if (length_of(list) != count) {
        return REFUSE(in, "expected %s", form);
    }
    for (const cJSON *item = list->child; item; item = item->next) {
        GP_TRY(gp_json_integer(in->context, item, "each item", values++));
    }
    return GPYR_OK;
}

static gpyr_status read_reals(const reader *in, const cJSON *list, int count, const char *form,
                              double *values) {
    if (length_of(list) != count) {
        return REFUSE(in, "expected %s", form);
    }
    for (const cJSON *item = list->child; item; item = item->next) {
        GP_TRY(gp_json_real(in->context, item, "each item", values++));
    }
    return GPYR_OK;
}

static const char *point_form(const reader *in) {
    return in->layout->dimension == 2 ? "a point [x, y]" : "a point [x, y, z]";
}

static gpyr_status read_point(const reader *in, const cJSON *item, gpyr_point *point) {
    double at[3] = {0};
    GP_TRY(read_reals(in, item, in->layout->dimension, point_form(in), at));
    *point = (gpyr_point){at[0], at[1], at[2]};
    return GPYR_OK;
}

static gpyr_status read_two_points(const reader *in, const cJSON *item) {
    if (length_of(item) != 2 || !cJSON_IsArray(item->child)) {
        return REFUSE(in, "expected a list of two points");
    }
    GP_TRY(read_point(in, item->child, &in->edit->at[0]));
    return read_point(in, item->child->next, &in->edit->at[1]);
}

static gpyr_status read_box(const reader *in, const cJSON *item) {
    const int n = in->layout->dimension;
    int64_t v[6] = {0};
    GP_TRY(read_integers(in, item, 2 * n,
                         n == 2 ? "[x, y, width, height]" : "[x, y, z, width, height, depth]", v));
    in->edit->box = n == 2 ? (gpyr_box){v[0], v[1], 0, v[2], v[3], 1}
                           : (gpyr_box){v[0], v[1], v[2], v[3], v[4], v[5]};
    return GPYR_OK;
}

static gpyr_status read_pixel(const reader *in, const cJSON *item) {
    int64_t at[3] = {0};
    GP_TRY(read_integers(in, item, in->layout->dimension, point_form(in), at));
    int64_t pixel = 0;
    for (int axis = in->layout->dimension - 1; axis >= 0; axis--) {
        if (at[axis] < 0 || at[axis] >= side_of(in->layout, axis)) {
            return GP_FAIL(in->context, GPYR_ERROR_ARGUMENT,
                           "pixel %" PRId64 " is outside the image", in->edit->pixels.count + 1);
        }
        pixel = pixel * side_of(in->layout, axis) + at[axis];
    }
    return gpyr_list_push(in->context, &in->edit->pixels, pixel);
}

static gpyr_status read_corner(const reader *in, const cJSON *item) {
    gpyr_point point;
    GP_TRY(read_point(in, item, &point));
    return gp_path_push(in->context, &in->edit->points, point);
}

static gpyr_status read_points(const reader *in, const cJSON *list,
                               gpyr_status (*read_one)(const reader *, const cJSON *)) {
    if (!cJSON_IsArray(list)) {
        return REFUSE(in, "expected a list of points");
    }
    for (const cJSON *item = list->child; item; item = item->next) {
        GP_TRY(read_one(in, item));
    }
    return GPYR_OK;
}

static gpyr_status read_matrix(const reader *in, const cJSON *item) {
    const char *form = "[[a, b, c], [d, e, f]] or [a, b, c, d, e, f]";
    if (length_of(item) != 2) {
        return read_reals(in, item, 6, form, in->edit->matrix);
    }
    GP_TRY(read_reals(in, item->child, 3, form, in->edit->matrix));
    return read_reals(in, item->child->next, 3, form, in->edit->matrix + 3);
}

static gpyr_status read_mask_slice(const reader *in, const cJSON *slice, int64_t height,
                                   int64_t width, uint8_t *samples) {
    if (length_of(slice) != height) {
        return REFUSE(in, "its slices differ in size");
    }
    for (const cJSON *row = slice->child; row; row = row->next) {
        if (length_of(row) != width) {
            return REFUSE(in, "its rows differ in length");
        }
        for (const cJSON *item = row->child; item; item = item->next) {
            if (!cJSON_IsBool(item) && !cJSON_IsNumber(item)) {
                return REFUSE(in, "each item must be a number, true or false");
            }
            *samples++ = cJSON_IsTrue(item) || (cJSON_IsNumber(item) && item->valuedouble != 0);
        }
    }
    return GPYR_OK;
}

static gpyr_status read_mask(const reader *in, const cJSON *item) {
    if (cJSON_IsString(item)) {
        in->edit->mask_path = item->valuestring;
        return GPYR_OK;
    }
    const int n = in->layout->dimension;
    gpyr_layout layout = {.dimension = n, .type = GPYR_UINT8};
    const cJSON *first = item;
    for (int axis = 0; axis < n; axis++, first = first->child) {
        layout.shape[axis] = length_of(first);
        if (layout.shape[axis] < 1) {
            return REFUSE(in, "expected the path of an image, or a list of %s",
                          n == 2 ? "rows" : "slices, each a list of rows");
        }
        if (layout.shape[axis] > in->layout->shape[axis]) {
            return GP_FAIL(in->context, GPYR_ERROR_ARGUMENT, "it is larger than the image");
        }
    }
    GP_TRY(gpyr_image_create(in->context, &layout, &in->edit->mask));
    const int64_t height = side_of(&layout, 1);
    const int64_t width = side_of(&layout, 0);
    uint8_t *samples = in->edit->mask->samples;
    if (n == 2) {
        return read_mask_slice(in, item, height, width, samples);
    }
    for (const cJSON *slice = item->child; slice; slice = slice->next) {
        GP_TRY(read_mask_slice(in, slice, height, width, samples));
        samples += height * width;
    }
    return GPYR_OK;
}

static gpyr_status read_value(const reader *in, gp_edit_key key, const cJSON *item) {
    gp_edit *edit = in->edit;
    switch (key) {
    case GP_KEY_LABEL:
        return read_label(in, item, &edit->label);
    case GP_KEY_BACKGROUND:
        return read_label(in, item, &edit->background);
    case GP_KEY_RADIUS:
        return gp_json_integer(in->context, item, "it", &edit->radius);
    case GP_KEY_BOX:
        return read_box(in, item);
    case GP_KEY_PIXELS:
        return read_points(in, item, read_pixel);
    case GP_KEY_MASK:
        return read_mask(in, item);
    case GP_KEY_OFFSET:
        return read_integers(in, item, in->layout->dimension, point_form(in), edit->offset);
    case GP_KEY_AT:
        return read_point(in, item, &edit->at[0]);
    case GP_KEY_AT_TWO:
        return read_two_points(in, item);
    case GP_KEY_POINTS:
        return read_points(in, item, read_corner);
    case GP_KEY_FROM:
        return read_point(in, item, &edit->from);
    case GP_KEY_TO:
        return read_point(in, item, &edit->to);
    default:
        return read_matrix(in, item);
    }
}

static gpyr_status refuse_key(const reader *in, const char *name, unsigned allowed) {
    char known[128] = "op";
    for (unsigned left = allowed; left; left &= left - 1) {
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, ", %s", key_names[__builtin_ctz(left)]);
    }
    return REFUSE(in, "unknown key \"%.40s\"; its keys are %s", name, known);
}

static gpyr_status read_member(const reader *in, const cJSON *member, unsigned allowed) {
    for (unsigned left = allowed; left; left &= left - 1) {
        const int bit = __builtin_ctz(left);
        if (strcmp(member->string, key_names[bit]) == 0) {
            const gpyr_status status = read_value(in, (gp_edit_key)(1 << bit), member);
            if (status != GPYR_OK) {
                gp_blame(in->context, "\"%s\"", key_names[bit]);
            }
            in->edit->given |= 1U << bit;
            return status;
        }
    }
    return strcmp(member->string, "op") == 0 ? GPYR_OK : refuse_key(in, member->string, allowed);
}

gpyr_status gp_edit_read(gpyr_context *context, const cJSON *object, const gpyr_layout *layout,
                         unsigned required, unsigned optional, gp_edit *edit) {
    const reader in = {context, layout, edit};
    *edit = (gp_edit){.radius = 1};
    for (const cJSON *member = object->child; member; member = member->next) {
        GP_TRY(read_member(&in, member, required | optional));
    }
    const unsigned missing = required & ~edit->given;
    if (missing) {
        return REFUSE(&in, "\"%s\" is missing", key_names[__builtin_ctz(missing)]);
    }
    if ((optional & GP_KEY_BOX) && !(edit->given & GP_KEY_BOX) == !(edit->given & GP_KEY_PIXELS)) {
        return REFUSE(&in, "it takes either \"box\" or \"pixels\"");
    }
    return GPYR_OK;
}

void gp_edit_release(gp_edit *edit) {
    gpyr_list_free(&edit->pixels);
    gpyr_image_free(edit->mask);
    gpyr_path_free(&edit->points);
}
