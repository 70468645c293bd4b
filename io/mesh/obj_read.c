/* Wavefront OBJ: its vertices, faces and objects. */
#include "io/mesh/read.h"

#include <string.h>

/* A corner is v, v/t, v//n or v/t/n. Vertices count from 1, or back from the last so far. */
static gpyr_status read_face(gp_words *text, gp_mesh_file *file) {
    while (gp_next_word(text)) {
        gp_words first = *text;
        const char *slash = memchr(text->word, '/', (size_t)(text->at - text->word));
        first.at = slash ? slash : first.at;
        int64_t number = 0;
        GP_TRY(gp_word_whole(&first, -file->mesh.point_count, "the number of a vertex", &number));
        if (number == 0) {
            return gp_refuse_word(text, "a vertex counted from 1");
        }
        number += number < 0 ? file->mesh.point_count : -1;
        GP_TRY(gp_mesh_add_corner(text->context, &file->mesh, (uint32_t)number));
    }
    return gp_mesh_end_face(text->context, file);
}

static gpyr_status read_statement(gp_words *text, gp_mesh_file *file) {
    if (gp_word_is(text, "v")) {
        (void)gp_next_word(text);
        return gp_words_point(text, 3, &file->mesh);
    }
    if (gp_word_is(text, "f")) {
        return read_face(text, file);
    }
    if (gp_word_is(text, "o")) {
        /* Faces before the first object are one too. */
        file->objects += file->objects == 0 && file->mesh.face_count > 0;
        gp_mesh_start_object(file, text->at, text->at + strcspn(text->at, "\r\n"));
        return GPYR_OK;
    }
    if (gp_word_is(text, "surf")) {
        return GP_FAIL(text->context, GPYR_ERROR_FORMAT,
                       "a free-form surface; export it as polygons");
    }
    /* Passing over a damaged vertex or face would change the mesh. */
    for (const char *at = text->word; at < text->at; at++) {
        const bool letter = ((*at | ' ') >= 'a' && (*at | ' ') <= 'z') || *at == '_';
        if (!letter && *at != '\x1a' && !gp_word_is(text, "curv2")) {
            return gp_refuse_word(text, "a statement of OBJ, such as v or f");
        }
    }
    return GPYR_OK;
}

static gpyr_status parse(gp_words *text, gp_mesh_file *file) {
    text->by_line = true;
    do {
        GP_TRY(read_statement(text, file));
    } while (gp_next_statement(text));
    return GPYR_OK;
}

gpyr_status gp_obj_read(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file) {
    return gp_mesh_parse(context, bytes, parse, file);
}
