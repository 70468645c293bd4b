/* Medit's .mesh: sections of a keyword, a count and items, each of which ends in a reference
 * number. A file with volumes lists some of their faces too, which are then passed over. */
#include "io/mesh/read.h"

#include <strings.h>

static gpyr_status read_vertices(gp_words *text, int64_t dimension, gpyr_mesh *mesh) {
    int64_t count = 0, reference = 0;
    GP_TRY(gp_next_whole(text, 0, "the number of vertices", &count));
    for (int64_t k = 0; k < count; k++) {
        (void)gp_next_word(text);
        GP_TRY(gp_words_point(text, (int)dimension, mesh));
        GP_TRY(gp_next_whole(text, INT32_MIN, "a reference number", &reference));
    }
    return GPYR_OK;
}

static gpyr_status read_cells(gp_words *text, int size, bool solids, gp_mesh_file *file) {
    gpyr_mesh *mesh = &file->mesh;
    int64_t count = 0, number = 0;
    GP_TRY(gp_next_whole(text, 0, "the number of cells", &count));
    if (solids && count > 0 && !mesh->solids) {
        mesh->solids = true;
        mesh->face_count = mesh->corner_count = mesh->part_count = 0;
    }
    const bool kept = solids == mesh->solids;
    for (int64_t cell = 0; cell < count; cell++) {
        for (int k = 0; k < size; k++) {
            GP_TRY(gp_next_whole(text, 1, "a vertex counted from 1", &number));
            GP_TRY(kept ? gp_mesh_add_corner(text->context, mesh, (uint32_t)number - 1) : GPYR_OK);
        }
        GP_TRY(gp_next_whole(text, INT32_MIN, "a reference number", &number));
        GP_TRY(kept ? gp_mesh_end_face(text->context, file) : GPYR_OK);
    }
    return GPYR_OK;
}

static bool is_keyword(const gp_words *text) {
    return (*text->word | ' ') >= 'a' && (*text->word | ' ') <= 'z';
}

/* Edges, corners, normals and the like say nothing that the map needs. Other cells would. */
static gpyr_status pass_over(gp_words *text) {
    static const char *const cells[] = {"Pri", "Pyr", "Pen", "Pol", "Tet", "Hex", "Tri", "Qua"};
    const gp_words keyword = *text;
    for (size_t k = 0; k < GP_LENGTH(cells); k++) {
        if (strncasecmp(keyword.word, cells[k], 3) == 0 && gp_next_word(text) &&
            !gp_word_is(text, "0")) {
            return gp_refuse_word(&keyword, "Triangles, Quadrilaterals, Tetrahedra or Hexahedra");
        }
    }
    while (gp_next_word(text) && !is_keyword(text)) {
    }
    text->at = text->word;
    return GPYR_OK;
}

static gpyr_status read_section(gp_words *text, int64_t *dimension, gp_mesh_file *file) {
    static const struct {
        const char *keyword;
        int size;
        bool solids;
    } kinds[] = {{"Triangles", 3, false},
                 {"Quadrilaterals", 4, false},
                 {"Tetrahedra", 4, true},
                 {"Hexahedra", 8, true}};
    for (size_t k = 0; k < GP_LENGTH(kinds); k++) {
        if (gp_word_is(text, kinds[k].keyword)) {
            return read_cells(text, kinds[k].size, kinds[k].solids, file);
        }
    }
    if (gp_word_is(text, "Dimension")) {
        GP_TRY(gp_next_whole(text, 2, "a dimension of 2 or 3", dimension));
        return *dimension > 3 ? gp_refuse_word(text, "a dimension of 2 or 3") : GPYR_OK;
    }
    if (gp_word_is(text, "Vertices")) {
        return read_vertices(text, *dimension, &file->mesh);
    }
    return is_keyword(text) ? pass_over(text) : gp_refuse_word(text, "the keyword of a section");
}

static gpyr_status parse(gp_words *text, gp_mesh_file *file) {
    if (!gp_word_is(text, "MeshVersionFormatted")) {
        return gp_refuse_word(text, "Medit's MeshVersionFormatted");
    }
    int64_t dimension = 3;
    do {
        GP_TRY(read_section(text, &dimension, file));
    } while (gp_next_word(text) && !gp_word_is(text, "End"));
    return GPYR_OK;
}

gpyr_status gp_medit_read(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file) {
    return gp_mesh_parse(context, bytes, parse, file);
}
