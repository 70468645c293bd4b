/* Wavefront OBJ, whose lines are each part's vertices and then its faces. */
#include "io/mesh/write.h"

static void put_line(gp_printer *out, const void *job, int64_t line) {
    const gp_mesh_document *document = job;
    const gpyr_mesh *mesh = document->mesh;
    const gp_mesh_part *part = gp_part_of(mesh, line, true);
    const int64_t point = line - part->first_face, face = line - part[1].first_point;
    if (point == part->first_point && document->frame) {
        gp_put_label(out, "o region_", (gpyr_label)part->region, false);
        gp_put_label(out, "_label_", part->label, mesh->signed_labels);
        gp_put(out, "\n");
    }
    if (point < part[1].first_point) {
        for (int axis = 0; axis < 3; axis++) {
            gp_put_real(out, axis ? " " : "v ", gp_mesh_coordinate(mesh, point, axis));
        }
    } else {
        for (int64_t k = 0; k < gp_face_size(mesh, face); k++) {
            gp_put_label(out, k ? " " : "f ", gp_face_corner(mesh, face, k) + 1, false);
        }
    }
    gp_put(out, "\n");
}

gpyr_status gp_obj_write(gpyr_context *context, FILE *stream, const void *job) {
    const gp_mesh_document *document = job;
    (void)fprintf(stream, "# %s\n", document->header);
    return gp_print_items(context, stream, document->mesh->point_count + document->mesh->face_count,
                          put_line, job);
}
