/* ITK's MetaImage: lines of "Key = value", of which ElementDataFile is the last. The samples
 * follow it (.mha) or are in the file that it names (.mhd). The world is LPS, in millimetres. */
#include "io/images/raw.h"

#include <string.h>
#include <strings.h>

enum { MOST = GPYR_MAX_DIMENSION };

typedef enum field {
    AXES,
    SIZES,
    TYPE,
    CHANNELS,
    BINARY,
    COMPRESSED,
    BIG,
    SKIP,
    SPACING,
    EXTENT,
    ORIGIN,
    MATRIX,
    DATA,
    FIELDS
} field;

static const struct {
    const char *key;
    field meaning;
} keys[] = {{"NDims", AXES},
            {"DimSize", SIZES},
            {"ElementType", TYPE},
            {"ElementNumberOfChannels", CHANNELS},
            {"BinaryData", BINARY},
            {"CompressedData", COMPRESSED},
            {"BinaryDataByteOrderMSB", BIG},
            {"ElementByteOrderMSB", BIG},
            {"HeaderSize", SKIP},
            {"ElementSpacing", SPACING},
            {"ElementSize", EXTENT},
            {"Offset", ORIGIN},
            {"Origin", ORIGIN},
            {"Position", ORIGIN},
            {"TransformMatrix", MATRIX},
            {"Rotation", MATRIX},
            {"Orientation", MATRIX},
            {"ElementDataFile", DATA}};

/* Each field's key as the file spells it, and its value; NULL if it is absent. */
typedef struct header {
    const char *key[FIELDS], *value[FIELDS];
} header;

bool gp_is_metaimage(const gp_bytes *bytes) {
    enum { WITHIN = 4096 };
    char start[WITHIN + 1] = {0};
    memcpy(start, bytes->data, (size_t)gp_min(bytes->size, WITHIN));
    const char *axes = strstr(start, "NDims");
    return axes && (axes == start || gp_is_space(axes[-1])) &&
           axes[5 + strspn(axes + 5, " \t")] == '=';
}

/* Cuts the text into values, and returns where the header ends. */
static char *split(char *text, header *head) {
    while (*text && !head->value[DATA]) {
        char *key = gp_take_line(&text);
        key += strspn(key, " \t");
        const char *equals = strchr(key, '=');
        key[strcspn(key, " \t=")] = '\0';
        for (size_t k = 0; equals && k < GP_LENGTH(keys); k++) {
            if (strcmp(key, keys[k].key) == 0) {
                head->key[keys[k].meaning] = key;
                head->value[keys[k].meaning] = equals + 1 + strspn(equals + 1, " \t");
            }
        }
    }
    return text;
}

/* Leaves `reals` as they are if the field is absent. */
static gpyr_status get_reals(gpyr_context *context, const header *head, field which, int count,
                             double *reals) {
    const char *at = head->value[which];
    for (int k = 0; at && k < count; k++) {
        const char *end = at + strcspn(at, " \t");
        gp_decimal number;
        if (!gp_decimal_parse(at, end, &number)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s needs %d number%s", head->key[which],
                           count, count == 1 ? "" : "s");
        }
        reals[k] = number.real;
        at = end + strspn(end, " \t");
    }
    return GPYR_OK;
}

static gpyr_status get_counts(gpyr_context *context, const header *head, field which, int count,
                              int64_t *counts) {
    double reals[MOST] = {0};
    GP_TRY(get_reals(context, head, which, count, reals));
    for (int k = 0; head->value[which] && k < count; k++) {
        if (!(reals[k] >= -1 && reals[k] < 0x1p62) || reals[k] != (double)(int64_t)reals[k]) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is not a count", head->key[which]);
        }
        counts[k] = (int64_t)reals[k];
    }
    return GPYR_OK;
}

static bool get_flag(const header *head, field which, bool usual) {
    const char *value = head->value[which];
    return value && *value ? strchr("Tt1", *value) != NULL : usual;
}

static gpyr_status find_type(gpyr_context *context, const char *name, gpyr_type *type) {
    static const struct {
        const char *name;
        gpyr_type type;
    } types[] = {
        {"MET_UCHAR", GPYR_UINT8},     {"MET_CHAR", GPYR_INT8},     {"MET_USHORT", GPYR_UINT16},
        {"MET_SHORT", GPYR_INT16},     {"MET_UINT", GPYR_UINT32},   {"MET_INT", GPYR_INT32},
        {"MET_ULONG", GPYR_UINT32},    {"MET_LONG", GPYR_INT32},    {"MET_ULONG_LONG", GPYR_UINT64},
        {"MET_LONG_LONG", GPYR_INT64}, {"MET_FLOAT", GPYR_FLOAT32}, {"MET_DOUBLE", GPYR_FLOAT64}};
    for (size_t k = 0; k < GP_LENGTH(types); k++) {
        const size_t length = strlen(types[k].name);
        if (strncmp(name, types[k].name, length) == 0 &&
            (name[length] == '\0' || strcmp(name + length, "_ARRAY") == 0)) {
            *type = types[k].type;
            return GPYR_OK;
        }
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "the ElementType is no integer or float");
}

