/* The writer of each mesh format, and what they share. */
#ifndef IO_MESH_WRITE_H
#define IO_MESH_WRITE_H

#include "io/text/printer.h"
#include "levels/geometry/columns.h"
#include "levels/mesh/mesh.h"

/* The job of a writer. */
typedef struct gp_mesh_document {
    const gpyr_mesh *mesh;
    const gp_frame *frame; /* NULL without an image, and then there are no regions or labels */
    const gp_columns *columns;
    char header[80]; /* what the coordinates are, in the words that gp_mesh_read_header() knows */
} gp_mesh_document;

/* STL and glTF take triangles alone. glTF makes an object of each part. */
gp_document gp_ply_write, gp_obj_write, gp_stl_write, gp_glb_write;

/* Writes a level as the path's extension says or, if `apart`, a file for each label, whose name has
 * the label in the place of {label} and its name in the place of {name}. */
gpyr_status gp_mesh_write(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const char *path, const gpyr_mesh_options *options, bool apart);

/* gp_mesh_of_level() for a 2D image. Its `points` are already in the world, if that is asked. */
gpyr_status gp_mesh_of_plane(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_mesh_options *options, gpyr_mesh *mesh);

/* A label's colour as 0xRRGGBB: the input's own if it has one. `frame` may be NULL. */
uint32_t gp_label_colour(const gp_frame *frame, gpyr_label label);

/* The part that holds an item, where the items are the faces and perhaps the points too. */
static inline const gp_mesh_part *gp_part_of(const gpyr_mesh *mesh, int64_t item,
                                             bool with_points) {
    const gp_mesh_part *part = mesh->parts;
    for (int64_t count = mesh->part_count; count > 1; count -= count / 2) {
        const gp_mesh_part *middle = part + count / 2;
        if (middle->first_face + (with_points ? middle->first_point : 0) <= item) {
            part = middle;
        }
    }
    return part;
}

/* These put little-endian bytes; the first into room for eight, and returns their end. */
static inline char *gp_write_bits(char *at, uint64_t bits, size_t size) {
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) {
        bits = __builtin_bswap64(bits);
    }
    return (char *)memcpy(at, &bits, sizeof bits) + size;
}

static inline void gp_put_bits(gp_printer *out, uint64_t bits, size_t size) {
    if (gp_printer_reserve(out, sizeof bits)) {
        out->size = gp_write_bits(out->text + out->size, bits, size) - out->text;
    }
}

/* Those of a double if `wide`, and otherwise of a float. */
static inline uint64_t gp_real_bits(double value, bool wide) {
    const union {
        float real;
        uint32_t bits;
    } narrow = {wide ? 0 : (float)value};
    const union {
        double real;
        uint64_t bits;
    } full = {value};
    return wide ? full.bits : narrow.bits;
}

static inline void gp_put_float(gp_printer *out, double value) {
    gp_put_bits(out, gp_real_bits(value, false), 4);
}

#endif
