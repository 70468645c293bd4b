/* The reader of each mesh format, and what they share. */
#ifndef IO_MESH_READ_H
#define IO_MESH_READ_H

#include "io/file/bits.h"
#include "io/file/file.h"
#include "io/text/decimal.h"
#include "levels/mesh/mesh.h"

/* What a file's header says of its coordinates. */
typedef enum gp_mesh_space {
    GP_SPACE_UNSTATED,
    GP_SPACE_VOXEL,
    GP_SPACE_WORLD,
    GP_SPACE_RAS,
    GP_SPACE_LPS
} gp_mesh_space;

/* Start from {0}, and release `mesh` whether or not reading fails. */
typedef struct gp_mesh_file {
    gpyr_mesh mesh; /* its parts have the labels; 1 where the file has none */
    gp_mesh_space space;
    double metres;    /* in its unit; 0 if it states none */
    int64_t objects;  /* met so far */
    gpyr_label label; /* of the faces that come next */
} gp_mesh_file;

/* The bytes have a NUL after them. */
typedef gpyr_status gp_mesh_reader(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file);
gp_mesh_reader gp_off_read, gp_obj_read, gp_ply_read, gp_stl_read, gp_medit_read, gp_glb_read;

/* Runs a reader, and checks that there are faces, whose corners exist. */
gpyr_status gp_mesh_decode(gpyr_context *context, gp_mesh_reader *read, gp_bytes bytes,
                           gp_mesh_file *file);

/* The same for a file, in the format that its content or else its extension shows. */
gpyr_status gp_mesh_read(gpyr_context *context, const char *path, gp_mesh_file *file);

/* The map of a mesh that was read, less its faces that have collapsed. */
gpyr_status gp_mesh_to_map(gpyr_context *context, gpyr_mesh *mesh, gpyr_map **map);

/* ---- For readers ---- */

/* What follows the first `key` in a text, or NULL. */
const char *gp_text_after(const char *at, const char *end, const char *key);

/* Takes the space, and the label of a whole file, from words of a header. */
void gp_mesh_read_header(gp_mesh_file *file, const char *at, const char *end);

/* Starts an object. Its label is the L of a "label_L" in its name, or else its number from 1. */
void gp_mesh_start_object(gp_mesh_file *file, const char *name, const char *end);

/* Ends a face, of three corners or more, with the file's current label. */
gpyr_status gp_mesh_end_face(gpyr_context *context, gp_mesh_file *file);

/* Text as words. A comment runs from # to the end of its line, and \ joins two lines. */
typedef struct gp_words {
    gpyr_context *context;
    const char *start, *at, *end;
    const char *word; /* the last that was taken, which ends at `at`; empty if there was none */
    bool by_line;     /* words end with their line */
} gp_words;

/* Whether there was another word. */
bool gp_next_word(gp_words *text);

/* Passes over the rest of the line, and takes the first word of the next that has one. */
bool gp_next_statement(gp_words *text);

/* In any case. */
bool gp_word_is(const gp_words *text, const char *word);

/* "expected <what>, not <the word>". */
gpyr_status gp_refuse_word(const gp_words *text, const char *what);

/* The word as a whole number from `least` to INT32_MAX. */
gpyr_status gp_word_whole(const gp_words *text, int64_t least, const char *what, int64_t *value);
gpyr_status gp_next_whole(gp_words *text, int64_t least, const char *what, int64_t *value);

/* Adds the point whose first coordinate is the word. */
gpyr_status gp_words_point(gp_words *text, int dimension, gpyr_mesh *mesh);

/* Decodes bytes as text and parses it. A fault of the format is given its line. */
typedef gpyr_status gp_mesh_parser(gp_words *text, gp_mesh_file *file);
gpyr_status gp_mesh_parse(gpyr_context *context, gp_bytes bytes, gp_mesh_parser *parse,
                          gp_mesh_file *file);

#endif
