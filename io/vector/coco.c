/* COCO's JSON: the annotations of many images, of which one is read.
 *
 * An outline is a list of polygons, or a mask: the lengths of the runs of 0 and of 1 in turn, down
 * each column. A mask is drawn as a box for each run of 1 in a column. */
#include "gmap/lattice.h"
#include "io/vector/drawing.h"

typedef struct mask {
    int64_t height, pixels;
    int64_t done, runs;
} mask;

static gpyr_status draw_run(gpyr_context *context, gp_drawing *drawing, mask *it, int64_t length) {
    if (length < 0 || length > it->pixels - it->done) {
        return GP_MALFORMED(context, "the runs of its mask do not fit its size");
    }
    const int64_t end = it->done + length;
    for (int64_t at = it->done; it->runs % 2 == 1 && at < end;) {
        const int64_t x = at / it->height, y = at % it->height;
        const int64_t columns = y == 0 ? gp_max((end - at) / it->height, 1) : 1;
        const int64_t rows = gp_min(end - at, it->height - y);
        GP_TRY(gp_draw_box(context, drawing, (gpyr_point){(double)x, (double)y, 0},
                           (gpyr_point){(double)(x + columns), (double)(y + rows), 0}));
        at += columns * rows;
    }
    it->done = end;
    it->runs++;
    return GPYR_OK;
}

/* A signed number is groups of five bits, the lowest first, each in a character from '0' that has
 * 32 added if more follow. From the fourth on, it is the difference from the run before last. */
static gpyr_status draw_coded_runs(gpyr_context *context, gp_drawing *drawing, mask *it,
                                   const char *text) {
    int64_t before[2] = {0};
    while (*text) {
        int64_t length = 0, weight = 1;
        for (int group = 32; group >= 32; weight *= 32) {
            group = *text++ - '0';
            if (group < 0 || group >= 64 || weight > INT64_C(1) << 50) {
                return GP_MALFORMED(context, "the text of its mask is damaged");
            }
            length += weight * (group >= 16 && group < 32 ? group - 32 : group % 32);
        }
        int64_t *same_kind = &before[it->runs % 2];
        *same_kind = length + (it->runs > 2 ? *same_kind : 0);
        GP_TRY(draw_run(context, drawing, it, *same_kind));
    }
    return GPYR_OK;
}

static gpyr_status draw_mask(gpyr_context *context, gp_drawing *drawing, const cJSON *outline) {
    const cJSON *size = gp_json_member(outline, "size"),
                *counts = gp_json_member(outline, "counts");
    int64_t shape[2] = {0};
    GP_TRY(gp_json_require_array(context, size, "the \"size\" of its mask"));
    for (int k = 0; k < 2; k++) {
        GP_TRY(gp_json_integer(context, cJSON_GetArrayItem(size, k), "its mask's size", &shape[k]));
    }
    if (drawing->width > 0 && (shape[0] != drawing->height || shape[1] != drawing->width)) {
        return GP_MALFORMED(context, "its mask is %" PRId64 "x%" PRId64 ", unlike the image",
                            shape[1], shape[0]);
    }
    mask it = {.height = shape[0]};
    GP_TRY(gp_shape_check(context, 2, shape, &it.pixels));
    GP_TRY(cJSON_IsString(counts) ? draw_coded_runs(context, drawing, &it, counts->valuestring)
                                  : gp_json_require_array(context, counts, "\"counts\""));
    for (const cJSON *count = counts->child; count; count = count->next) {
        int64_t length = 0;
        GP_TRY(gp_json_integer(context, count, "the length of a run", &length));
        GP_TRY(draw_run(context, drawing, &it, length));
    }
    return it.done == it.pixels ? GPYR_OK
                                : GP_MALFORMED(context, "the runs of its mask do not fill it");
}

static gpyr_status draw_polygon(gpyr_context *context, gp_drawing *drawing, const cJSON *numbers) {
    GP_TRY(gp_json_require_array(context, numbers, "a polygon"));
    GP_TRY(gp_draw_shape(context, drawing));
    GP_TRY(gp_add_ring(context, &drawing->list));
    for (const cJSON *number = numbers->child; number; number = number->next->next) {
        double x = 0, y = 0;
        GP_TRY(gp_json_real(context, number, "a coordinate", &x));
        GP_TRY(gp_json_real(context, number->next, "a coordinate", &y));
        GP_TRY(gp_add_corner(context, &drawing->list, x, y));
    }
    return GPYR_OK;
}

