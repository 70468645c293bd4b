/* PLY, in text or in binary of either byte order. The header lists elements and their properties;
 * each property is given a role here, and the body is then read by those. */
#include "io/mesh/read.h"

#include <math.h>
#include <string.h>

enum { MOST_ELEMENTS = 64 };

typedef enum role { X, Y, Z, CORNERS, LABEL, LABEL_HIGH, LABEL_LOW, OTHER } role;

typedef struct number_type {
    const char *name, *alias;
    int size;
    char kind; /* signed, unsigned or float */
} number_type;

typedef struct property {
    const number_type *type, *length; /* the second is NULL unless it is a list */
    role use;
} property;

typedef struct element {
    int64_t count, first, end; /* of its items, and its range of properties */
    bool is_vertex, is_face;
    unsigned roles;
} element;

typedef struct reader {
    gp_words text;
    gp_mesh_file *file;
    bool binary, big_endian;
    element elements[MOST_ELEMENTS];
    int element_count;
    property *properties;
    int64_t property_count, capacity;
} reader;

static gpyr_status word_type(const gp_words *text, const number_type **type) {
    static const number_type types[] = {
        {"char", "int8", 1, 's'},     {"uchar", "uint8", 1, 'u'},  {"short", "int16", 2, 's'},
        {"ushort", "uint16", 2, 'u'}, {"int", "int32", 4, 's'},    {"uint", "uint32", 4, 'u'},
        {"long", "int64", 8, 's'},    {"ulong", "uint64", 8, 'u'}, {"float", "float32", 4, 'f'},
        {"double", "float64", 8, 'f'}};
    for (*type = types; *type < types + GP_LENGTH(types); ++*type) {
        if (gp_word_is(text, (*type)->name) || gp_word_is(text, (*type)->alias)) {
            return GPYR_OK;
        }
    }
    return gp_refuse_word(text, "a type of PLY");
}

static role role_of(const gp_words *text, const element *owner, bool is_list) {
    static const char *const names[] = {"x",     "y",          "z",        "vertex_indices",
                                        "label", "label_high", "label_low"};
    int use = X;
    while (use < OTHER && !gp_word_is(text, names[use]) &&
           !(use == CORNERS && gp_word_is(text, "vertex_index"))) {
        use++;
    }
    const bool fits = (use <= Z ? owner->is_vertex : owner->is_face) && is_list == (use == CORNERS);
    return fits && !(owner->roles >> use & 1) ? (role)use : OTHER;
}

static gpyr_status read_property(reader *job) {
    gp_words *text = &job->text;
    element *owner = &job->elements[job->element_count - 1];
    property it = {0};
    if (gp_next_word(text) && gp_word_is(text, "list")) {
        (void)gp_next_word(text);
        GP_TRY(word_type(text, &it.length));
        (void)gp_next_word(text);
    }
    GP_TRY(word_type(text, &it.type));
    (void)gp_next_word(text);
    it.use = role_of(text, owner, it.length != NULL);
    GP_TRY(gp_reserve(text->context, &job->properties, &job->capacity, job->property_count + 1,
                      sizeof it));
    job->properties[job->property_count++] = it;
    owner->end = job->property_count;
    owner->roles |= 1U << it.use;
    return GPYR_OK;
}

static gpyr_status read_statement(reader *job) {
    gp_words *text = &job->text;
    if (gp_word_is(text, "format")) {
        (void)gp_next_word(text);
        job->big_endian = gp_word_is(text, "binary_big_endian");
        job->binary = job->big_endian || gp_word_is(text, "binary_little_endian");
        return job->binary || gp_word_is(text, "ascii") ? GPYR_OK
                                                        : gp_refuse_word(text, "a format of PLY");
    }
    if (gp_word_is(text, "element") && job->element_count < MOST_ELEMENTS) {
        element *it = &job->elements[job->element_count++];
        (void)gp_next_word(text);
        *it = (element){0,
                        job->property_count,
                        job->property_count,
                        gp_word_is(text, "vertex"),
                        gp_word_is(text, "face"),
                        0};
        return gp_next_whole(text, 0, "the number of elements", &it->count);
    }
    if (gp_word_is(text, "property") && job->element_count > 0) {
        return read_property(job);
    }
    return gp_word_is(text, "comment") || gp_word_is(text, "obj_info")
               ? GPYR_OK
               : gp_refuse_word(text, "one of at most 64 elements, its properties or end_header");
}

static gpyr_status read_header(reader *job) {
    gp_words *text = &job->text;
    if (!gp_word_is(text, "ply")) {
        return gp_refuse_word(text, "\"ply\"");
    }
    text->by_line = true;
    for ((void)gp_next_statement(text); !gp_word_is(text, "end_header");
         (void)gp_next_statement(text)) {
        GP_TRY(read_statement(job));
    }
    gp_mesh_read_header(job->file, text->start, text->at);
    text->by_line = false;
    text->at += strspn(text->at, " \t");
    text->at += text->at[0] == '\r' && text->at[1] == '\n' ? 2 : text->at < text->end;
    return GPYR_OK;
}

