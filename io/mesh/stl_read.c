/* STL, in binary or text. Its triangles share nothing, so equal corners are made one vertex. */
#include "io/mesh/read.h"

#include <string.h>

enum { HEADER = 80, FIRST = 84, RECORD = 50 };

static gpyr_status add_corner(gpyr_context *context, gpyr_mesh *mesh) {
    return gp_mesh_add_corner(context, mesh, (uint32_t)mesh->point_count - 1);
}

static gpyr_status read_binary(gpyr_context *context, gp_bytes bytes, int64_t count,
                               gp_mesh_file *file) {
    if (bytes.size < FIRST || (bytes.size - FIRST) / RECORD != count) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "a binary STL of %" PRId64 " triangles has %" PRId64
                       " bytes, and this one has %" PRId64,
                       count, FIRST + RECORD * count, bytes.size);
    }
    gp_mesh_read_header(file, bytes.data, bytes.data + HEADER);
    for (int64_t face = 0; face < count; face++) {
        const char *at = bytes.data + FIRST + RECORD * face + 12; /* after the normal */
        for (int k = 0; k < 3; k++) {
            double point[3];
            for (int axis = 0; axis < 3; axis++, at += 4) {
                point[axis] = gp_float_of(gp_take_bits(at, 4, false));
            }
            GP_TRY(gp_mesh_add_point(context, &file->mesh, point));
            GP_TRY(add_corner(context, &file->mesh));
        }
        GP_TRY(gp_mesh_end_face(context, file));
    }
    return GPYR_OK;
}

static gpyr_status read_loop(gp_words *text, gp_mesh_file *file) {
    while (gp_next_statement(text) && gp_word_is(text, "vertex")) {
        (void)gp_next_word(text);
        GP_TRY(gp_words_point(text, 3, &file->mesh));
        GP_TRY(add_corner(text->context, &file->mesh));
    }
    return gp_word_is(text, "endloop") ? gp_mesh_end_face(text->context, file)
                                       : gp_refuse_word(text, "vertex or endloop");
}

static gpyr_status parse(gp_words *text, gp_mesh_file *file) {
    bool ended = false;
    text->by_line = true;
    do {
        ended = gp_word_is(text, "endsolid") || gp_word_is(text, "end");
        if (gp_word_is(text, "outer")) {
            GP_TRY(read_loop(text, file));
        } else if (!ended && !gp_word_is(text, "solid") && !gp_word_is(text, "facet") &&
                   !gp_word_is(text, "endfacet") && !gp_word_is(text, "color")) {
            return gp_refuse_word(text, "solid, facet, outer loop or one of their ends");
        }
    } while (gp_next_statement(text) && !gp_word_is(text, "\x1a"));
    return ended ? GPYR_OK : gp_refuse_word(text, "endsolid");
}

/* A binary header may start with "solid" too, but the count after it has a zero byte, or else the
 * file has just the size for it. In UTF-16 there is a byte-order mark. */
gpyr_status gp_stl_read(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file) {
    const int64_t count =
        bytes.size >= FIRST ? (int64_t)gp_take_bits(bytes.data + HEADER, 4, false) : 0;
    const bool wide = !strncmp(bytes.data, "\xff\xfe", 2) || !strncmp(bytes.data, "\xfe\xff", 2);
    const bool binary = bytes.size == FIRST + RECORD * count ||
                        (!wide && memchr(bytes.data, 0, (size_t)gp_min(bytes.size, FIRST)));
    GP_TRY(binary ? read_binary(context, bytes, count, file)
                  : gp_mesh_parse(context, bytes, parse, file));
    return gp_mesh_weld(context, &file->mesh);
}
