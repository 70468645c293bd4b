/* Which format a mesh is in, and what holds for all of them. */
#include "io/mesh/read.h"

#include "gmap/cells.h"
#include "io/file/path.h"

#include <gpyr/mesh.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

enum { HEAD = 4096 };

gpyr_status gp_mesh_decode(gpyr_context *context, gp_mesh_reader *read, gp_bytes bytes,
                           gp_mesh_file *file) {
    const gpyr_mesh *mesh = &file->mesh;
    file->label = 1;
    GP_TRY(read(context, bytes, file));
    if (mesh->face_count == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the mesh has no faces");
    }
    for (int64_t k = 0; k < 3 * mesh->point_count; k++) {
        if (!isfinite(mesh->points[k / 3][k % 3])) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "vertex %" PRId64 ", counted from 0, is not finite", k / 3);
        }
    }
    for (int64_t k = 0; k < mesh->corner_count; k++) {
        if (mesh->corners[k] >= mesh->point_count) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "a cell has vertex %" PRIu32
                           ", counted from 0, and there are only %" PRId64,
                           mesh->corners[k], mesh->point_count);
        }
    }
    return gp_mesh_finish(context, &file->mesh);
}

/* `head` has the first `length` of `size` bytes. Without its zeros, UTF-16 reads as ASCII does. */
static gp_mesh_reader *reader_by_content(const char *head, int64_t length, int64_t size) {
    if (length > 84 && size == 84 + 50 * (int64_t)gp_take_bits(head + 80, 4, false)) {
        return gp_stl_read;
    }
    if (length >= 4 && memcmp(head, "glTF", 4) == 0) {
        return gp_glb_read;
    }
    char plain[HEAD + 1] = "";
    char *end = plain;
    for (int64_t k = 0; k < length; k++) {
        *end = head[k];
        end += head[k] && (k > 2 || (unsigned char)head[k] < 0x80);
    }
    *end = '\0';
    gp_words text = {.at = plain, .end = end};
    (void)gp_next_word(&text);
    if (gp_word_is(&text, "ply") && gp_text_after(plain, end, "format")) {
        return gp_ply_read;
    }
    if (gp_word_is(&text, "OFF") || gp_word_is(&text, "COFF") || gp_word_is(&text, "NOFF")) {
        return gp_off_read;
    }
    if (gp_word_is(&text, "solid") && gp_text_after(plain, end, "facet")) {
        return gp_stl_read;
    }
    if (gp_word_is(&text, "MeshVersionFormatted")) {
        return gp_medit_read;
    }
    const bool obj = gp_word_is(&text, "v") || gp_word_is(&text, "o") || gp_word_is(&text, "g");
    return gp_word_is(&text, "mtllib") || (obj && gp_text_after(plain, end, "\nv ")) ? gp_obj_read
                                                                                     : NULL;
}

static gp_mesh_reader *reader_of(const char *path, const char *head, int64_t length, int64_t size) {
    static const struct {
        const char *extension;
        gp_mesh_reader *read;
    } formats[] = {{".off", gp_off_read}, {".obj", gp_obj_read},    {".ply", gp_ply_read},
                   {".stl", gp_stl_read}, {".mesh", gp_medit_read}, {".glb", gp_glb_read}};
    gp_mesh_reader *read = reader_by_content(head, length, size);
    for (size_t k = 0; !read && k < GP_LENGTH(formats); k++) {
        read = gp_has_extension(path, formats[k].extension) ? formats[k].read : NULL;
    }
    return read;
}

bool gpyr_file_is_mesh(const char *path) {
    struct stat facts = {0};
    char head[HEAD] = "";
    int64_t length = 0;
    FILE *stream = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (stream) {
        length = (int64_t)fread(head, 1, sizeof head, stream);
        (void)fclose(stream);
    }
    return reader_of(path, head, length, facts.st_size) != NULL;
}

gpyr_status gp_mesh_read(gpyr_context *context, const char *path, gp_mesh_file *file) {
    gp_bytes bytes = {0};
    GP_TRY(gp_file_read(context, path, &bytes));
    gp_mesh_reader *read = reader_of(path, bytes.data, gp_min(bytes.size, HEAD), bytes.size);
    gpyr_status status = GPYR_ERROR_FORMAT;
    if (read) {
        status = gp_mesh_decode(context, read, bytes, file);
    } else {
        gp_say(context, "not a mesh in OFF, OBJ, PLY, STL, Medit or binary glTF");
    }
    gp_free(bytes.data);
    return status;
}

gpyr_status gp_mesh_to_map(gpyr_context *context, gpyr_mesh *mesh, gpyr_map **map) {
    if (!mesh->solids) {
        gp_mesh_drop_collapsed(mesh);
    }
    if (mesh->dropped > 0) {
        gp_note(context, "%" PRId64 " faces have under three different corners, and are left out",
                mesh->dropped);
    }
    const gp_cells cells = {mesh->corners, mesh->starts, mesh->face_count,
                            (const double *)mesh->points, mesh->point_count};
    return gp_map_from_cells(context, mesh->solids ? 3 : 2, &cells, map);
}

gpyr_status gpyr_map_read_mesh(gpyr_context *context, const char *path, gpyr_map **map) {
    gp_mesh_file file = {0};
    gpyr_status status = gp_mesh_read(context, path, &file);
    if (status == GPYR_OK) {
        status = gp_mesh_to_map(context, &file.mesh, map);
    }
    gp_mesh_release(&file.mesh);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