static gpyr_status read_number(reader *job, const number_type *type, gp_decimal *number) {
    gp_words *text = &job->text;
    if (!job->binary) {
        return gp_next_word(text) && gp_decimal_parse(text->word, text->at, number)
                   ? GPYR_OK
                   : gp_refuse_word(text, "a number");
    }
    if (text->end - text->at < type->size) {
        return GP_FAIL(text->context, GPYR_ERROR_FORMAT,
                       "the file ends before all that its header counts");
    }
    uint64_t bits = gp_take_bits(text->at, type->size, job->big_endian);
    text->at += type->size;
    if (type->kind == 'f') {
        double real = gp_float_of(bits);
        if (type->size == 8) {
            memcpy(&real, &bits, sizeof real);
        }
        const bool whole = fabs(real) < 0x1p63 && real == (double)(int64_t)real;
        *number = (gp_decimal){whole, real < 0, whole ? (gpyr_label)(int64_t)real : 0, real};
        return GPYR_OK;
    }
    const bool negative = type->kind == 's' && bits >> (8 * type->size - 1);
    bits |= negative ? UINT64_MAX << (8 * type->size - 1) : 0;
    *number = (gp_decimal){true, negative, bits, negative ? (double)(int64_t)bits : (double)bits};
    return GPYR_OK;
}

static gpyr_status require_count(const reader *job, gp_decimal number) {
    if (number.is_label && number.label <= INT32_MAX) {
        return GPYR_OK;
    }
    return GP_FAIL(job->text.context, GPYR_ERROR_FORMAT,
                   "%g is not the length of a list or the number of a vertex", number.real);
}

static gpyr_status read_list(reader *job, const property *it) {
    gp_decimal length = {0}, item = {0};
    GP_TRY(read_number(job, it->length, &length));
    GP_TRY(require_count(job, length));
    for (uint64_t k = 0; k < length.label; k++) {
        GP_TRY(read_number(job, it->type, &item));
        if (it->use == CORNERS) {
            GP_TRY(require_count(job, item));
            GP_TRY(gp_mesh_add_corner(job->text.context, &job->file->mesh, (uint32_t)item.label));
        }
    }
    return GPYR_OK;
}

static gpyr_status read_item(reader *job, const element *kind) {
    gp_mesh_file *file = job->file;
    gp_decimal values[OTHER + 1] = {0};
    for (const property *it = job->properties + kind->first; it < job->properties + kind->end;
         it++) {
        GP_TRY(it->length ? read_list(job, it) : read_number(job, it->type, &values[it->use]));
    }
    if (kind->is_vertex) {
        const double at[] = {values[X].real, values[Y].real, values[Z].real};
        return gp_mesh_add_point(job->text.context, &file->mesh, at);
    }
    if (values[LABEL].is_label || values[LABEL_HIGH].is_label) {
        file->label =
            values[LABEL].label | values[LABEL_HIGH].label << 32 | values[LABEL_LOW].label;
        file->mesh.signed_labels |= values[LABEL].negative || values[LABEL_HIGH].negative;
    }
    return kind->is_face ? gp_mesh_end_face(job->text.context, file) : GPYR_OK;
}

static gpyr_status read_body(reader *job) {
    gp_words *text = &job->text;
    for (const element *it = job->elements; it < job->elements + job->element_count; it++) {
        const unsigned needed = it->is_vertex ? 1 << X | 1 << Y : it->is_face ? 1 << CORNERS : 0;
        if (it->count > 0 && (it->roles & needed) != needed) {
            return GP_FAIL(text->context, GPYR_ERROR_FORMAT, "the header gives %s",
                           it->is_vertex ? "vertices no x and y" : "faces no vertex_indices");
        }
        for (int64_t k = 0; it->end > it->first && k < it->count; k++) {
            GP_TRY(read_item(job, it));
        }
    }
    if (job->binary ? text->end - text->at > 2 : gp_next_word(text) && !gp_word_is(text, "\x1a")) {
        return GP_FAIL(text->context, GPYR_ERROR_FORMAT,
                       "the file has more than its header counts");
    }
    return GPYR_OK;
}

static gpyr_status parse(gp_words *text, gp_mesh_file *file) {
    reader job = {.text = *text, .file = file};
    gpyr_status status = read_header(&job);
    if (status == GPYR_OK) {
        status = read_body(&job);
    }
    gp_free(job.properties);
    *text = job.text;
    return status;
}

/* A binary body is no text, and must not be decoded as such. */
gpyr_status gp_ply_read(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file) {
    gp_words text = {context, bytes.data, bytes.data, bytes.data + bytes.size, bytes.data, false};
    (void)gp_next_word(&text);
    return gp_word_is(&text, "ply") && strstr(bytes.data, "binary_") &&
                   !strstr(bytes.data, "t ascii")
               ? parse(&text, file)
               : gp_mesh_parse(context, bytes, parse, file);
}
