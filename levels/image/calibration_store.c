/* A calibration as named arrays. What is unknown is left out, as it is in files of version 1. */
#include "levels/image/calibration.h"
#include "levels/image/store.h"

#include <math.h>
#include <string.h>

static gp_array note(gpyr_type type, int64_t count, void *data) {
    return (gp_array){
        .type = type, .rank = count > 0, .shape = {count}, .data = data, .note = true};
}

static gpyr_type label_type(const gp_frame *frame) {
    return gp_type_is_signed(frame->layout.type) ? GPYR_INT64 : GPYR_UINT64;
}

static gp_array nodata_note(const gp_frame *frame, gp_metadata *metadata) {
    return gp_type_is_float(frame->layout.type)
               ? note(GPYR_FLOAT64, 0, &metadata->nodata)
               : note(label_type(frame), 0, &metadata->nodata_label);
}

static gpyr_status save_word(gpyr_context *context, gp_store *store, const char *name,
                             const char *word) {
    return word ? store->write_text(context, store, name, word) : GPYR_OK;
}

static gpyr_status save_code(gpyr_context *context, gp_store *store, const char *name, int code) {
    return code ? gp_write_integer(context, store, name, code) : GPYR_OK;
}

/* Long texts are arrays of bytes, each text ended by a 0. */
static gpyr_status save_names(gpyr_context *context, gp_store *store, const gp_frame *frame,
                              const gpyr_label_name *names, int64_t count) {
    size_t size = 0;
    for (int64_t i = 0; i < count; i++) {
        size += strlen(names[i].name) + 1;
    }
    gpyr_label *labels = gp_alloc(context, 1, (size_t)count * (sizeof *labels + 4) + size);
    if (!labels) {
        return GPYR_ERROR_MEMORY;
    }
    char *colors = (char *)(labels + count), *text = colors + 4 * count, *end = text;
    for (int64_t i = 0; i < count; i++) {
        labels[i] = names[i].label;
        memcpy(colors + 4 * i, names[i].color, 4);
        end = stpcpy(end, names[i].name) + 1;
    }
    gpyr_status status =
        gp_write_table(context, store, "image/names/label", label_type(frame), count, 0, labels);
    if (status == GPYR_OK) {
        status = gp_write_table(context, store, "image/names/color", GPYR_UINT8, count, 4, colors);
    }
    if (status == GPYR_OK) {
        status =
            gp_write_table(context, store, "image/names/text", GPYR_UINT8, end - text, 0, text);
    }
    gp_free(labels);
    return status;
}

static gpyr_status save_crs(gpyr_context *context, gp_store *store, const char *crs) {
    const int64_t size = (int64_t)strlen(crs) + 1;
    char *copy = gp_duplicate(context, crs, size, 1);
    const gpyr_status status =
        copy ? gp_write_table(context, store, "image/crs", GPYR_UINT8, size, 0, copy)
             : GPYR_ERROR_MEMORY;
    gp_free(copy);
    return status;
}

gpyr_status gp_calibration_save(gpyr_context *context, const gp_frame *frame, gp_store *store) {
    gp_metadata metadata = frame->metadata;
    gpyr_calibration known;
    gp_frame_calibration(frame, &known);
    if (metadata.has_affine && frame->layout.dimension > 3 && metadata.far_spacing[0] > 0) {
        const gp_array far = note(GPYR_FLOAT64, frame->layout.dimension - 3, metadata.far_spacing);
        GP_TRY(store->write(context, store, "image/far_spacing", &far));
    }
    if (metadata.has_nodata) {
        const gp_array nodata = nodata_note(frame, &metadata);
        GP_TRY(store->write(context, store, "image/nodata", &nodata));
    }
    GP_TRY(save_code(context, store, "image/only_spacing", metadata.only_spacing));
    GP_TRY(save_code(context, store, "image/sform_code", metadata.sform_code));
    GP_TRY(save_code(context, store, "image/qform_code", metadata.qform_code));
    GP_TRY(save_code(context, store, "image/intent", metadata.intent));
    GP_TRY(save_code(context, store, "image/time_unit", metadata.time_unit));
    GP_TRY(save_word(context, store, "image/unit", known.unit));
    GP_TRY(save_word(context, store, "image/axes", known.axes));
    GP_TRY(save_word(context, store, "image/space", known.space));
    GP_TRY(known.crs ? save_crs(context, store, known.crs) : GPYR_OK);
    return known.name_count > 0 ? save_names(context, store, frame, known.names, known.name_count)
                                : GPYR_OK;
}

static gpyr_status malformed(gpyr_context *context, const char *name) {
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is malformed", name);
}

static gpyr_status load_word(gpyr_context *context, gp_store *store, const char *name, char *word,
                             size_t room) {
    char *text = NULL;
    GP_TRY(store->has(store, name) ? store->read_text(context, store, name, &text) : GPYR_OK);
    const bool fits = !text || strlen(text) < room;
    if (text && fits) {
        memcpy(word, text, strlen(text) + 1);
    }
    gp_free(text);
    return fits ? GPYR_OK : malformed(context, name);
}

