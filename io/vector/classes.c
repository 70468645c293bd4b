/* From the classes of a drawing's features to labels, and to the table of their names. */
#include "io/text/decimal.h"
#include "io/vector/drawing.h"

#include <stdlib.h>

/* labelme's name for a shape that clears what lies under it. */
#define BACKGROUND "_background_"

typedef struct gp_class {
    int64_t value, name; /* places in the drawing's texts; `name` may be GPYR_NONE */
    bool is_number, negative, nodata;
    gpyr_label label;
    uint8_t color[4];
    const char *text; /* once the texts have stopped growing: the name, if there is one */
    int64_t index;
} gp_class;

static int64_t keep_text(gp_printer *texts, const char *text) {
    const int64_t place = texts->size;
    gp_put_bytes(texts, text, strlen(text) + 1);
    return place;
}

gpyr_status gp_draw_class(gpyr_context *context, gp_drawing *drawing, const char *value,
                          const char *name, const uint8_t color[4]) {
    const gp_digits position = gp_format_label((gpyr_label)drawing->feature, false);
    value = value ? value : position.text;
    /* A table that came through CSV has its numbers as strings. */
    const char *start = value + strspn(value, " "), *end = start + strcspn(start, " ");
    if (!*start) {
        return GP_MALFORMED(context, "its value is empty");
    }
    gp_decimal number = {0};
    const bool is_number =
        !end[strspn(end, " ")] && gp_decimal_parse(start, end, &number) && number.is_label;
    drawing->texts.context = context;
    gp_class it = {.value = keep_text(&drawing->texts, value),
                   .is_number = is_number,
                   .negative = number.negative,
                   .label = number.label,
                   .index = drawing->class_count};
    it.name = name && *name ? keep_text(&drawing->texts, name) : GPYR_NONE;
    GP_TRY(drawing->texts.status);
    if (color) {
        memcpy(it.color, color, sizeof it.color);
    }
    GP_TRY(
        gp_reserve(context, &drawing->classes, &drawing->class_capacity, it.index + 1, sizeof it));
    drawing->classes[drawing->class_count++] = it;
    return GPYR_OK;
}

void gp_draw_nodata(gp_drawing *drawing) {
    drawing->classes[drawing->class_count - 1].nodata = true;
}

static gpyr_status draw_value(gpyr_context *context, gp_drawing *drawing, const cJSON *value,
                              const char *name, const uint8_t color[4]) {
    if (cJSON_IsString(value)) {
        return gp_draw_class(context, drawing, value->valuestring, name, color);
    }
    gpyr_label label = 0;
    bool negative = false;
    GP_TRY(
        gp_json_label(context, cJSON_IsNull(value) ? NULL : value, "its value", &label, &negative));
    const gp_digits digits = gp_format_label(label, negative);
    return gp_draw_class(context, drawing, digits.text, name, color);
}

gpyr_status gp_draw_class_of(gpyr_context *context, gp_drawing *drawing, const cJSON *object,
                             const char *path, const char *name, const uint8_t color[4]) {
    if (!*path) {
        return gp_draw_class(context, drawing, NULL, NULL, NULL);
    }
    const gpyr_status status =
        draw_value(context, drawing, gp_json_find(object, path), name, color);
    if (status == GPYR_ERROR_FORMAT) {
        gp_blame(context, "property \"%.100s\"", path);
    }
    return status;
}

static int compare_labels(const void *first, const void *second) {
    const gp_class *a = first, *b = second;
    return a->label != b->label ? (a->label > b->label) - (a->label < b->label)
                                : (a->index > b->index) - (a->index < b->index);
}

static int compare_texts(const void *first, const void *second) {
    return strcmp(((const gp_class *)first)->text, ((const gp_class *)second)->text);
}

static void number_names(gp_drawing *drawing) {
    gp_class *classes = drawing->classes;
    for (int64_t k = 0; k < drawing->class_count; k++) {
        classes[k].text = drawing->texts.text + classes[k].value;
    }
    qsort(classes, (size_t)drawing->class_count, sizeof *classes, compare_texts);
    gpyr_label last = 0;
    for (int64_t k = 0; k < drawing->class_count; k++) {
        const bool clears = strcmp(classes[k].text, BACKGROUND) == 0;
        last += !clears && (k == 0 || compare_texts(&classes[k], &classes[k - 1]) != 0);
        classes[k].label = clears ? 0 : last;
    }
}

static gpyr_status keep_numbers(gpyr_context *context, gp_drawing *drawing) {
    bool huge = false;
    for (gp_class *it = drawing->classes; it < drawing->classes + drawing->class_count; it++) {
        it->text = it->name == GPYR_NONE ? NULL : drawing->texts.text + it->name;
        drawing->signed_labels |= it->negative;
        huge |= !it->negative && it->label > INT64_MAX;
    }
    return drawing->signed_labels && huge
               ? GP_MALFORMED(context,
                              "no 64-bit type holds both negative labels and those past 2^63 - 1")
               : GPYR_OK;
}

/* A label has the first name that it is given. */
static void list_names(gp_drawing *drawing, gpyr_label *labels) {
    qsort(drawing->classes, (size_t)drawing->class_count, sizeof(gp_class), compare_labels);
    for (const gp_class *it = drawing->classes; it < drawing->classes + drawing->class_count;
         it++) {
        labels[it->index] = it->label;
        const int64_t count = drawing->name_count;
        if (it->text && (count == 0 || drawing->names[count - 1].label != it->label)) {
            drawing->names[count] = (gpyr_label_name){.label = it->label, .name = it->text};
            memcpy(drawing->names[drawing->name_count++].color, it->color, sizeof it->color);
        }
    }
}

/* Files that were joined may disagree. */
static void find_nodata(gpyr_context *context, gp_drawing *drawing) {
    for (const gp_class *it = drawing->classes; it < drawing->classes + drawing->class_count;
         it++) {
        if (it->nodata && drawing->has_nodata && it->label != drawing->nodata) {
            gp_note(context, "several labels are marked as no data, so none is taken for it");
            drawing->has_nodata = false;
            return;
        }
        drawing->has_nodata |= it->nodata;
        drawing->nodata = it->nodata ? it->label : drawing->nodata;
    }
}

gpyr_status gp_drawing_finish(gpyr_context *context, gp_drawing *drawing) {
    if (drawing->class_count == 0) {
        return GPYR_OK;
    }
    int64_t numbers = 0;
    for (int64_t k = 0; k < drawing->class_count; k++) {
        numbers += drawing->classes[k].is_number;
    }
    if (numbers == drawing->class_count) {
        GP_TRY(keep_numbers(context, drawing));
    } else {
        number_names(drawing);
        drawing->plain = false;
        if (numbers > 0) {
            gp_note(context, "some labels are numbers and some are not, so all are taken as names");
        }
    }
    drawing->names = gp_alloc(context, drawing->class_count, sizeof *drawing->names);
    gpyr_label *labels =
        drawing->names ? gp_alloc(context, drawing->class_count, sizeof *labels) : NULL;
    if (!labels) {
        return GPYR_ERROR_MEMORY;
    }
    list_names(drawing, labels);
    find_nodata(context, drawing);
    for (int64_t s = 0; s < drawing->list.count; s++) {
        drawing->list.shapes[s].label = labels[drawing->list.shapes[s].label];
    }
    gp_free(labels);
    return GPYR_OK;
}
