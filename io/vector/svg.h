/* The layers of an SVG picture. */
#ifndef IO_VECTOR_SVG_H
#define IO_VECTOR_SVG_H

#include "io/text/printer.h"
#include "io/vector/selection.h"
#include "io/vector/sketch.h"

/* The dart view has this many SVG user units to a pixel, since renderers mangle tiny fonts. */
enum { GP_DART_ZOOM = 100 };

typedef struct gp_region_layer {
    gp_selection selection;
    bool colours;      /* labels are 8-bit RGB */
    bool pale;         /* it lies under darts */
    double line_width; /* of the outlines, in pixels of the image */
} gp_region_layer;

gpyr_status gp_svg_regions(gpyr_context *context, FILE *stream, const gp_region_layer *layer);

gpyr_status gp_svg_darts(gpyr_context *context, FILE *stream, const gp_sketch *sketch,
                         bool numbered);

#endif