static gpyr_status load_code(gpyr_context *context, gp_store *store, const char *name, int *code) {
    int64_t found = 0;
    GP_TRY(store->has(store, name) ? gp_read_integer(context, store, name, 0, INT16_MAX, &found)
                                   : GPYR_OK);
    *code = (int)found;
    return GPYR_OK;
}

static gpyr_status load_note(gpyr_context *context, gp_store *store, const char *name,
                             gp_array array) {
    return store->has(store, name) ? store->read(context, store, name, &array) : GPYR_OK;
}

/* What reading the legend allocates. */
typedef struct parts {
    gp_array crs, labels, text;
    uint8_t *colors;
    gpyr_label_name *names;
} parts;

static gpyr_status load_vector(gpyr_context *context, gp_store *store, const char *name,
                               gpyr_type type, gp_array *array) {
    *array = (gp_array){.type = type, .rank = 1, .shape = {GP_ANY_LENGTH}};
    GP_TRY(store->read(context, store, name, array));
    const int64_t size = array->shape[0];
    return size > 0 && (type != GPYR_UINT8 || ((char *)array->data)[size - 1] == '\0')
               ? GPYR_OK
               : malformed(context, name);
}

static gpyr_status load_names(gpyr_context *context, gp_store *store, gpyr_type type, parts *it) {
    GP_TRY(load_vector(context, store, "image/names/label", type, &it->labels));
    const int64_t count = it->labels.shape[0];
    GP_TRY(gp_read_table(context, store, "image/names/color", GPYR_UINT8, count, 4, &it->colors));
    GP_TRY(load_vector(context, store, "image/names/text", GPYR_UINT8, &it->text));
    it->names = gp_alloc(context, count, sizeof *it->names);
    if (!it->names) {
        return GPYR_ERROR_MEMORY;
    }
    const char *at = it->text.data, *end = at + it->text.shape[0];
    int64_t i = 0;
    for (; i < count && at < end; i++, at += strlen(at) + 1) {
        it->names[i] = (gpyr_label_name){.label = ((gpyr_label *)it->labels.data)[i], .name = at};
        memcpy(it->names[i].color, it->colors + 4 * i, 4);
    }
    return i == count && at == end ? GPYR_OK : malformed(context, "image/names/text");
}

static gpyr_status load_legend(gpyr_context *context, gp_store *store, gp_frame *frame, parts *it) {
    if (store->has(store, "image/crs")) {
        GP_TRY(load_vector(context, store, "image/crs", GPYR_UINT8, &it->crs));
    }
    if (store->has(store, "image/names/label")) {
        GP_TRY(load_names(context, store, label_type(frame), it));
    }
    const gp_texts texts = {it->crs.data, it->names, it->labels.shape[0]};
    const gpyr_status status = gp_legend_set(context, &frame->legend, texts);
    return status == GPYR_ERROR_ARGUMENT ? GPYR_ERROR_FORMAT : status;
}

static gpyr_status load_metadata(gpyr_context *context, gp_store *store, gp_frame *frame) {
    gp_metadata *it = &frame->metadata;
    const int far = frame->layout.dimension - 3;
    int only_spacing = 0;
    GP_TRY(far > 0 ? load_note(context, store, "image/far_spacing",
                               note(GPYR_FLOAT64, far, it->far_spacing))
                   : GPYR_OK);
    for (int axis = 0; axis < far; axis++) {
        if (!(it->far_spacing[axis] >= 0 && isfinite(it->far_spacing[axis]))) {
            return malformed(context, "image/far_spacing");
        }
    }
    it->has_nodata = store->has(store, "image/nodata");
    GP_TRY(load_note(context, store, "image/nodata", nodata_note(frame, it)));
    GP_TRY(load_code(context, store, "image/only_spacing", &only_spacing));
    it->only_spacing = only_spacing != 0;
    GP_TRY(load_code(context, store, "image/sform_code", &it->sform_code));
    GP_TRY(load_code(context, store, "image/qform_code", &it->qform_code));
    GP_TRY(load_code(context, store, "image/intent", &it->intent));
    GP_TRY(load_code(context, store, "image/time_unit", &it->time_unit));
    GP_TRY(load_word(context, store, "image/unit", it->unit, sizeof it->unit));
    GP_TRY(load_word(context, store, "image/space", it->space, sizeof it->space));
    GP_TRY(load_word(context, store, "image/axes", it->axes, sizeof it->axes));
    return !*it->axes || gp_axes_fit(it->axes, frame->layout.dimension)
               ? GPYR_OK
               : malformed(context, "image/axes");
}

gpyr_status gp_calibration_load(gpyr_context *context, gp_store *store, gp_frame *frame) {
    GP_TRY(load_metadata(context, store, frame));
    parts it = {0};
    const gpyr_status status = load_legend(context, store, frame, &it);
    gp_free(it.crs.data);
    gp_free(it.labels.data);
    gp_free(it.text.data);
    gp_free(it.colors);
    gp_free(it.names);
    return status;
}
