/* Wavefront OBJ, whose lines are each part's vertices and then its faces. */
#include "io/mesh/write.h"

/* Most of a file is whole numbers, which go straight into the printer's room. */
static void put_whole(gp_printer *out, uint64_t number) {
    if (gp_printer_reserve(out, 21)) {
        out->text[out->size] = ' ';
        out->size = gp_put_whole(out->text + out->size + 1, false, number) - out->text;
    }
}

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
        gp_put(out, "v");
        for (int axis = 0; axis < 3; axis++) {
            const double value = gp_mesh_coordinate(mesh, point, axis);
            if (value >= 0 && value <= UINT32_MAX && value == (uint32_t)value) {
                put_whole(out, (uint32_t)value);
            } else {
                gp_put_real(out, " ", value);
            }
        }
    } else {
        gp_put(out, "f");
        for (int64_t k = 0; k < gp_face_size(mesh, face); k++) {
            put_whole(out, gp_face_corner(mesh, face, k) + 1);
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
