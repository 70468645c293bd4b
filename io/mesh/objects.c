/* The labels and the space that a file states, and the faces that get those labels. */
#include "io/mesh/read.h"

#include "levels/image/calibration.h"

#include <string.h>

const char *gp_text_after(const char *at, const char *end, const char *key) {
    for (const int64_t length = (int64_t)strlen(key); end - at >= length; at++) {
        if (memcmp(at, key, (size_t)length) == 0) {
            return at + length;
        }
    }
    return NULL;
}

static void take_label(gp_mesh_file *file, const char *at, const char *end) {
    char digits[24] = "";
    int count = 0;
    for (; at && at < end && count < 23 && (gp_is_digit(*at) || (*at == '-' && !count)); at++) {
        digits[count++] = *at;
    }
    gp_decimal number;
    if (gp_decimal_parse(digits, digits + count, &number) && number.is_label) {
        file->label = number.label;
        file->mesh.signed_labels |= number.negative;
    }
}

void gp_mesh_read_header(gp_mesh_file *file, const char *at, const char *end) {
    static const char *const marks[] = {"gpyr voxel", "gpyr world", "SPACE=RAS", "SPACE=LPS"};
    for (int k = 0; k < 4; k++) {
        file->space =
            gp_text_after(at, end, marks[k]) ? (gp_mesh_space)(GP_SPACE_VOXEL + k) : file->space;
    }
    const char *word = gp_text_after(at, end, " unit=");
    char unit[16] = "";
    for (int k = 0; word && word < end && k < 15 && *word > '"'; k++) {
        unit[k] = *word++;
    }
    file->metres = *unit ? gp_unit_metres(unit) : file->metres;
    take_label(file, gp_text_after(at, end, " label="), end);
}

void gp_mesh_start_object(gp_mesh_file *file, const char *name, const char *end) {
    file->label = (gpyr_label)++file->objects;
    take_label(file, gp_text_after(name, end, "label_"), end);
}

gpyr_status gp_mesh_end_face(gpyr_context *context, gp_mesh_file *file) {
    gpyr_mesh *mesh = &file->mesh;
    if (mesh->corner_count - gp_face_start(mesh, mesh->face_count) < 3) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "a face has fewer than three corners");
    }
    GP_TRY(gp_mesh_use_label(context, mesh, file->label));
    return gp_mesh_close_face(context, mesh);
}
