/* Binary PLY. All faces of a region end alike, so those bytes are made once. */
#include "io/mesh/write.h"

#include <math.h>

typedef struct ply {
    const gp_mesh_document *document;
    const gpyr_mesh *mesh;
    bool wide_points, wide_labels, wide_sizes;
    gp_printer endings;  /* of each part in turn */
    int64_t ending_size; /* a multiple of 4 */
} ply;

/* Points and faces are so small that the printer takes them in groups. */
enum { GROUP = 64 };

static void put_points(gp_printer *out, const void *user, int64_t group) {
    const bool wide = ((const ply *)user)->wide_points;
    const gpyr_mesh mesh = *((const ply *)user)->mesh; /* a copy, which the text cannot alias */
    if (!gp_printer_reserve(out, sizeof(double[GROUP][3]))) {
        return;
    }
    char *at = out->text + out->size;
    for (int64_t point = group * GROUP; point < gp_min((group + 1) * GROUP, mesh.point_count);
         point++) {
        for (int axis = 0; axis < 3; axis++) {
            at = gp_write_bits(at, gp_real_bits(gp_mesh_coordinate(&mesh, point, axis), wide),
                               wide ? 8 : 4);
        }
    }
    out->size = at - out->text;
}

static void put_faces(gp_printer *out, const void *user, int64_t group) {
    const ply job = *(const ply *)user;
    const gpyr_mesh mesh = *job.mesh;
    const int64_t first = group * GROUP, end = gp_min(first + GROUP, mesh.face_count);
    const int64_t corners = gp_face_start(&mesh, end) - gp_face_start(&mesh, first);
    const int64_t size = job.ending_size;
    if (!gp_printer_reserve(out, 4 * corners + GROUP * (4 + size) + 8)) {
        return;
    }
    char *at = out->text + out->size;
    int64_t part = size > 0 ? gp_part_of(&mesh, first, false) - mesh.parts : 0;
    for (int64_t face = first; face < end; face++) {
        const int64_t count = gp_face_size(&mesh, face);
        at = gp_write_bits(at, (uint64_t)count, job.wide_sizes ? 4 : 1);
        for (int64_t k = 0; k < count; k++) {
            at = gp_write_bits(at, gp_face_corner(&mesh, face, k), 4);
        }
        while (size > 0 && mesh.parts[part + 1].first_face <= face) {
            part++;
        }
        for (int64_t k = 0; k < size; k += 4, at += 4) {
            memcpy(at, job.endings.text + part * size + k, 4);
        }
    }
    out->size = at - out->text;
}

/* Takes the narrow type wherever it is exact. */
static void choose_widths(ply *job) {
    const gpyr_mesh *mesh = job->mesh;
    const gp_frame *frame = job->document->frame;
    const int64_t *size = frame ? frame->lattice->size : NULL;
    job->wide_points = !frame || !mesh->unit || mesh->world ||
                       gp_max(size[0], gp_max(size[1], size[2])) * mesh->unit > 1 << 24;
    const gpyr_label offset = mesh->signed_labels ? UINT64_C(1) << 31 : 0;
    for (int64_t k = 0; k < mesh->part_count; k++) {
        job->wide_labels |= mesh->parts[k].label + offset > UINT32_MAX;
    }
    for (int64_t face = 0; mesh->starts && face < mesh->face_count; face++) {
        job->wide_sizes |= gp_face_size(mesh, face) > UINT8_MAX;
    }
}

/* Every attribute is written as doubles, which PLY's integers would not hold. */
static void declare_column(gp_printer *out, const gpyr_attribute_spec *spec) {
    const bool taken = !strcmp(spec->name, "region") || !strncmp(spec->name, "label", 5) ||
                       !strncmp(spec->name, "vertex_ind", 10);
    for (int k = 0; k < spec->components; k++) {
        gp_put(out, taken ? "\nproperty double attribute_" : "\nproperty double ");
        for (const char *at = spec->name; *at; at++) {
            gp_put_bytes(out, *at > ' ' && *at <= '~' && *at != '#' ? at : "_", 1);
        }
        if (spec->components > 1) {
            gp_put_label(out, "_", (gpyr_label)k, false);
        }
    }
}

static gpyr_status put_value(gp_printer *out, const gp_column *column, int64_t region) {
    const void *value = gp_column_value(column, region);
    const gpyr_type type = column->spec->type;
    for (int k = 0; k < column->spec->components; k++) {
        const double real = value ? gp_real_get(type, value, k) : NAN;
        if (!gp_type_is_float(type) && fabs(real) >= 0x1p53) {
            return GP_FAIL(out->context, GPYR_ERROR_ARGUMENT,
                           "PLY cannot hold attribute \"%s\" of region %" PRId64
                           " exactly: it is 2^53 or more",
                           column->spec->name, region);
        }
        gp_put_bits(out, gp_real_bits(real, true), 8);
    }
    return GPYR_OK;
}

static gpyr_status make_endings(ply *job) {
    const gp_columns *columns = job->document->columns;
    for (int64_t k = 0; job->document->frame && k < job->mesh->part_count; k++) {
        const gp_mesh_part *part = &job->mesh->parts[k];
        gp_put_bits(&job->endings, (uint64_t)part->region, 4);
        if (job->wide_labels) {
            gp_put_bits(&job->endings, part->label >> 32, 4);
        }
        gp_put_bits(&job->endings, part->label, 4);
        for (int j = 0; j < columns->count; j++) {
            GP_TRY(put_value(&job->endings, &columns->items[j], part->region));
        }
        job->ending_size = job->endings.size / (k + 1);
    }
    return job->endings.status;
}

static gpyr_status write_header(gpyr_context *context, FILE *stream, const ply *job) {
    gp_printer out = {.context = context};
    gp_put(&out, "ply\nformat binary_little_endian 1.0\ncomment ");
    gp_put(&out, job->document->header);
    gp_put_label(&out, "\nelement vertex ", (gpyr_label)job->mesh->point_count, false);
    gp_put(&out, job->wide_points ? "\nproperty double x\nproperty double y\nproperty double z\n"
                                  : "\nproperty float x\nproperty float y\nproperty float z\n");
    gp_put_label(&out, "element face ", (gpyr_label)job->mesh->face_count, false);
    gp_put(&out, job->wide_sizes ? "\nproperty list uint" : "\nproperty list uchar");
    gp_put(&out, " int vertex_indices");
    if (job->document->frame) {
        gp_put(&out, "\nproperty uint region\n");
        gp_put(&out, job->mesh->signed_labels ? "property int label" : "property uint label");
        gp_put(&out, job->wide_labels ? "_high\nproperty uint label_low" : "");
    }
    for (int k = 0; k < job->document->columns->count; k++) {
        declare_column(&out, job->document->columns->items[k].spec);
    }
    gp_put(&out, "\nend_header\n");
    return gp_printer_flush(&out, stream);
}

static gpyr_status write_all(gpyr_context *context, FILE *stream, ply *job) {
    choose_widths(job);
    GP_TRY(make_endings(job));
    GP_TRY(write_header(context, stream, job));
    GP_TRY(
        gp_print_items(context, stream, gp_pieces(job->mesh->point_count, GROUP), put_points, job));
    return gp_print_items(context, stream, gp_pieces(job->mesh->face_count, GROUP), put_faces, job);
}

gpyr_status gp_ply_write(gpyr_context *context, FILE *stream, const void *job) {
    const gp_mesh_document *document = job;
    ply file = {.document = document, .mesh = document->mesh, .endings = {.context = context}};
    const gpyr_status status = write_all(context, stream, &file);
    gp_free(file.endings.text);
    return status;
}
