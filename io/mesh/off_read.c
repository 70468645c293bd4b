/* Geomview's OFF: counts, then a line for each vertex and each face. Colours, normals and texture
 * coordinates come at the ends of lines, and are passed over. */
#include "io/mesh/read.h"

#include <string.h>
#include <strings.h>

/* The keyword is optional, and ModelNet's files have the first count stuck to it. */
static gpyr_status read_counts(gp_words *text, int64_t *points, int64_t *faces) {
    const char *keyword = text->word + strspn(text->word, "STCN");
    if (strncasecmp(keyword, "OFF", 3) == 0) {
        text->at = keyword + 3;
        (void)gp_next_word(text);
    }
    GP_TRY(gp_word_whole(text, 0, "the number of vertices of a 3D OFF file in text", points));
    text->by_line = true;
    return gp_next_whole(text, 0, "the number of faces", faces);
}

static gpyr_status read_face(gp_words *text, gp_mesh_file *file) {
    int64_t size = 0, point = 0;
    GP_TRY(gp_word_whole(text, 3, "a face's number of corners", &size));
    for (int64_t k = 0; k < size; k++) {
        GP_TRY(gp_next_whole(text, 0, "the number of a vertex", &point));
        GP_TRY(gp_mesh_add_corner(text->context, &file->mesh, (uint32_t)point));
    }
    return gp_mesh_end_face(text->context, file);
}

static gpyr_status parse(gp_words *text, gp_mesh_file *file) {
    int64_t points = 0, faces = 0;
    GP_TRY(read_counts(text, &points, &faces));
    for (int64_t k = 0; k < points + faces; k++) {
        (void)gp_next_statement(text);
        GP_TRY(k < points ? gp_words_point(text, 3, &file->mesh) : read_face(text, file));
    }
    if (gp_next_statement(text) && !gp_word_is(text, "\x1a")) {
        return gp_refuse_word(text, "no more faces than the header counts");
    }
    return GPYR_OK;
}

gpyr_status gp_off_read(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file) {
    return gp_mesh_parse(context, bytes, parse, file);
}
