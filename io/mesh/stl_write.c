/* Binary STL. It has no room for labels, but the header can name one. */
#include "io/mesh/write.h"

#include <math.h>

static void put_triangle(gp_printer *out, const void *job, int64_t face) {
    const gpyr_mesh *mesh = job;
    double normal[3];
    gp_face_normal(mesh, face, normal);
    const double length =
        sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    for (int axis = 0; axis < 3; axis++) {
        gp_put_float(out, length > 0 ? normal[axis] / length + 0.0 : 0);
    }
    for (int k = 0; k < 9; k++) {
        gp_put_float(out, gp_mesh_coordinate(mesh, gp_face_corner(mesh, face, k / 3), k % 3));
    }
    gp_put_bits(out, 0, 2);
}

gpyr_status gp_stl_write(gpyr_context *context, FILE *stream, const void *job) {
    const gp_mesh_document *document = job;
    const gpyr_mesh *mesh = document->mesh;
    if (mesh->face_count > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "STL holds at most 2^32 - 1 triangles");
    }
    int64_t alike = 0;
    while (alike < mesh->part_count && mesh->parts[alike].label == mesh->parts[0].label) {
        alike++;
    }
    gp_printer out = {.context = context};
    gp_put(&out, document->header);
    if (alike < mesh->part_count) {
        gp_note(context,
                "STL cannot tell labels apart; choose one with --labels, or put {label} in "
                "the file's name for a file each");
    } else if (document->frame && alike > 0) {
        gp_put_label(&out, " label=", mesh->parts[0].label, mesh->signed_labels);
    }
    for (int64_t k = out.size; k < 80; k++) {
        gp_put(&out, " ");
    }
    gp_put_bits(&out, (uint64_t)mesh->face_count, 4);
    GP_TRY(gp_printer_flush(&out, stream));
    return gp_print_items(context, stream, mesh->face_count, put_triangle, mesh);
}
