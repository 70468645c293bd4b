/* The layers of an SVG picture. */
#ifndef IO_VECTOR_SVG_H
#define IO_VECTOR_SVG_H

#include "io/text/printer.h"
#include "io/vector/selection.h"
#include "io/vector/sketch.h"
#include "levels/mesh/mesh.h"

/* The dart view has this many SVG user units to a pixel, since renderers mangle tiny fonts. */
enum { GP_DART_ZOOM = 100 };

typedef struct gp_region_layer {
    gp_selection selection;
    const gp_frame *labelled; /* the image whose labels the regions have, or NULL */
    bool pale;                /* it lies under darts */
    double line_width;        /* of the outlines, in pixels of the image */
} gp_region_layer;

gpyr_status gp_svg_regions(gpyr_context *context, FILE *stream, const gp_region_layer *layer);

void gp_put_colour(gp_printer *out, uint32_t colour);

typedef struct gp_face_depth {
    double depth;
    int64_t face;
} gp_face_depth;

/* The faces of a level that has positions in place of an image. */
typedef struct gp_face_layer {
    gpyr_mesh mesh;
    gp_face_depth *order; /* the farthest first */
    int right, up, depth; /* axes */
    double low[3], high[3], unit;
} gp_face_layer;

/* Fills a layer of zeros with faces or, given a sketch, that with darts instead. The caller
 * releases `mesh`, `order` and the sketch even if this fails. */
gpyr_status gp_compose_mesh(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_face_layer *layer, gp_sketch *sketch, gp_page_box *box);

gpyr_status gp_svg_faces(gpyr_context *context, FILE *stream, const gp_face_layer *layer,
                         double line_width);

gpyr_status gp_svg_darts(gpyr_context *context, FILE *stream, const gp_sketch *sketch,
                         bool numbered);

#endif
