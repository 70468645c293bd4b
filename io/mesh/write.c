/* Meshes as binary PLY and as Wavefront OBJ. */
#include "io/text/printer.h"
#include "levels/mesh/mesh.h"

#include <gpyr/mesh.h>
#include <math.h>
#include <strings.h>

typedef struct document {
    gpyr_mesh mesh;
    bool wide_points, wide_labels;
} document;

/* The part that holds an item, where the items are the triangles and perhaps the vertices too. */
static const gp_mesh_part *part_of(const gpyr_mesh *mesh, int64_t item, bool with_vertices) {
    const gp_mesh_part *part = mesh->parts;
    for (int64_t count = mesh->part_count; count > 1; count -= count / 2) {
        const gp_mesh_part *middle = part + count / 2;
        if (middle->first_face + (with_vertices ? middle->first_point : 0) <= item) {
            part = middle;
        }
    }
    return part;
}

/* ---- PLY ---- */

static void put_little_endian(gp_printer *out, uint64_t bits, size_t size) {
    unsigned char bytes[8];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (unsigned char)(bits >> 8 * i);
    }
    gp_put_bytes(out, (const char *)bytes, size);
}

static void put_ply_vertex(gp_printer *out, const void *user, int64_t vertex) {
    const document *job = user;
    for (int axis = 0; axis < 3; axis++) {
        const union {
            double real;
            uint64_t bits;
        } wide = {gp_mesh_coordinate(&job->mesh, vertex, axis)};
        const union {
            float real;
            uint32_t bits;
        } narrow = {job->wide_points ? 0 : (float)wide.real};
        put_little_endian(out, job->wide_points ? wide.bits : narrow.bits,
                          job->wide_points ? 8 : 4);
    }
}

static void put_ply_face(gp_printer *out, const void *user, int64_t triangle) {
    const document *job = user;
    const gp_mesh_part *part = part_of(&job->mesh, triangle, false);
    put_little_endian(out, 3, 1);
    for (int k = 0; k < 3; k++) {
        put_little_endian(out, gp_face_corner(&job->mesh, triangle, k), 4);
    }
    put_little_endian(out, (uint64_t)part->region, 4);
    if (job->wide_labels) {
        put_little_endian(out, part->label >> 32, 4);
    }
    put_little_endian(out, part->label, 4);
}

static gpyr_status write_ply(gpyr_context *context, FILE *stream, const void *user) {
    const document *job = user;
    gp_printer out = {.context = context};
    gp_put_label(&out, "ply\nformat binary_little_endian 1.0\nelement vertex ",
                 (gpyr_label)job->mesh.point_count, false);
    gp_put(&out, job->wide_points ? "\nproperty double x\nproperty double y\nproperty double z\n"
                                  : "\nproperty float x\nproperty float y\nproperty float z\n");
    gp_put_label(&out, "element face ", (gpyr_label)job->mesh.face_count, false);
    gp_put(&out, "\nproperty list uchar int vertex_indices\nproperty uint region\n");
    gp_put(&out, job->mesh.signed_labels ? "property int label" : "property uint label");
    gp_put(&out, job->wide_labels ? "_high\nproperty uint label_low" : "");
    gp_put(&out, "\nend_header\n");
    GP_TRY(gp_printer_flush(&out, stream));
    GP_TRY(gp_print_items(context, stream, job->mesh.point_count, put_ply_vertex, job));
    return gp_print_items(context, stream, job->mesh.face_count, put_ply_face, job);
}

/* Takes 32 bits for the coordinates and for the labels if they are exact in them. */
static void choose_widths(document *job, const gp_lattice *lattice) {
    const int64_t side = gp_max(lattice->size[0], gp_max(lattice->size[1], lattice->size[2]));
    job->wide_points = job->mesh.world || side > 1 << 23;
    const gpyr_label offset = job->mesh.signed_labels ? UINT64_C(1) << 31 : 0;
    for (int64_t k = 0; k < job->mesh.part_count; k++) {
        job->wide_labels |= job->mesh.parts[k].label + offset > UINT32_MAX;
    }
}

/* ---- OBJ ---- */

/* The lines are each part's vertices and then its faces. */
static void put_obj_line(gp_printer *out, const void *user, int64_t line) {
    const document *job = user;
    const gp_mesh_part *part = part_of(&job->mesh, line, true);
    const int64_t vertex = line - part->first_face;
    if (vertex == part->first_point) {
        gp_put_label(out, "o region_", (gpyr_label)part->region, false);
        gp_put_label(out, "_label_", part->label, job->mesh.signed_labels);
        gp_put(out, "\n");
    }
    for (int k = 0; k < 3; k++) {
        if (vertex < part[1].first_point) {
            gp_put_real(out, k ? " " : "v ", gp_mesh_coordinate(&job->mesh, vertex, k));
        } else {
            gp_put_label(out, k ? " " : "f ",
                         gp_face_corner(&job->mesh, line - part[1].first_point, k) + 1, false);
        }
    }
    gp_put(out, "\n");
}

static gpyr_status write_obj(gpyr_context *context, FILE *stream, const void *user) {
    const document *job = user;
    return gp_print_items(context, stream, job->mesh.point_count + job->mesh.face_count,
                          put_obj_line, job);
}

/* ---- The arguments ---- */

gpyr_status gpyr_pyramid_write_mesh(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    const char *path, const gpyr_mesh_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const char *ending = strrchr(path, '.');
    const bool is_ply = ending && strcasecmp(ending, ".ply") == 0;
    if (!is_ply && !(ending && strcasecmp(ending, ".obj") == 0)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "%s: the name of a mesh ends in .ply or .obj",
                       path);
    }
    document job = {0};
    gpyr_status status = gp_mesh_of_level(context, pyramid, level, options, &job.mesh);
    if (status == GPYR_OK) {
        choose_widths(&job, gp_frame_of(pyramid)->lattice);
        status = gp_print_file(context, path, is_ply ? write_ply : write_obj, &job);
    }
    gp_mesh_release(&job.mesh);
    return status;
}
