/* A segment is a label in a layer; segments that overlap are in different layers. Before Slicer
 * 4.11 each segment had a layer to itself, with the label 1, and the keys for both were absent. */
#include "io/images/nrrd.h"

#include <math.h>

enum { MOST_SEGMENTS = 1 << 16, LIST_BYTES = 700 };

typedef struct gp_segment {
    gpyr_label_name it;
    int64_t layer;
    bool has_label, has_layer;
} gp_segment;

static void unescape(char *text) {
    char *out = text;
    for (; *text; text++) {
        const bool escaped = text[0] == '\\' && (text[1] == 'n' || text[1] == '\\');
        text += escaped;
        *out++ = (char)(escaped && *text == 'n' ? '\n' : *text);
    }
    *out = '\0';
}

static void take_colour(const char *at, uint8_t colour[4]) {
    uint8_t found[4] = {0, 0, 0, UINT8_MAX};
    for (int k = 0; k < 3; k++) {
        const char *end = at + strcspn(at, " ");
        gp_decimal part;
        if (!gp_decimal_parse(at, end, &part) || !(part.real >= 0 && part.real <= 1)) {
            return;
        }
        found[k] = (uint8_t)lround(part.real * UINT8_MAX);
        at = end + strspn(end, " ");
    }
    memcpy(colour, found, sizeof found);
}

gpyr_status gp_segments_take(gpyr_context *context, const char *key, char *value,
                             gp_segments *segments) {
    int64_t index = 0;
    const char *part = strncmp(key, "Segment", 7) == 0 ? key + 7 : "";
    if (!gp_scan_count(&part, &index) || index >= MOST_SEGMENTS) {
        return GPYR_OK;
    }
    GP_TRY(gp_reserve_zeroed(context, &segments->items, &segments->capacity, index + 1,
                             sizeof(gp_segment)));
    segments->count = gp_max(segments->count, index + 1);
    gp_segment *segment = &segments->items[index];
    const bool is_label = strcmp(part, "_LabelValue") == 0, is_layer = strcmp(part, "_Layer") == 0;
    gp_decimal number = {0};
    if ((is_label || is_layer) &&
        !(gp_decimal_parse(value, value + strlen(value), &number) && number.is_label &&
          (is_label || number.label < MOST_SEGMENTS))) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "Segment%" PRId64 "%s is not a whole number",
                       index, part);
    }
    if (is_label) {
        segment->has_label = true;
        segment->it.label = number.label;
    } else if (is_layer) {
        segment->has_layer = true;
        segment->layer = (int64_t)number.label;
    } else if (strcmp(part, "_Name") == 0) {
        unescape(value);
        segment->it.name = value;
    } else if (strcmp(part, "_Color") == 0) {
        take_colour(value, segment->it.color);
    }
    return GPYR_OK;
}

static int64_t layer_of(const gp_segments *segments, int64_t index) {
    const gp_segment *segment = &segments->items[index];
    return segment->has_layer || segment->has_label ? segment->layer : index;
}

/* Each layer has an equal share of the message. */
static gpyr_status ask_for_layer(gpyr_context *context, const gp_segments *segments, int layers) {
    gp_printer list = {.context = context};
    for (int layer = 0; layer < layers && list.size < LIST_BYTES; layer++) {
        gp_put_label(&list, layer > 0 ? "; layer " : "layer ", (gpyr_label)layer, false);
        const int64_t end = list.size + LIST_BYTES / layers;
        const char *gap = " has ";
        bool fits = true;
        for (int64_t k = 0; fits && k < segments->count; k++) {
            if (layer_of(segments, k) == layer && segments->items[k].it.name) {
                fits = list.size < end;
                gp_put(&list, gap);
                gp_put(&list, fits ? segments->items[k].it.name : "...");
                gap = ", ";
            }
        }
    }
    for (int64_t k = 0; k < list.size; k++) {
        list.text[k] = (char)((uint8_t)list.text[k] < ' ' ? ' ' : list.text[k]);
    }
    if (list.status == GPYR_OK) {
        list.status =
            GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                    "the segments are in %d layers; choose one with --select layer=N: %.*s", layers,
                    (int)gp_min(list.size, LIST_BYTES + 100), list.text);
    }
    gp_free(list.text);
    return list.status;
}

gpyr_status gp_segments_choose(gpyr_context *context, const gp_segments *segments, int channels,
                               const char *wish, int64_t *layer) {
    const int layers = segments->count > 0 ? channels : 0;
    *layer = layers > 0 ? 0 : -1;
    if (!wish) {
        return layers > 1 ? ask_for_layer(context, segments, layers) : GPYR_OK;
    }
    if (layers == 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the NRRD file has no layers of segments");
    }
    if (!gp_scan_count(&wish, layer) || (*wish && *wish != ',') || *layer >= layers) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the layers are numbered from 0 to %d",
                       layers - 1);
    }
    return GPYR_OK;
}