static gpyr_status describe(gpyr_context *context, const header *head, gp_raw *raw) {
    if (!head->value[AXES] || !head->value[SIZES] || !head->value[TYPE] || !head->value[DATA]) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "a MetaImage header needs NDims, DimSize, ElementType and, last, "
                       "ElementDataFile");
    }
    int64_t axes = 0, sizes[MOST] = {0}, channels = 1;
    GP_TRY(get_counts(context, head, AXES, 1, &axes));
    GP_TRY(get_counts(context, head, SIZES, (int)gp_min(axes, MOST), sizes));
    GP_TRY(get_counts(context, head, CHANNELS, 1, &channels));
    GP_TRY(get_counts(context, head, SKIP, 1, &raw->byte_skip));
    GP_TRY(find_type(context, head->value[TYPE], &raw->layout.type));
    raw->coding = !get_flag(head, BINARY, true)       ? GP_CODING_TEXT
                  : get_flag(head, COMPRESSED, false) ? GP_CODING_DEFLATE
                                                      : GP_CODING_BYTES;
    raw->big_endian = get_flag(head, BIG, false);
    raw->file = strcasecmp(head->value[DATA], "LOCAL") == 0 ? NULL : head->value[DATA];
    /* HeaderSize counts from the start of the file. */
    if (!raw->file && raw->byte_skip > 0) {
        raw->byte_skip = gp_max(raw->byte_skip - raw->offset, 0);
    }
    return gp_raw_shape(context, axes, sizes, channels, &raw->layout);
}

/* Row k of the file's matrix is the direction of axis k. */
static gpyr_status find_place(gpyr_context *context, const header *head, int axes,
                              gp_metadata *metadata) {
    double spacing[MOST], origin[MOST] = {0}, directions[MOST * MOST] = {0}, matrix[3][4] = {{0}};
    for (int axis = 0; axis < axes; axis++) {
        spacing[axis] = directions[axis * axes + axis] = 1;
    }
    const field step = head->value[SPACING] ? SPACING : EXTENT;
    GP_TRY(get_reals(context, head, step, axes, spacing));
    GP_TRY(get_reals(context, head, ORIGIN, axes, origin));
    GP_TRY(get_reals(context, head, MATRIX, axes * axes, directions));
    for (int row = 0; row < gp_min(axes, 3); row++) {
        matrix[row][3] = origin[row];
        for (int axis = 0; axis < gp_min(axes, 3); axis++) {
            matrix[row][axis] = directions[axis * axes + row] * spacing[axis];
        }
    }
    if (head->value[step]) {
        (void)gp_spacing_set(metadata, axes, spacing);
    }
    if (head->value[ORIGIN] || head->value[MATRIX]) {
        gp_affine_set_centred(metadata, matrix);
    }
    if (metadata->has_affine) {
        (void)gp_unit_set(metadata, "mm");
    }
    if (metadata->has_affine && !metadata->only_spacing && axes > 2) {
        memcpy(metadata->space, "LPS", sizeof "LPS");
    }
    return GPYR_OK;
}

static gpyr_status read_with(gpyr_context *context, char *text, gp_source *source,
                             gpyr_image **image) {
    header head = {0};
    gp_raw raw = {.offset = split(text, &head) - text};
    gp_metadata metadata = {0};
    GP_TRY(describe(context, &head, &raw));
    GP_TRY(find_place(context, &head, raw.layout.dimension, &metadata));
    GP_TRY(gp_raw_read(context, &raw, source, image));
    (*image)->metadata = metadata;
    return GPYR_OK;
}

gpyr_status gp_metaimage_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    const char *start = source->bytes.data, *last = strstr(start, "ElementDataFile");
    const char *end = last ? last + strcspn(last, "\n") : start;
    char *text = gp_raw_header(context, start, end + (*end == '\n'));
    const gpyr_status status = text ? read_with(context, text, source, image) : GPYR_ERROR_MEMORY;
    gp_free(text);
    return status;
}