static gpyr_status read_annotation(gpyr_context *context, gp_drawing *drawing,
                                   const cJSON *annotation, const char *property) {
    const cJSON *outline = gp_json_member(annotation, "segmentation");
    if (!outline || cJSON_IsNull(outline) || (cJSON_IsArray(outline) && !outline->child)) {
        drawing->empty++;
        return GPYR_OK;
    }
    if (cJSON_IsArray(outline)) {
        for (const cJSON *polygon = outline->child; polygon; polygon = polygon->next) {
            GP_TRY(draw_polygon(context, drawing, polygon));
        }
    } else {
        GP_TRY(draw_mask(context, drawing, outline));
    }
    return gp_draw_class_of(context, drawing, annotation, property, NULL, NULL);
}

/* An id is a number or a text. */
static const char *id_of(const cJSON *object, const char *key, gp_digits *digits) {
    const cJSON *id = gp_json_member(object, key);
    gpyr_label label = 0;
    bool negative = false;
    if (cJSON_IsNumber(id) && gp_json_label(NULL, id, key, &label, &negative) == GPYR_OK) {
        *digits = gp_format_label(label, negative);
        return digits->text;
    }
    return cJSON_IsString(id) ? id->valuestring : "";
}

/* 3 for its id, 2 for its whole name, 1 for that without its folder or extension, else 0. */
static int likeness(const cJSON *image, const char *wanted) {
    gp_digits digits;
    if (strcmp(id_of(image, "id", &digits), wanted) == 0) {
        return 3;
    }
    const char *name = id_of(image, "file_name", &digits), *base = name;
    for (const char *at = name; *at; at++) {
        base = *at == '/' || *at == '\\' ? at + 1 : base;
    }
    const size_t length = strlen(wanted);
    return strcmp(name, wanted) == 0 ? 2
                                     : strncmp(base, wanted, length) == 0 &&
                                           (!base[length] || base + length == strrchr(base, '.'));
}

static gpyr_status choose_image(gpyr_context *context, const cJSON *images, const char *wanted,
                                const cJSON **chosen) {
    int best = 0;
    int64_t count = 0, matches = 0;
    for (const cJSON *image = images->child; image; image = image->next, count++) {
        const int score = wanted ? likeness(image, wanted) : 1;
        matches = score > best ? 1 : matches + (score > 0 && score == best);
        *chosen = score > best ? image : *chosen;
        best = score > best ? score : best;
    }
    if (matches == 1) {
        return GPYR_OK;
    }
    if (count == 0) {
        return GP_MALFORMED(context, "it has no images");
    }
    gp_digits name, id;
    return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                   "it has %" PRId64 " image%s%s; choose one by name or id, as in --select "
                   "image=%.200s or --select image=%.60s",
                   count, count == 1 ? "" : "s",
                   !wanted       ? ""
                   : matches > 0 ? ", several of that name"
                                 : ", none of that name or id",
                   id_of(images->child, "file_name", &name), id_of(images->child, "id", &id));
}

/* All of them, so that every image of the set has the same table. */
static gpyr_status read_categories(gpyr_context *context, const cJSON *root, gp_drawing *drawing) {
    const cJSON *all = gp_json_member(root, "categories");
    for (const cJSON *it = cJSON_IsArray(all) ? all->child : NULL; it; it = it->next) {
        const char *name = cJSON_GetStringValue(gp_json_member(it, "name"));
        GP_TRY(gp_draw_class_of(context, drawing, it, "id", name, NULL));
    }
    return GPYR_OK;
}

gpyr_status gp_read_coco(gpyr_context *context, const cJSON *root, gp_drawing *drawing) {
    const cJSON *images = gp_json_member(root, "images"), *image = NULL;
    const cJSON *annotations = gp_json_member(root, "annotations");
    const char *wanted = NULL, *property = drawing->property ? drawing->property : "category_id";
    GP_TRY(gp_json_require_array(context, images, "\"images\""));
    GP_TRY(gp_json_require_array(context, annotations, "\"annotations\""));
    GP_TRY(gp_drawing_choice(context, drawing, "image", &wanted));
    GP_TRY(choose_image(context, images, wanted, &image));
    drawing->in_pixels = drawing->layered = true;
    if (gp_json_member(image, "width") && !cJSON_IsNull(gp_json_member(image, "width"))) {
        GP_TRY(gp_json_integer(context, gp_json_member(image, "width"), "the image's width",
                               &drawing->width));
        GP_TRY(gp_json_integer(context, gp_json_member(image, "height"), "the image's height",
                               &drawing->height));
    }
    GP_TRY(strcmp(property, "category_id") == 0 ? read_categories(context, root, drawing)
                                                : GPYR_OK);
    gp_digits own, other;
    const char *id = id_of(image, "id", &own);
    for (const cJSON *it = annotations->child; it; it = it->next) {
        if (strcmp(id_of(it, "image_id", &other), id) != 0) {
            continue;
        }
        drawing->feature++;
        const gpyr_status status = read_annotation(context, drawing, it, property);
        if (status != GPYR_OK) {
            gp_blame(context, "annotation %.60s", id_of(it, "id", &other));
            return status;
        }
    }
    return GPYR_OK;
}