/* In place: a sample only moves down. */
static gpyr_status keep_channel(gpyr_context *context, int64_t channel, gpyr_image *image) {
    const gpyr_type raw = gp_integer_type(false, (int)gp_type_size(image->layout.type));
    for (int64_t i = 0; i < image->pixels; i++) {
        gp_integer_fill(raw, image->samples, i, 1,
                        gp_integer_get(raw, image->samples, i * image->layout.channels + channel));
    }
    image->layout.channels = 1;
    void *smaller = gp_resize(context, image->samples, image->pixels, gp_type_size(raw));
    image->samples = smaller ? smaller : image->samples;
    return smaller ? GPYR_OK : GPYR_ERROR_MEMORY;
}

gpyr_status gp_segments_apply(gpyr_context *context, const gp_segments *segments, int64_t layer,
                              gpyr_image *image) {
    if (image->layout.channels > 1) {
        GP_TRY(keep_channel(context, layer, image));
    }
    gpyr_label_name *names = gp_alloc(context, segments->count, sizeof *names);
    if (!names) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t count = 0;
    for (int64_t k = 0; k < segments->count; k++) {
        const gp_segment *segment = &segments->items[k];
        names[count] = segment->it;
        names[count].label = segment->has_label ? segment->it.label : 1;
        count += segment->it.name && layer_of(segments, k) == layer;
    }
    const gpyr_status status = gp_image_set_names(context, image, names, count);
    gp_free(names);
    return status == GPYR_ERROR_ARGUMENT ? GPYR_ERROR_FORMAT : status;
}

static void put_key(gp_printer *out, int64_t index, const char *part) {
    gp_put_label(out, "\nSegment", (gpyr_label)index, false);
    gp_put(out, part);
}

static void put_segment(gp_printer *out, const gpyr_image *image, int64_t index,
                        const gpyr_label_name *segment) {
    put_key(out, index, "_ID:=Segment_");
    gp_put_label(out, "", (gpyr_label)index + 1, false);
    put_key(out, index, "_LabelValue:=");
    gp_put_label(out, "", segment->label, gp_type_is_signed(image->layout.type));
    put_key(out, index, "_Layer:=0");
    put_key(out, index, "_Extent:=");
    for (int axis = 0; axis < 3; axis++) {
        const int from_last = image->layout.dimension - 1 - axis;
        gp_put_label(out, axis > 0 ? " 0 " : "0 ",
                     from_last < 0 ? 0 : (gpyr_label)image->layout.shape[from_last] - 1, false);
    }
    for (int k = 0; segment->color[3] > 0 && k < 3; k++) {
        if (k == 0) {
            put_key(out, index, "_Color:=");
        }
        gp_put_real(out, k > 0 ? " " : "", round(segment->color[k] * 1e6 / UINT8_MAX) / 1e6);
    }
    if (segment->name) {
        put_key(out, index, "_Name:=");
    }
    for (const char *c = segment->name; c && *c; c++) {
        if (*c == '\n' || *c == '\\') {
            gp_put(out, *c == '\n' ? "\\n" : "\\\\");
        } else {
            gp_put_bytes(out, *c == '\r' ? " " : c, 1);
        }
    }
}

/* Stops once there are more than MOST_SEGMENTS. */
static gpyr_status list_labels(gpyr_context *context, const gpyr_image *image, gpyr_list *labels) {
    gpyr_label last = 0;
    for (int64_t i = 0; i < image->pixels; i++) {
        const gpyr_label label = gp_integer_get(image->layout.type, image->samples, i);
        if (label != last && label != 0) {
            GP_TRY(gp_list_push(context, labels, (int64_t)label));
            last = label;
        }
        if (labels->count > 2 * (int64_t)MOST_SEGMENTS) {
            gp_list_sort_unique(labels);
            i = labels->count > MOST_SEGMENTS ? image->pixels : i;
        }
    }
    gp_list_sort_unique(labels);
    return GPYR_OK;
}

/* Slicer shows only the labels that are segments, so those without a name are listed too. 0 is
 * its background, and no segment. */
gpyr_status gp_segments_put(gp_printer *out, const gpyr_image *image) {
    gpyr_calibration known;
    gpyr_image_calibration(image, &known);
    if (known.name_count == 0 || !gp_image_is_labels(image)) {
        return GPYR_OK;
    }
    gpyr_list labels = {0};
    const gpyr_status status = list_labels(out->context, image, &labels);
    int64_t index = 0;
    for (int64_t k = 0; k < known.name_count; k++) {
        if (known.names[k].label != 0) {
            put_segment(out, image, index++, &known.names[k]);
        }
    }
    for (int64_t k = 0; k < labels.count && labels.count <= MOST_SEGMENTS; k++) {
        const gpyr_label label = (gpyr_label)labels.items[k];
        if (!gp_legend_find(image->legend, label)) {
            put_segment(out, image, index++, &(gpyr_label_name){.label = label});
        }
    }
    if (index > 0) {
        gp_put(out, "\nSegmentation_ContainedRepresentationNames:=Binary labelmap|"
                    "\nSegmentation_MasterRepresentation:=Binary labelmap"
                    "\nSegmentation_ReferenceImageExtentOffset:=0 0 0");
    }
    gpyr_list_free(&labels);
    return status;
}
